import {
  createTransport,
  defaultStackParser,
  NodeClient,
  type Event,
  type Exception,
  type NodeOptions,
} from "@sentry/remix";
import { name, version } from "../../../package.json";
import type { ErrorReports } from "../error-reports.server";
import { anonymize } from "./anonymize";

const PATIENCE_MS = 3_000;
const MAX_CAUSES = 3;
/** The request id leads to the log, which has the path and the user. */
const TAGS = ["requestId", "method", "task", "jobId", "attempt"];
/** For a browser's event, Sentry would otherwise record the address that sent it. */
const NO_ADDRESS = { settings: { infer_ip: "never" } } as const;

/** Innermost cause first, as Sentry orders them. */
function exceptionsOf(error: unknown, depth = 0): Exception[] {
  if (!(error instanceof Error) || depth > MAX_CAUSES) return [];
  // A stack starts with the message, whose lines must not be taken for frames.
  const lines = (error.stack ?? "").replace(error.message, "").split("\n");
  const frames = defaultStackParser(lines.filter((line) => /^\s+at /.test(line)).join("\n"));
  const exception = { type: error.name, value: error.message, stacktrace: { frames } };
  return [...exceptionsOf(error.cause, depth + 1), exception];
}

/** Sentry's own transport reads the proxy settings by other rules than all our other calls. */
const transport: NonNullable<NodeOptions["transport"]> = (options) =>
  createTransport(options, async ({ body }) => {
    const response = await fetch(options.url, {
      method: "POST",
      headers: { "Content-Type": "application/x-sentry-envelope" },
      body: body as BodyInit,
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    await response.body?.cancel();
    return {
      statusCode: response.status,
      headers: {
        "retry-after": response.headers.get("retry-after"),
        "x-sentry-rate-limits": response.headers.get("x-sentry-rate-limits"),
      },
    };
  });

/**
 * A client of its own, in place of `init`, whose integrations collect requests, breadcrumbs and
 * local variables: an event holds only what is put in it here.
 */
export function connectToSentry(dsn: string): ErrorReports {
  const client = new NodeClient({
    dsn,
    release: `${name}@${version}`,
    integrations: [],
    includeServerName: false,
    enableRuntimeChannelInjection: false,
    stackParser: defaultStackParser,
    transport,
  });

  function send(event: Event, exceptions: Exception[]): void {
    const values = exceptions.map((it) => ({ ...it, value: anonymize(it.value ?? "") }));
    client.captureEvent({ ...event, level: "error", ...(values[0] && { exception: { values } }) });
  }

  return {
    report({ message, fields }) {
      const named = TAGS.filter((tag) => tag in fields).map((tag) => [tag, `${fields[tag]}`]);
      const tags = { ...Object.fromEntries(named), side: "server" };
      send({ message: anonymize(message), tags }, exceptionsOf(fields.err ?? fields.error));
    },
    reportFromBrowser: (exceptions) =>
      send({ platform: "javascript", tags: { side: "browser" }, sdk: NO_ADDRESS }, exceptions),
    flush: async () => void (await client.flush(PATIENCE_MS)),
  };
}
