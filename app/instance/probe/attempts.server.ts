import { isHttpFailure } from "~/github/failures.server";
import { fieldErrorsOf } from "~/github/graphql.server";
import { Refusal } from "~/platform/refusal";

/** `hasStandIn`: the App gets by without this call. */
export type Attempt = { call: string; hasStandIn: boolean; failure: string | null };

/** GitHub's messages can quote what was asked for, and a report must be fit to publish. */
function withoutNames(message: string, names: string[]): string {
  const words = message.replace(/ - https?:\S+$/, "").split(/\s+/);
  const isPrivate = (word: string): boolean =>
    /[@/`"]|^'|\w[.:_]\w/.test(word) ||
    names.some((name) => word.toLowerCase().includes(name.toLowerCase()));
  return words
    .map((word) => (isPrivate(word) ? "…" : word))
    .join(" ")
    .slice(0, 200);
}

export function describeFailure(error: unknown, names: string[]): string {
  const fields = fieldErrorsOf(error).map(({ type, extensions, path = [] }) => {
    const field = path.filter((step) => typeof step === "string").join(".");
    return `${type ?? extensions?.code ?? "an error"}${field && ` at ${field}`}`;
  });
  if (fields.length > 0) return `GraphQL answered ${[...new Set(fields)].slice(0, 3).join(", ")}`;
  const cause = error instanceof Refusal && error.cause instanceof Error ? error.cause : error;
  const message = withoutNames((cause as Error).message, names).replace(/\.$/, "");
  return isHttpFailure(cause) ? `${cause.status}, ${message}` : message;
}

/** For a call about something that is known to exist. */
export async function required<T>(reply: Promise<T | null | undefined>): Promise<T> {
  const answer = await reply;
  if (answer === null || answer === undefined)
    throw new Error("GitHub left the answer out, or a part of it");
  return answer;
}

/** Notes how each call went. A call that fails gives undefined. */
export class Attempts {
  readonly all: Attempt[] = [];

  /** `names` are kept out of what is noted. */
  constructor(private readonly names: string[]) {}

  needed = <T>(call: string, reply: Promise<T>): Promise<T | undefined> =>
    this.note(call, false, reply);

  optional = <T>(call: string, reply: Promise<T>): Promise<T | undefined> =>
    this.note(call, true, reply);

  private async note<T>(
    call: string,
    hasStandIn: boolean,
    reply: Promise<T>,
  ): Promise<T | undefined> {
    const attempt: Attempt = { call, hasStandIn, failure: null };
    this.all.push(attempt);
    try {
      return await reply;
    } catch (error) {
      attempt.failure = describeFailure(error, this.names);
      return undefined;
    }
  }
}
