import { pino, type DestinationStream, type Logger, type LoggerOptions } from "pino";

export type LoggedError = { message: string; fields: Record<string, unknown> };

const secretNames = [
  "authorization",
  "cookie",
  "password",
  "token",
  "accessToken",
  "secret",
  "secretKey",
  "privateKey",
  "clientSecret",
  "webhookSecret",
  "databaseUrl",
  "smtpUrl",
  "proxy",
  "metricsToken",
  "sentryDsn",
];

const REDACTED = "[redacted]";

/** Removes a URL's password, GitHub's tokens and bearer tokens from free text. */
function scrub(text: string): string {
  return text
    .replace(/(:\/\/[^\s:/@]*:)[^\s/]+@/g, `$1${REDACTED}@`)
    .replace(/\b(?:gh[opsur]_|github_pat_)[\w.-]+|(?<=\bBearer )[\w.~+/=-]{16,}/g, REDACTED);
}

/** Links that are sent by mail, and the set-up link, carry their secret in the path. */
function loggablePath(path: string): string {
  // The router ignores case and percent-encoding, so this must too.
  const plain = path.replace(/%([0-7][\da-f])/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const head = /^(.*?\/(?:auth\/+link|invitations)|\/+setup)\/./i.exec(plain)?.[1];
  return (head ? `${head}/…` : path).slice(0, 300);
}

/** Only known fields: drivers hang whole requests, and the values of queries, on their errors. */
function describeError(error: unknown, depth = 0): unknown {
  if (!(error instanceof Error)) return typeof error === "string" ? scrub(error) : error;
  const { code, status } = error as { code?: unknown; status?: unknown };
  return {
    type: error.name,
    message: scrub(error.message),
    code,
    status,
    stack: error.stack && scrub(error.stack),
    cause: depth < 3 ? describeError(error.cause, depth + 1) : undefined,
  };
}

/** Shows `onError` every error, even at a level that prints none. */
function watchErrors(level: string, onError: (logged: LoggedError) => void): LoggerOptions {
  const { error = 0, [level]: printedFrom = Infinity } = pino.levels.values;
  return {
    level: printedFrom > error ? "error" : level,
    hooks: {
      logMethod(args, print, severity) {
        if (severity >= error) {
          const [first, second]: unknown[] = args;
          const given =
            first instanceof Error ? { err: first } : typeof first === "object" && first;
          const message = [first, second].find((part) => typeof part === "string") ?? "";
          onError({ message, fields: { ...this.bindings(), ...given } });
        }
        if (severity >= printedFrom) print.apply(this, args);
      },
    },
  };
}

/** One JSON object a line, on standard output unless told otherwise. */
export function createLogger(
  level: string,
  destination?: DestinationStream,
  onError?: (logged: LoggedError) => void,
): Logger {
  const serialize = (error: unknown): unknown => describeError(error);
  return pino(
    {
      level,
      ...(onError && watchErrors(level, onError)),
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: {
        err: serialize,
        error: serialize,
        msg: serialize,
        path: (path: unknown) => loggablePath(String(path)),
      },
      redact: {
        paths: secretNames.flatMap((name) => [name, `*.${name}`, `*.*.${name}`]),
        censor: REDACTED,
      },
    },
    destination,
  );
}
