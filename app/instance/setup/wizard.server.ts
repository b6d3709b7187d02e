import { requireGitHubActor } from "~/access/actor";
import { grantAdmin } from "~/access/instance-admins.server";
import { audit } from "~/audit/record.server";
import { storeCredentials } from "~/github/credentials.server";
import { buildManifest, registrationUrl } from "~/github/manifest";
import { convertManifest } from "~/github/manifest-conversion.server";
import type { AppCredentials } from "~/platform/config";
import { transaction, type Context } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { lock } from "~/platform/locks.server";
import { Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { findObstacle } from "../reachability.server";
import { closeSetup, requirePass, type SetupPass } from "./access.server";
import { verifyApp } from "./verify-app.server";

const APP_NAME_LIMIT = 34;

function requireState(pass: SetupPass, state: string | null): void {
  if (sha256(state ?? "") === sha256(pass.state)) return;
  throw new Refusal(
    "forbidden",
    "GitHub's reply is for a set-up that was started in another browser, or earlier, so it was not used. Open /setup and carry on from there.",
  );
}

/** The form that the browser posts to GitHub. */
export async function prepareRegistration(
  context: Context,
  pass: SetupPass | null,
  { organization, isPrivate }: { organization: string | null; isPrivate: boolean },
): Promise<{ action: string; manifest: string; name: string; webhooks: boolean }> {
  const { config } = context;
  const { state } = await requirePass(context, pass);
  // An App's name must be unique on GitHub, where it can still be changed.
  const name = `${config.branding.name} for ${organization ?? new URL(config.appUrl).hostname}`
    .slice(0, APP_NAME_LIMIT)
    .trim();
  const webhooks = !findObstacle(config)?.certain;
  const manifest = buildManifest(config, { name, webhooks, isPrivate });
  return { action: registrationUrl(config, organization, state), manifest, name, webhooks };
}

function connectApp(
  context: Context,
  pass: SetupPass | null,
  { name, credentials }: { name: string; credentials: AppCredentials },
): Promise<void> {
  return transaction(context, async (tx) => {
    await lock(tx, "setup");
    if ((await requirePass(tx, pass)).stage !== "app") {
      throw new Refusal(
        "conflict",
        `An App is connected already, so “${name}” was not stored. Open /setup to carry on with the first one.`,
      );
    }
    await storeCredentials(tx, credentials);
    await audit(tx, {
      action: "instance.app-connected",
      subject: { type: "instance", id: `App ${credentials.appId}` },
      after: { name, appId: credentials.appId },
    });
    // An existing App may have installations already.
    await enqueue(tx, "sweep", {});
  });
}

/** GitHub's return from the manifest flow. Opening it again does no harm. */
export async function finishRegistration(
  context: Context,
  held: SetupPass | null,
  { code, state }: { code: string | null; state: string | null },
): Promise<void> {
  const pass = await requirePass(context, held);
  requireState(pass, state);
  if (pass.stage !== "app") return;
  const app = code && /^[\w-]{1,200}$/.test(code) ? await convertManifest(context, code) : null;
  if (!app) {
    throw new Refusal(
      "bad_request",
      "GitHub does not know this registration's code, which works once and for an hour. If the App was created, delete it on GitHub; then open /setup and register it again.",
    );
  }
  await connectApp(context, pass, app);
}

export async function connectExistingApp(
  context: Context,
  pass: SetupPass | null,
  input: AppCredentials,
): Promise<void> {
  await requirePass(context, pass);
  await connectApp(context, pass, await verifyApp(context, input));
}

/** Makes the caller the admin, and ends set-up. Returns the `Set-Cookie` header. */
export function claimInstance(
  context: Context,
  held: SetupPass | null,
  state: string | null,
): Promise<string> {
  return transaction(context, async (tx) => {
    await lock(tx, "setup");
    const pass = await requirePass(tx, held);
    requireState(pass, state);
    if (pass.stage === "app") {
      throw new Refusal("conflict", "The GitHub App comes first. Open /setup to register it.");
    }
    const { userId, login } = requireGitHubActor(tx);
    await grantAdmin(tx, { id: userId, login }, "set-up");
    return closeSetup(tx);
  });
}
