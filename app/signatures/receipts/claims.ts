import * as v from "valibot";

/** The JWS's `typ`, so that nothing else signed with the key can pass for a receipt. */
export const RECEIPT_TYPE = "cla-receipt+json";

const label = v.nullable(v.string());

/** What a receipt says. Receipts outlive releases, so this may only ever be widened. */
export const claimsSchema = v.object({
  iss: v.string(),
  signatureId: v.number(),
  kind: v.picklist(["individual", "corporate"]),
  source: v.picklist(["online", "api", "manual", "imported"]),
  signer: v.object({ accountId: v.nullable(v.number()), login: label, name: label, email: label }),
  company: v.optional(
    v.object({ name: v.string(), title: label, authority: v.optional(v.string()) }),
  ),
  agreement: v.object({ id: v.number(), name: v.string() }),
  version: v.string(),
  textSha256: v.string(),
  signedAt: v.string(),
  recordedAt: v.string(),
});

export type Claims = v.InferOutput<typeof claimsSchema>;

export type Fact = { label: string; value: string };

const sources: Record<Claims["source"], string> = {
  online: "Signed on the site, after signing in",
  api: "Signed through the API, with the signer's key",
  manual: "Signed elsewhere, and entered by a maintainer",
  imported: "Signed elsewhere, and imported by a maintainer",
};

/** False where the instance has only a maintainer's word for the signature. */
export function wasWitnessed({ source }: { source: string | null }): boolean {
  return source === "online" || source === "api";
}

export function exactTime(time: Date | string): string {
  return new Date(time).toISOString().replace(/T(.{8}).*/, " $1 UTC");
}

/** A receipt in words, the same on a page, in a PDF, in a mail and on the command line. */
export function factsOf(claims: Claims): Fact[] {
  const { name, login, accountId, email } = claims.signer;
  const id = accountId === null ? null : `id ${accountId}`;
  const facts: [string, string | null | undefined][] = [
    ["Name", name],
    ["GitHub account", login && id ? `${login} (${id})` : (login ?? id)],
    ["E-mail address", email],
    ["On behalf of", claims.company?.name],
    ["Title", claims.company?.title],
    ["Stated", claims.company?.authority],
    ["Agreement", `${claims.agreement.name}, ${claims.kind} text, version ${claims.version}`],
    ["Text SHA-256", claims.textSha256],
    ["Signed", exactTime(claims.signedAt)],
    ["How", sources[claims.source]],
    ["Recorded", wasWitnessed(claims) ? null : exactTime(claims.recordedAt)],
    ["Record", `Signature ${claims.signatureId} at ${claims.iss}`],
  ];
  return facts.flatMap(([label, value]) => (value ? [{ label, value }] : []));
}
