import { keyReaches } from "~/access/actor";
import { locateAgreement } from "~/agreements/find.server";
import { findOwner } from "~/installations/accounts.server";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { Endpoint } from "./endpoint";
import { readJsonBody, readParams, readQuery } from "./input";
import type { Rendered } from "./replies";

export type ApiRequest = {
  /** The path and the query. */
  target: string;
  params: Record<string, string>;
  ifNoneMatch: string | null;
  readBody(megabytes: number): Promise<Uint8Array>;
};

const JSON_MEGABYTES = 2;

function admit({ actor }: Context, { access, method }: Endpoint): void {
  if (!actor && access !== "anyone") {
    throw new Refusal("unauthenticated", "Send an API key as “Authorization: Bearer KEY”.");
  }
  const key = actor?.key;
  if (!key) return;
  if (access === "session") {
    throw new Refusal("forbidden", "A key cannot do this. Sign in, and do it on the site.");
  }
  if (key.readOnly && method !== "GET") {
    throw new Refusal("forbidden", "This key is read-only. Use one that may write.");
  }
  if (access === "account" && key.accountId !== null) {
    throw new Refusal(
      "forbidden",
      "This key is limited to one organisation, and this concerns your whole account. Use a key without that limit.",
    );
  }
}

/** Operations let anyone read and sign a public agreement, but a limited key stays at home. */
async function confineKey(
  context: Context,
  { servesFormerHolder }: Endpoint,
  { owner, repo }: ApiRequest["params"],
): Promise<void> {
  if (context.actor?.key?.accountId == null || owner === undefined) return;
  const named = await findOwner(context, owner);
  // A former name can lead to an agreement in another account. What serves a former holder
  // checks the key against that account itself.
  const located =
    repo === undefined || servesFormerHolder
      ? null
      : await locateAgreement(context, { owner, repo });
  const reached = [named?.id, located?.agreement.accountId ?? named?.id];
  if (reached.every((id) => id !== undefined && keyReaches(context, id))) return;
  throw new Refusal(
    "not_found",
    "This key is limited to one organisation, and this address is not in it.",
  );
}

/** Admits the caller, validates the request, runs the endpoint and renders its result. */
export async function callEndpoint(
  context: Context,
  endpoint: Endpoint,
  request: ApiRequest,
): Promise<Rendered> {
  const { target, ifNoneMatch, readBody } = request;
  admit(context, endpoint);
  const params = readParams(endpoint, request.params);
  await confineKey(context, endpoint, request.params);
  const result = await endpoint.handle({
    context,
    params,
    query: readQuery(endpoint, target.replace(/^[^?]*/, "")),
    body: endpoint.body && readJsonBody(endpoint.body, await readBody(JSON_MEGABYTES)),
    ifNoneMatch,
    readUpload: () => readBody(endpoint.uploadMegabytes ?? 0),
  });
  return endpoint.reply.render(result, context.config.appUrl + target);
}
