/** "Add a whole e-mail domain" and "Approve or refuse a domain" in companies.md. */
import { liveAgreement } from "./agreements";
import { managersUnder, signaturesFor } from "./managers";
import { provedAddresses } from "./people";
import { labelled, needed, skipIf } from "./world";

export const hostOf = (address) => address.split("@")[1];
const baseOf = (domain) => domain.replace("*.", "");
const isWildcard = (domain) => domain.startsWith("*.");
const isWithin = (host, parent) => host === parent || host.endsWith(`.${parent}`);

export const isAt = (address, domain) =>
  isWildcard(domain) ? isWithin(hostOf(address), baseOf(domain)) : hostOf(address) === domain;

/** An address proves its own domain and all under it. */
export const proves = (address, domain) => isWithin(baseOf(domain), hostOf(address));

/** The same domain, one under it, or a wildcard above it. */
export const overlaps = (domain, refused) =>
  isWithin(baseOf(domain), baseOf(refused)) ||
  (isWildcard(domain) && isWithin(baseOf(refused), baseOf(domain)));

export const domainsOf = (agreement, company, state) =>
  agreement.entries.filter(
    (entry) => entry.type === "domain" && entry.company === company && entry.state === state,
  );

/**
 * The addresses of a company's signatory and managers. `perhaps` adds those of which the docs do
 * not say whether they count: old proofs, other signatures' signatories, other lists' managers.
 */
function addressesOf(world, agreement, company) {
  const of = (people, options) =>
    people.filter(Boolean).flatMap((person) => provedAddresses(world, person, options));
  const managers = managersUnder(company, agreement);
  const newest = signaturesFor(company, agreement).at(-1);
  const own = of([
    newest && !newest.revoked && newest.signatory,
    ...managers.filter((m) => !m.isAppointed).map((m) => m.person),
  ]);
  const everyone = [
    ...signaturesFor(company, ...world.agreements).flatMap((s) => [s.signatory, s.namedInFile]),
    ...company.managers.map((m) => m.person),
  ];
  return {
    own,
    surely: [...own, ...of(managers.map((m) => m.person))],
    perhaps: of(everyone, { evenOld: true }),
  };
}

export function isRefused(agreement, company, domain) {
  return agreement.refusedDomains.some(
    (refusal) =>
      overlaps(domain, refusal.domain) && (refusal.company === company || refusal.holdsForOthers),
  );
}

export function isHeldByRevoked(agreement, company, domain) {
  return agreement.corporateSignatures.some(
    ({ company: other, revoked }) =>
      other !== company && revoked?.stands && revoked.domains.some((d) => overlaps(domain, d)),
  );
}

/** What puts a domain into effect without a maintainer: "address", "appointee" or nothing. */
export function proofOf(world, agreement, company, domain) {
  if (isRefused(agreement, company, domain)) return null;
  if (isHeldByRevoked(agreement, company, domain)) return null;
  const { own, surely, perhaps } = addressesOf(world, agreement, company);
  const isProvedBy = (addresses) => addresses.some((address) => proves(address, domain));
  if (isProvedBy(surely)) return isProvedBy(own) ? "address" : "appointee";
  skipIf(isProvedBy(perhaps), "Does that address still prove a domain?");
  return null;
}

/** A new signatory or manager brings their addresses. */
export function proveWaitingDomains(world, company) {
  for (const agreement of world.agreements) {
    for (const entry of domainsOf(agreement, company, "waiting")) {
      entry.proof = proofOf(world, agreement, company, entry.value);
      if (entry.proof) entry.state = "active";
    }
  }
}

/** The docs do not say when else a domain that waits is looked at again. */
export function skipIfAWaitingDomainCouldBeProved(world) {
  for (const agreement of world.agreements) {
    for (const { company, value, state } of agreement.entries) {
      skipIf(state === "waiting" && proofOf(world, agreement, company, value), "Is it proved now?");
    }
  }
}

/** Whether an address is at a domain that the company itself has proved, under any agreement. */
export function isAtProvedDomain(world, company, address) {
  const matching = world.agreements
    .flatMap(({ entries }) => entries)
    .filter((e) => e.company === company && e.type === "domain" && isAt(address, e.value));
  if (matching.some((e) => e.state === "active" && e.proof === "address")) return true;
  skipIf(
    matching.some((e) => e.proof === "address" || e.proof === "file"),
    "Has the company proved a domain that was removed, or imported?",
  );
  return false;
}

function findDomain(world, { agreement: agreementLabel, company: label, domain }, states) {
  const agreement = liveAgreement(world, agreementLabel);
  const company = labelled(world.companies, label);
  const entries = states.flatMap((state) => domainsOf(agreement, company, state));
  return { agreement, company, entry: needed(entries.find(({ value }) => value === domain)) };
}

export function approveDomain(world, step) {
  const { entry } = findDomain(world, step, ["waiting"]);
  Object.assign(entry, { state: "active", proof: "maintainer" });
}

export function refuseDomain(world, step) {
  const { agreement, company, entry } = findDomain(world, step, ["waiting", "active"]);
  const { domain } = step;
  const { surely, perhaps } = addressesOf(world, agreement, company);
  // A stranger's empty claim does not hold up the domain's real owner.
  const holdsForOthers =
    entry.state === "active" || surely.some((address) => isAt(address, domain));
  const isNear = (address) => proves(address, domain) || isWithin(hostOf(address), baseOf(domain));
  skipIf(!holdsForOthers && perhaps.some(isNear), "Is that an address in the domain?");
  Object.assign(entry, { state: "removed", wasRefused: true });
  agreement.refusedDomains.push({ company, domain, holdsForOthers });
  for (const other of agreement.entries) {
    if (other.type !== "domain" || other.state !== "active" || other.proof === "maintainer")
      continue;
    if (!isRefused(agreement, other.company, other.value)) continue;
    skipIf(other.proof === "file", "Did an address prove an imported domain?");
    Object.assign(other, { state: "waiting", proof: null });
  }
}
