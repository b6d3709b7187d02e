import { Refusal } from "~/platform/refusal";

type Headers = Record<string, string | number | undefined>;
type HttpFailure = Error & { status: number; response?: { headers: Headers } };

const OWN_LIMIT = "a limit on one kind of call";
const DEFAULT_PAUSE_MS = 60_000;

export function isHttpFailure(error: unknown, ...statuses: number[]): error is HttpFailure {
  if (!(error instanceof Error) || error instanceof Refusal || !("status" in error)) return false;
  return statuses.length === 0 || statuses.includes(Number(error.status));
}

/** The reply, or null where GitHub says that the thing does not exist. */
export async function unlessMissing<T>(reply: Promise<T>): Promise<T | null> {
  try {
    return await reply;
  } catch (error) {
    if (isHttpFailure(error, 404, 410)) return null;
    throw error;
  }
}

/** A 403 about this one request, as opposed to a rate limit or a suspended installation. */
export function isForbidden(error: unknown, reason: RegExp = /./): boolean {
  const cause = error instanceof Refusal ? error.cause : null;
  if (!isHttpFailure(cause, 403)) return false;
  return reason.test(cause.message) && !/suspended/i.test(cause.message);
}

/** GitHub failed or did not answer, and named no time to come back. */
export function isOutage(error: unknown): boolean {
  return error instanceof Refusal && error.code === "github_unavailable" && !error.retryAt;
}

export function isRateLimit({ status, response, message }: HttpFailure): boolean {
  if (status === 429) return true;
  const headers = response?.headers ?? {};
  const exhausted = "retry-after" in headers || headers["x-ratelimit-remaining"] === "0";
  return status === 403 && (exhausted || /rate limit/i.test(message));
}

/** GraphQL reports either limit with status 200, and promises only a message, not a type. */
export function isGraphqlRateLimit(body: unknown): boolean {
  const errors = (body as { errors?: { type?: string; message?: string }[] } | null)?.errors;
  if (!Array.isArray(errors)) return false;
  // The message of another type can quote what was asked for.
  return errors.some(({ type, message = "" }) =>
    type ? type.startsWith("RATE_LIMIT") : /rate limit/i.test(message),
  );
}

export function resumeTime(headers: Headers = {}): Date {
  const retryAfter = Number(headers["retry-after"]);
  const reset = Number(headers["x-ratelimit-reset"]);
  let time = Date.now() + DEFAULT_PAUSE_MS;
  if (retryAfter >= 0) time = Date.now() + retryAfter * 1000;
  else if (headers["x-ratelimit-remaining"] === "0" && reset > 0) time = reset * 1000;
  // A clock ahead of GitHub's must not turn the pause into a tight loop.
  return new Date(Math.max(time, Date.now() + 1000));
}

function timeOfDay(moment: Date): string {
  return `${moment.toISOString().slice(11, 16)} UTC`;
}

export function rateLimited(retryAt: Date): Refusal {
  return new Refusal(
    "github_unavailable",
    `GitHub's rate limit for this account is used up until ${timeOfDay(retryAt)}. Try again then.`,
    { retryAt },
  );
}

/** A limit on one kind of call, such as comments, while GitHub answers the others. */
export function ownLimitReached(retryAt: Date): Refusal {
  const message = `GitHub takes no more of these until ${timeOfDay(retryAt)}.`;
  return new Refusal("github_unavailable", message, { retryAt, cause: OWN_LIMIT });
}

/** Undefined for any other error. */
export function endOfOwnLimit(error: unknown): Date | undefined {
  return error instanceof Refusal && error.cause === OWN_LIMIT ? error.retryAt : undefined;
}

export function reserved(retryAt: Date): Refusal {
  return new Refusal(
    "github_unavailable",
    `What is left of GitHub's rate limit for this account is kept for checks until ${timeOfDay(retryAt)}.`,
    { retryAt },
  );
}

export function unavailable(cause: Error): Refusal {
  const message = isHttpFailure(cause, 401, 403)
    ? `GitHub refused the App's request (${cause.message}). Check that the App is installed, not suspended, and that its permissions were accepted.`
    : `GitHub did not answer properly (${cause.message.slice(0, 200)}). Try again in a minute.`;
  return new Refusal("github_unavailable", message, { cause });
}
