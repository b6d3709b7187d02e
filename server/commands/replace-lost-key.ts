import { replaceLostKey, requireLostKey } from "~/instance/secret-key.server";
import { loadConfig } from "~/platform/settings.server";
import { secretKeyFile } from "~/platform/settings/secret-key";
import { migrate } from "~db/migrate";
import { describePlace } from "~db/trouble";
import { requireDatabase, withDatabase } from "../database";
import { closeServices, createServices } from "../services";

export const summary = "Go on with a new SECRET_KEY when the old one is gone; --yes confirms";
export const options = { yes: null };

const CONSEQUENCES = `Signatures, agreements and logs stay as they are, and old receipts still verify.
What only the old key can open is given up:
  - New receipts are signed with a new key, which is published beside the old one.
  - If the GitHub App was connected at /setup, you connect it again with new secrets from GitHub.
  - Mail that is still waiting to be sent is dropped.`;

const RECONNECT = `Start Countersign and open the set-up link in its log. Choose “Use an existing App”.
In the App's settings on GitHub, make a new private key, client secret and webhook secret for that form.`;

export async function run(_: string[], { yes = false } = {}): Promise<void> {
  const config = loadConfig(process.env);
  requireDatabase(config);
  const { droppedApp, droppedMails } = await withDatabase(config, async (url, defer) => {
    await migrate(url);
    const services = createServices(config, url);
    defer(() => closeServices(services));
    await requireLostKey(services);
    if (yes) return replaceLostKey(services);
    throw new Error(`This replaces the secret key of ${describePlace(config)}.
${CONSEQUENCES}

Nothing was replaced yet. Stop Countersign, make a backup, then run this again with --yes.`);
  });
  const place = config.secretKeyFrom === "setting" ? "SECRET_KEY" : secretKeyFile(config.dataDir);
  console.log(`The key in ${place} is now this instance's key. Keep a copy of it.
Unsent mails dropped: ${droppedMails}.
${droppedApp ? RECONNECT : "You can start Countersign again."}`);
}
