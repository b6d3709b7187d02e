import { lstatSync } from "node:fs";
import { loadConfig } from "~/platform/settings.server";
import { secretKeyFile, secretKeyFingerprint } from "~/platform/settings/secret-key";
import { saveBackup } from "~db/backup/save";
import { describePlace } from "~db/trouble";
import { requireDatabase, withDatabase } from "../database";

export const summary = "Save the database to one file; --force replaces a file that exists";
export const operands = ["FILE"];
export const options = { force: null };

function checkTarget(file: string, force: boolean): void {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  if (file === "-" || (existing && !existing.isFile())) {
    throw new Error(
      `A backup goes to an ordinary file, not to a folder, link, pipe or device. Name a file in place of ${file}.`,
    );
  }
  if (existing && !force) {
    throw new Error(`${file} exists already. Name a new file, or add --force to replace it.`);
  }
}

export async function run([file = ""]: string[], { force = false } = {}): Promise<void> {
  const config = loadConfig(process.env);
  checkTarget(file, force);
  requireDatabase(config);
  const { tables } = await withDatabase(config, (url) =>
    saveBackup(url, file, secretKeyFingerprint(config)),
  );
  const key = config.secretKeyFrom === "file" ? secretKeyFile(config.dataDir) : "your settings";
  console.log(`Saved ${tables.length} tables and the queued jobs of ${describePlace(config)} to ${file}.
SECRET_KEY is not in the file, and a restored instance needs it. Keep a copy from ${key}.`);
}
