import { loadConfig } from "~/platform/settings.server";
import { migrate } from "~db/migrate";
import { withDatabase } from "../database";

export const summary = "Bring the database up to this release";

export async function run(): Promise<void> {
  const applied = await withDatabase(loadConfig(process.env), (url) => migrate(url));
  for (const name of applied) console.log(`Applied ${name}`);
  console.log("The database is up to date.");
}
