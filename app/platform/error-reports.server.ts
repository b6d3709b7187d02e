import type { Exception } from "@sentry/remix";
import type { Config } from "./config";
import type { LoggedError } from "./logging.server";

export type ErrorReports = {
  report(logged: LoggedError): void;
  reportFromBrowser(exceptions: Exception[]): void;
  /** Waits, briefly, for the reports that are on their way. */
  flush(): Promise<void>;
};

/** An outage fails every request; the first few reports say all that there is to say. */
const REPORTS_PER_MINUTE = 30;

function createAllowance(): () => boolean {
  let minute = { endsAt: 0, reports: 0 };
  return () => {
    if (Date.now() >= minute.endsAt) minute = { endsAt: Date.now() + 60_000, reports: 0 };
    return ++minute.reports <= REPORTS_PER_MINUTE;
  };
}

/** Sentry's code is loaded for the first error, so a healthy process never pays for it. */
export function createErrorReports({ sentryDsn }: Pick<Config, "sentryDsn">): ErrorReports | null {
  if (!sentryDsn) return null;
  let sentry: Promise<ErrorReports> | undefined;
  const withSentry = (send: (loaded: ErrorReports) => void): void => {
    sentry ??= import("./error-reports/sentry.server").then((it) => it.connectToSentry(sentryDsn));
    // Logging this failure as an error would report it again.
    sentry.then(send).catch(process.emitWarning);
  };
  // Anyone can send a browser's report, so those must not crowd out the server's.
  const [serverMay, browserMay] = [createAllowance(), createAllowance()];
  return {
    report(logged) {
      if (serverMay()) withSentry((loaded) => loaded.report(logged));
    },
    reportFromBrowser(exceptions) {
      if (browserMay()) withSentry((loaded) => loaded.reportFromBrowser(exceptions));
    },
    flush: async () => (await sentry?.catch(() => undefined))?.flush(),
  };
}
