import { createGitHub } from "~/github/client.server";
import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { createErrorReports, type ErrorReports } from "~/platform/error-reports.server";
import { createLogger } from "~/platform/logging.server";
import { connect } from "~db/connect";
import { sendCallsThrough } from "./proxy";
import type { Instrument } from "./telemetry/serve";

/** Services, and what only the process that owns them needs. */
export type ProcessServices = Services & {
  errorReports?: ErrorReports | null;
  instrument?: Instrument | null;
};

/** One for each running job, and a few for requests. */
const LOCK_CONNECTIONS = 10;

/** Connects lazily. End with `closeServices`. */
export function createServices(config: Config, databaseUrl: string): ProcessServices {
  if (config.proxy) sendCallsThrough(config.proxy);
  const errorReports = createErrorReports(config);
  const log = createLogger(config.logLevel, undefined, errorReports?.report);
  const db = connect(databaseUrl);
  const lockDb = connect(databaseUrl, LOCK_CONNECTIONS);
  return { config, db, lockDb, log, github: createGitHub({ config, db, log }), errorReports };
}

export async function closeServices({ db, lockDb, errorReports }: ProcessServices): Promise<void> {
  await Promise.all([db.destroy(), lockDb.destroy(), errorReports?.flush()]);
}
