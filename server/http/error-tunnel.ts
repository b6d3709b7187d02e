import type { RequestHandler } from "express";
import * as v from "valibot";
import type { ErrorReports } from "~/platform/error-reports.server";
import { Refusal } from "~/platform/refusal";
import { readBody } from "./body";
import { requestContext, step } from "./context";
import { callerKey, createRequestLimiter } from "./rate-limit";

const MAX_MEGABYTES = 0.05;
const REPORTS_PER_MINUTE = 10;

const codeName = (fallback: string): v.GenericSchema<unknown, string> =>
  v.fallback(v.pipe(v.string(), v.regex(/^[\w$.<> ]{1,100}$/)), fallback);

/** The frame of an inline script has the page's address, which can hold a name or a secret. */
const scriptPath = v.pipe(
  v.string(),
  v.transform((url) => /^https?:\/\/[^/]+(\/assets\/[\w.-]+\.js)$/.exec(url)?.[1] ?? "[other]"),
);

const frame = v.object({
  filename: v.fallback(scriptPath, "[other]"),
  function: codeName("?"),
  lineno: v.optional(v.number()),
  colno: v.optional(v.number()),
});

/** All that is kept of a browser's event. */
const eventSchema = v.object({
  exception: v.object({
    values: v.pipe(
      v.array(
        v.object({
          type: codeName("Error"),
          value: v.optional(v.string()),
          stacktrace: v.optional(v.object({ frames: v.array(frame) })),
        }),
      ),
      v.minLength(1),
    ),
  }),
});

/** Sentry's envelope of one event is three lines: its header, the item's header and the item. */
function readEvent(envelope: string): v.InferOutput<typeof eventSchema> {
  try {
    return v.parse(eventSchema, JSON.parse(envelope.split("\n")[2] ?? ""));
  } catch (cause) {
    throw new Refusal("bad_request", "Send a Sentry envelope that holds one error.", { cause });
  }
}

/**
 * Takes the errors of browsers. The server sends each on as an event of its own making, so a caller
 * chooses no destination, and Sentry sees nothing of the visitor.
 */
export function tunnelErrors(reports: ErrorReports): RequestHandler {
  const limit = createRequestLimiter(REPORTS_PER_MINUTE);
  return step(async (req, res) => {
    await limit(res, callerKey(requestContext(req, res)));
    const { exception } = readEvent((await readBody(req, MAX_MEGABYTES)).toString());
    reports.reportFromBrowser(exception.values);
    res.status(202).end();
  });
}
