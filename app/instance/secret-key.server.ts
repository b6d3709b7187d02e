import { existsSync } from "node:fs";
import { audit } from "~/audit/record.server";
import { redactDeliveries } from "~/checks/webhooks/redact.server";
import { forgetCredentials, loadCredentials } from "~/github/credentials.server";
import type { Config } from "~/platform/config";
import { transaction, type Services } from "~/platform/context";
import { discardQueued, listQueued } from "~/platform/jobs.server";
import { lock } from "~/platform/locks.server";
import {
  canDecrypt,
  ERASED_IDENTIFIERS,
  QUEUED_MAIL,
  SIGN_IN_REQUEST,
  WrongKeyError,
} from "~/platform/secrets.server";
import { secretKeyFile, withKeptKey } from "~/platform/settings/secret-key";
import {
  getSigningKey,
  opensReceiptKey,
  replaceSigningKey,
} from "~/signatures/receipts/keys.server";
import { closeSetup } from "./setup/access.server";

type Scope = Pick<Services, "config" | "db">;

/** `accountId` is set for an erasure; the others are mails. */
type LockedJob = { id: number; accountId?: number };

/** The tasks whose payload has a `sealed` part, and the purpose that each is encrypted for. */
const SEALED_TASKS = [
  ["send-mail", QUEUED_MAIL],
  ["mail-about-private-project", QUEUED_MAIL],
  ["mail-sign-in-link", SIGN_IN_REQUEST],
  ["erase-from-deliveries", ERASED_IDENTIFIERS],
] as const;

async function listLockedJobs(scope: Scope): Promise<LockedJob[]> {
  const locked: LockedJob[] = [];
  for (const [task, purpose] of SEALED_TASKS) {
    for (const { id, payload } of await listQueued(scope, task)) {
      const { sealed, accountId } = JSON.parse(payload) as { sealed: string; accountId?: number };
      if (!canDecrypt(scope.config, purpose, sealed)) locked.push({ id, accountId });
    }
  }
  return locked;
}

async function isAppLocked(scope: Scope): Promise<boolean> {
  try {
    await loadCredentials(scope);
    return false;
  } catch (error) {
    if (error instanceof WrongKeyError) return true;
    throw error;
  }
}

/** The names of the stored secrets that the key in use does not open. */
async function listLockedSecrets(scope: Scope): Promise<string[]> {
  const locked = (await isAppLocked(scope)) ? ["the GitHub App's credentials"] : [];
  const opens = await opensReceiptKey(scope);
  if (opens === false) locked.push("the key that signs receipts");
  // Jobs count only where nothing else tells: an old release may have left some under another key.
  if (opens === null && (await listLockedJobs(scope)).length > 0) locked.push("queued mail");
  return locked;
}

/** Null if the key opens what the database holds. It changes nothing. */
export async function findKeyTrouble(
  scope: Scope,
): Promise<{ summary: string; remedies: string[] } | null> {
  const locked = (await listLockedSecrets(scope)).join(" and ");
  if (!locked) return null;
  const file = secretKeyFile(scope.config.dataDir);
  const summaries = {
    setting: `SECRET_KEY is not this database's key: it does not open ${locked}.`,
    file: `SECRET_KEY is not set, and the key in ${file} does not open ${locked}.`,
    nowhere: `SECRET_KEY is not set and ${file} does not exist, but the database needs its key for ${locked}.`,
  };
  const remedies = [
    `If you have the old key, set SECRET_KEY to it, or unset that and put the old file back at ${file}.`,
    "If this is the wrong database, correct DATABASE_URL or DATA_DIR.",
    "If the key is gone for good, run “countersign replace-lost-key”. Signatures are kept, and old receipts still verify.",
  ];
  return { summary: summaries[scope.config.secretKeyFrom], remedies };
}

/** For the start of a process. It makes a key only for a database that holds no secret yet. */
export async function settleSecretKey({ config: given, db }: Scope): Promise<Config> {
  const trouble = await findKeyTrouble({ config: given, db });
  // A process that started beside this one may have made the key, and used it, in the meantime.
  const isNewlyKept = given.secretKeyFrom === "nowhere" && existsSync(secretKeyFile(given.dataDir));
  if (isNewlyKept) return settleSecretKey({ config: withKeptKey(given), db });
  if (trouble) throw new Error([trouble.summary, ...trouble.remedies].join("\n  "));
  const config = withKeptKey(given);
  // From now on the database holds a secret, so a process with another key cannot join it.
  await getSigningKey({ config, db });
  return config;
}

export async function requireLostKey(scope: Scope): Promise<void> {
  if (await findKeyTrouble(scope)) return;
  throw new Error("No key is lost: the one in use opens all that this database holds.");
}

/** Gives up what only the lost key opens. No signature, receipt or public key is touched. */
export function replaceLostKey(
  services: Services,
): Promise<{ droppedApp: boolean; droppedMails: number }> {
  return transaction({ ...services, config: withKeptKey(services.config) }, async (tx) => {
    await lock(tx, "setup");
    await requireLostKey(tx);
    const droppedApp = await isAppLocked(tx);
    if (droppedApp) {
      await forgetCredentials(tx);
      // A link from an old log must not open the set-up that now begins again.
      await closeSetup(tx);
    }
    if (!(await opensReceiptKey(tx))) await replaceSigningKey(tx);
    const jobs = await listLockedJobs(tx);
    // Whose details these erasures were to remove can no longer be read, so all details go.
    const erasures = jobs.flatMap(({ accountId }) => accountId ?? []);
    for (const accountId of new Set(erasures)) await redactDeliveries(tx, accountId, () => "{}");
    await discardQueued(
      tx,
      jobs.map(({ id }) => id),
    );
    const outcome = { droppedApp, droppedMails: jobs.length - erasures.length };
    await audit(tx, {
      action: "instance.lost-key-replaced",
      subject: { type: "instance", id: "secret key" },
      after: { ...outcome, receiptKeyId: (await getSigningKey(tx)).keyId },
    });
    return outcome;
  });
}
