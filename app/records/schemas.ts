import * as v from "valibot";
import { textKind } from "~/agreements/schemas";
import { ZONE_LEAD_MS } from "~/platform/durations";
import { pageEntries } from "~/platform/paging";
import { emailAddress, githubLogin, isCalendarDate, line } from "~/platform/schemas";
import { signatureSources, signatureStates } from "~/signatures/record";

const versionNumber = v.pipe(
  v.string(),
  v.regex(/^\d{1,6}\.\d{1,6}$/, "Give the version as in 1.0."),
);

export const signatureQuerySchema = v.object({
  /** The beginnings of words in a name, login, address or company. */
  q: v.optional(v.pipe(v.string(), v.maxLength(254, "Search for at most 254 characters."))),
  state: v.optional(v.picklist(signatureStates, "Choose current, outdated or revoked.")),
  source: v.optional(v.picklist(signatureSources, "Choose online, api, manual or imported.")),
  kind: v.optional(textKind),
  version: v.optional(versionNumber),
  ...pageEntries,
});

export type SignatureQuery = v.InferOutput<typeof signatureQuerySchema>;

function isMoment(text: string): boolean {
  const day = /^\d{4}-\d\d-\d\d(?=$|T\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)$)/.exec(
    text,
  )?.[0];
  return !!day && isCalendarDate(day) && !isNaN(Date.parse(text));
}

function isPast(text: string): boolean {
  return !(Date.parse(text) > Date.now() + (text.includes("T") ? 60_000 : ZONE_LEAD_MS));
}

export const manualSignatureSchema = v.pipe(
  v.object({
    name: line("the signer's name"),
    login: v.optional(githubLogin),
    email: v.optional(emailAddress),
    /** A date, or an ISO 8601 time with its zone. */
    signedAt: v.pipe(
      v.string("Enter the date of signing."),
      v.check(isMoment, "Enter a date such as 2026-01-31."),
      v.check(isPast, "Enter a date that is not in the future."),
      v.check((text) => text >= "1990", "Enter a date in 1990 or later."),
    ),
    /** The version that was signed, if not the current one. */
    version: v.optional(versionNumber),
    fields: v.optional(v.record(v.string(), v.unknown())),
  }),
  v.forward(
    v.partialCheck(
      [["login"], ["email"]],
      ({ login, email }) => login !== undefined || email !== undefined,
      "Enter a GitHub login or an e-mail address.",
    ),
    ["login"],
  ),
);

export type ManualSignature = v.InferOutput<typeof manualSignatureSchema>;
