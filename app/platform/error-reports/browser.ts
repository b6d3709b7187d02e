/** Where browsers send their errors. It exists only with a SENTRY_DSN, which pages then announce. */
export const ERROR_TUNNEL = "/__errors";

/** Sentry's code is fetched for the first error, so a page that works never pays for it. */
export function reportBrowserError(error: unknown): void {
  // Remix strips the stack from the server's errors, which the server has reported itself.
  if (!(error instanceof Error) || !error.stack) return;
  if (!document.querySelector('meta[name="error-reports"]')) return;
  // A failure here must not count as one more error to report.
  import("./sentry.client").then(({ send }) => send(error)).catch(() => undefined);
}
