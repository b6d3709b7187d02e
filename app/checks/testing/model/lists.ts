/** "Add people to the approved list" and "Who is covered by a company" in companies.md. */
import { currentMajor, liveAgreement } from "./agreements";
import { isAt, proofOf } from "./domains";
import { managedList, signaturesFor } from "./managers";
import { needSession, provedAddresses } from "./people";
import { hasSigned } from "./signatures";
import { labelled, needed, skipIf, spend } from "./world";

export const entriesLike = (agreement, company, { type, value }) =>
  agreement.entries.filter((e) => e.company === company && e.type === type && e.value === value);

export const findEntry = (agreement, company, entry) =>
  entriesLike(agreement, company, entry).find(({ state }) => state !== "removed");

/** `proof` says why a domain takes effect. One without a proof waits. */
export function putOnList(agreement, company, { type, value }, proof) {
  if (findEntry(agreement, company, { type, value })) return;
  const state = type === "domain" && !proof ? "waiting" : "active";
  agreement.entries.push({ company, type, value, state, proof });
}

export function listAs(world, agreement, company, by, { type, value }) {
  skipIf(findEntry(agreement, company, { type, value }), "It is on the list");
  const proof = type === "domain" ? proofOf(world, agreement, company, value) : null;
  putOnList(agreement, company, { type, value }, proof);
  if (type === "user" && value === by) agreement.confirmations.push({ company, person: by });
}

export function addEntry(world, step) {
  const { agreement, company } = managedList(world, step);
  listAs(world, agreement, company, step.by, step);
}

export function removeEntry(world, step) {
  const { agreement, company } = managedList(world, step);
  needed(findEntry(agreement, company, step)).state = "removed";
}

/** The person asks to be listed, and a manager approves. */
export function askToBeListed(world, { person, ...step }) {
  const { agreement, company } = managedList(world, step);
  needSession(world, person);
  spend(world, `requests of ${person}`, 10);
  const { matching, isShutOut } = placeOnList(world, agreement, company, person);
  skipIf(matching.length > 0 || isShutOut, "May someone ask whom the list names?");
  listAs(world, agreement, company, person, { type: "user", value: person });
}

export function confirmCompany(world, { agreement: agreementLabel, company: label, person }) {
  const agreement = liveAgreement(world, agreementLabel);
  const company = labelled(world.companies, label);
  needSession(world, person);
  const { matching, isShutOut } = placeOnList(world, agreement, company, person);
  const isListed = matching.length > 0 && !isShutOut && currentSignature(agreement, company);
  skipIf(!isListed, "May someone confirm who is not listed?");
  agreement.confirmations.push({ company, person, byClick: true });
}

/** One that was made while approval was asked for waits whenever it is. */
export const isWaiting = ({ settings }, { waitsFor }) =>
  [...waitsFor].some((reason) => reason !== "the rule" || settings.companiesNeedApproval);

export function currentSignature(agreement, company) {
  const major = currentMajor(agreement, "corporate");
  return signaturesFor(company, agreement).find((s) => !s.revoked && s.major === major);
}

function placeOnList(world, agreement, company, person) {
  const addresses = provedAddresses(world, person);
  const matches = {
    user: (value) => value === person,
    email: (value) => addresses.includes(value),
    domain: (value) => addresses.some((address) => isAt(address, value)),
    organization: (value) => world.groups[value].has(person),
    shut_out: () => false,
  };
  const active = agreement.entries.filter((e) => e.company === company && e.state === "active");
  return {
    matching: active.filter(({ type, value }) => matches[type](value)),
    isShutOut: active.some(({ type, value }) => type === "shut_out" && value === person),
  };
}

export function companyCovers(world, agreement, company, person) {
  const signature = currentSignature(agreement, company);
  if (!signature || isWaiting(agreement, signature)) return false;

  const { matching, isShutOut } = placeOnList(world, agreement, company, person);
  if (matching.length === 0 || isShutOut) return false;

  const { employeesAcknowledge, employeesSignIndividually } = agreement.settings;
  if (employeesSignIndividually && !hasSigned(agreement, { person })) return false;
  const confirmations = agreement.confirmations.filter(
    (confirmation) => confirmation.company === company && confirmation.person === person,
  );
  if (employeesAcknowledge) return confirmations.some(({ byClick }) => byClick);

  const byAddress = matching.some(({ type }) => type === "domain");
  return byAddress || confirmations.length > 0 || signature.isApproved;
}
