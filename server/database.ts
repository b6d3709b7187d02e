import { existsSync } from "node:fs";
import { join } from "node:path";
import { settleSecretKey } from "~/instance/secret-key.server";
import type { Config } from "~/platform/config";
import { createLogger } from "~/platform/logging.server";
import { connect } from "~db/connect";
import { startEmbeddedPostgres } from "~db/embedded";
import { migrate } from "~db/migrate";
import { explainFailure, type Place } from "~db/trouble";
import { withCleanup, type Defer } from "./lifetime";
import { closeServices, createServices, type ProcessServices } from "./services";
import { serveMetrics } from "./telemetry/serve";

/** A crash still ends the process, but is logged and reported first. */
function reportCrashes({ log, errorReports }: ProcessServices, defer: Defer): void {
  if (!errorReports) return;
  const onCrash = (err: unknown): void => {
    log.fatal({ err }, "the process crashed");
    void errorReports.flush().finally(() => process.exit(1));
  };
  process.on("uncaughtException", onCrash);
  defer(async () => process.off("uncaughtException", onCrash));
}

export function hasEmbeddedDatabase(dataDir: string): boolean {
  return existsSync(join(dataDir, "postgres", "data"));
}

/** For commands that must not make a database where there is none. */
export function requireDatabase({ databaseUrl, dataDir }: Place): void {
  if (databaseUrl || hasEmbeddedDatabase(dataDir)) return;
  throw new Error(
    `There is no database in ${dataDir}. Set DATA_DIR or DATABASE_URL as they are for the instance.`,
  );
}

/** DATABASE_URL, or else the embedded Postgres: started, or attached to if it runs. */
export async function openDatabase(config: Config, defer: Defer): Promise<string> {
  if (config.databaseUrl) return config.databaseUrl;
  const postgres = await startEmbeddedPostgres({
    directory: join(config.dataDir, "postgres"),
    onError: (err) => createLogger(config.logLevel).error({ err }, "embedded Postgres is down"),
  });
  defer(postgres.stop);
  return postgres.url;
}

/** Adds the remedy when the database cannot be entered, or its disk is full. */
async function explaining<T>(place: Place, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const trouble = explainFailure(cause, place);
    throw trouble ? new Error(`${trouble.summary} ${trouble.remedy}`, { cause }) : cause;
  }
}

function interrupt(): never {
  console.error("Interrupted before the end.");
  process.exit(1);
}

/** For a command that ends. The database is as it was: nothing is migrated, and no key is made. */
export async function withDatabase<T>(
  config: Config,
  work: (url: string, defer: Defer) => Promise<T>,
): Promise<T> {
  let result!: T;
  await withCleanup(async (defer) => {
    // Exiting, unlike dying of the signal, removes a partial file and stops the embedded Postgres.
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, interrupt);
      defer(async () => process.off(signal, interrupt));
    }
    result = await explaining(config, async () => work(await openDatabase(config, defer), defer));
  });
  return result;
}

/** For a process that stays: its database is up to date, its key fits, and metrics are served. */
export function openServices(
  given: Config,
  defer: Defer,
): Promise<{ services: ProcessServices; databaseUrl: string }> {
  return explaining(given, async () => {
    const databaseUrl = await openDatabase(given, defer);
    const applied = await migrate(databaseUrl);
    const db = connect(databaseUrl, 1);
    const config = await settleSecretKey({ config: given, db }).finally(() => db.destroy());
    const services = createServices(config, databaseUrl);
    defer(() => closeServices(services));
    if (applied.length > 0) services.log.info({ applied }, "migrated");
    reportCrashes(services, defer);
    services.instrument = await serveMetrics(services, defer);
    return { services, databaseUrl };
  });
}
