import type { Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { isForbidden, isHttpFailure, isOutage, unavailable } from "./failures.server";

type FieldError = { type?: string; path?: (string | number)[]; extensions?: { code?: string } };
type PartialReply = Error & { errors: FieldError[]; data: unknown };

function isPartialReply(error: unknown): error is PartialReply {
  return error instanceof Error && error.name === "GraphqlResponseError";
}

/** The errors that GraphQL gave in a reply, if that is what `query` failed on. */
export function fieldErrorsOf(error: unknown): FieldError[] {
  return error instanceof Refusal && isPartialReply(error.cause) ? error.cause.errors : [];
}

function leavesNull({ type, path = [] }: FieldError, mayBeWithheld?: string): boolean {
  if (type === "FORBIDDEN") return mayBeWithheld !== undefined && path.includes(mayBeWithheld);
  return type === "NOT_FOUND";
}

/**
 * Runs a query. What does not exist is null in the result, and so is whatever GitHub forbids within
 * the field `mayBeWithheld`. Any other error fails the whole.
 */
export async function query<Data>(
  { github }: Services,
  installationId: number,
  text: string,
  variables: Record<string, unknown>,
  mayBeWithheld?: string,
): Promise<Data> {
  try {
    return await github.asInstallation(installationId).graphql<Data>(text, variables);
  } catch (error) {
    if (!isPartialReply(error)) throw error;
    if (error.data && error.errors.every((one) => leavesNull(one, mayBeWithheld))) {
      return error.data as Data;
    }
    throw unavailable(error);
  }
}

/** Asking again would not help: the App may not ask this, or an older server has no such field. */
function isRefused(error: unknown): boolean {
  const isFinal = ({ type, extensions }: FieldError): boolean =>
    type === "FORBIDDEN" || type === "INSUFFICIENT_SCOPES" || extensions?.code === "undefinedField";
  return isForbidden(error) || isHttpFailure(error) || fieldErrorsOf(error).some(isFinal);
}

/**
 * GitHub does not say which permissions GraphQL needs, so each reading has another way. This gives
 * null when it is time for that: GitHub refuses or, as a last resort, keeps failing.
 */
export async function unlessRefused<T>(reply: Promise<T>, isLastResort = false): Promise<T | null> {
  try {
    return await reply;
  } catch (error) {
    if (isRefused(error) || (isLastResort && isOutage(error))) return null;
    throw error;
  }
}

/** Splits ids into groups; `nodes` accepts up to 100. */
export function nodeBatches<Id>(ids: Id[], size: number = 100): Id[][] {
  return Array.from({ length: Math.ceil(ids.length / size) }, (_, index) =>
    ids.slice(index * size, (index + 1) * size),
  );
}
