import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseEnv } from "node:util";
import type { Command } from "./command";

/**
 * Adds the settings of `.env` that the environment lacks. DATA_DIR in the environment and
 * DATABASE_URL in `.env` each name a database, and neither may be passed over in silence. A service
 * file can set DATA_DIR only for the key, so it wins only where the data is about to be put.
 */
export function loadEnvFile({ database }: Pick<Command, "database">): void {
  if (!existsSync(".env")) return;
  const inFile: NodeJS.Dict<string> = parseEnv(readFileSync(".env", "utf8"));
  const folder = process.env.DATABASE_URL === undefined && process.env.DATA_DIR?.trim();
  process.loadEnvFile(".env");
  if (!folder || !inFile.DATABASE_URL?.trim() || database === "none") return;
  if (inFile.DATA_DIR && resolve(inFile.DATA_DIR) === resolve(folder)) return;

  const toUseFolder = `To use the embedded Postgres in ${folder}, put an empty “DATABASE_URL=” before the command.`;
  if (database === "new") {
    delete process.env.DATABASE_URL;
    console.warn(
      `Using DATA_DIR, not the DATABASE_URL in .env. To run Countersign on ${folder} afterwards, remove that line from .env.`,
    );
  } else if (existsSync(resolve(folder, "postgres", "data"))) {
    throw new Error(`DATA_DIR holds one database, and DATABASE_URL in .env names another.
  ${toUseFolder}
  To use the one in .env, set DATABASE_URL in the environment, or add DATA_DIR=${folder} to .env.`);
  } else if (!existsSync(resolve(folder, "secret-key"))) {
    console.warn(
      `Using the DATABASE_URL in .env, since DATA_DIR holds no database. ${toUseFolder}`,
    );
  }
}
