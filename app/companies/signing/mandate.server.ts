import { listProvenAddresses } from "~/access/users.server";
import type { Actor, Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { corporateSignatures } from "~/signatures/fragments.server";
import type { ListKey } from "../access.server";
import { domainOf, overlaps, provesDomain } from "../lists/domains.server";
import { listManagerRoles, listSignatories } from "../representatives.server";

/* Managing a company's list and binding the company are different rights. */

/** `unproved`: they may sign, but the signature waits for a maintainer. */
export type Mandate = "proved" | "unproved";

type Past = {
  hasSigned: boolean;
  /** False while all that is known of the company is what a maintainer entered. */
  isItsOwn: boolean;
  signatoryIds: number[];
  signatoryAddresses: string[];
};

async function readPast(context: Context, key: ListKey): Promise<Past> {
  const signatures = await context.db
    .selectFrom(corporateSignatures.as("signed"))
    .innerJoin("companies", "companies.id", "signed.companyId")
    .select(["source", "enteredByMaintainer"])
    .where("companyId", "=", key.companyId)
    .execute();
  const signatories = await listSignatories(context, key);
  const signatoryIds = signatories.map(({ userId }) => userId);
  return {
    hasSigned: signatures.length > 0,
    isItsOwn: signatories.length > 0 || !signatures[0]?.enteredByMaintainer,
    signatoryIds,
    signatoryAddresses: [
      ...signatories.flatMap(({ email }) => email ?? []),
      ...(await listProvenAddresses(context, signatoryIds)),
    ],
  };
}

/** Null if this manager must send the text to someone else. */
export async function mandateOfManager(
  context: Context,
  key: ListKey,
  { userId }: Actor,
): Promise<Mandate | null> {
  const past = await readPast(context, key);
  const addresses = await listProvenAddresses(context, [userId]);
  const hasSignedBefore =
    past.signatoryIds.includes(userId) ||
    addresses.some((address) => past.signatoryAddresses.includes(address));
  if (hasSignedBefore) return "proved";

  const roles = await listManagerRoles(context, key);
  if (roles.some((role) => role.userId === userId && role.isAppointed)) return null;
  if (!past.hasSigned) return "proved";
  return context.config.mail ? null : "unproved";
}

/** A manager can prove a domain alone, so it must be an earlier signatory's as well. */
async function isAtProvenDomain(
  { db }: Context,
  companyId: number,
  { signatoryAddresses }: Past,
  email: string,
): Promise<boolean> {
  const domain = domainOf(email);
  if (!signatoryAddresses.some((address) => provesDomain(address, domain))) return false;
  const proven = await db
    .selectFrom("approvedRules")
    .select("value")
    .where((row) => row.and({ companyId, proof: "address", removedAt: null }))
    .execute();
  return proven.some(({ value }) => overlaps(domain, value));
}

function withoutTag(address: string): string {
  return address.replace(/\+[^@]*@/, "@");
}

/** What a signature from `email` is worth. It refuses an address that the asker may not ask. */
export async function mandateOnRequest(
  context: Context,
  key: ListKey,
  { email, requestedBy }: { email: string; requestedBy: number },
): Promise<Mandate> {
  const past = await readPast(context, key);
  if (past.signatoryAddresses.includes(email)) return "proved";

  const roles = await listManagerRoles(context, key);
  const managers = [requestedBy, ...roles.map(({ userId }) => userId)];
  const isManagers = (await listProvenAddresses(context, managers))
    .map(withoutTag)
    .includes(withoutTag(email));
  if (!isManagers && (await isAtProvenDomain(context, key.companyId, past, email))) return "proved";

  // Whoever appointed the asker also approves, so approval would check nothing.
  if (past.isItsOwn && roles.some((role) => role.userId === requestedBy && role.isAppointed)) {
    const message =
      "Because a maintainer appointed you, you can send this only to someone who has signed for this company before, or to a colleague of theirs at one of the company's verified domains.";
    throw new Refusal("forbidden", message, { fields: { email: [message] } });
  }
  return past.hasSigned ? "unproved" : "proved";
}
