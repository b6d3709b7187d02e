import { loadConfig } from "~/platform/settings.server";
import { secretKeyFingerprint } from "~/platform/settings/secret-key";
import { inspectBackup, restoreBackup } from "~db/backup/restore";
import { describePlace } from "~db/trouble";
import { withDatabase } from "../database";

export const summary = "Fill an empty database from a backup";
export const operands = ["FILE"];
export const database = "new";

const KEY_REMEDY =
  "Before you start Countersign, set SECRET_KEY to the old instance's, or copy its secret-key file into DATA_DIR. If that key is gone for good, run “countersign replace-lost-key”.";

function keyProblem(saved: string | null, present: string | null): string | null {
  if (saved === null) return "The backup was made without SECRET_KEY, so yours cannot be checked.";
  if (present === null) return "SECRET_KEY is not set.";
  return saved === present ? null : "SECRET_KEY is not the one that this backup was made with.";
}

export async function run([file = ""]: string[]): Promise<void> {
  const config = loadConfig(process.env);
  const manifest = await inspectBackup(file);
  const { applied, leftOut } = await withDatabase(config, (url) =>
    restoreBackup(url, file, manifest),
  );
  console.log(`Restored the backup of ${manifest.createdAt} to ${describePlace(config)}.`);
  for (const name of applied) console.log(`Applied ${name}`);
  for (const name of leftOut) console.warn(`Left out the table ${name}: it is not Countersign's.`);
  const problem = keyProblem(manifest.keyFingerprint, secretKeyFingerprint(config));
  if (problem) console.warn(`${problem} ${KEY_REMEDY}`);
}
