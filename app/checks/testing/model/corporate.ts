/** Corporate signatures: "Sign for a company", "Sign a new version" and "For maintainers" in companies.md. */
import { currentVersion, liveAgreement } from "./agreements";
import { DATES, homeAddress } from "./cast";
import {
  domainsOf,
  hostOf,
  isAtProvedDomain,
  isRefused,
  proves,
  proveWaitingDomains,
} from "./domains";
import { currentSignature, findEntry, listAs, putOnList } from "./lists";
import {
  addManager,
  hasList,
  managerOf,
  managersUnder,
  newCompany,
  signaturesFor,
} from "./managers";
import { hasEverProved, needSession, provedAddresses, proverOf } from "./people";
import { labelled, needed, refuseIf, skipIf, spend } from "./world";

/** A company's signatories and managers under an agreement. */
const peopleOf = (agreement, company) =>
  [
    ...signaturesFor(company, agreement).map(({ signatory }) => signatory),
    ...managersUnder(company, agreement).map(({ person }) => person),
  ].filter(Boolean);

/** Whether a revocation stands against this company, a namesake, or one that shares a person. */
function followsRevocation(agreement, company) {
  const people = peopleOf(agreement, company);
  return agreement.corporateSignatures.some(
    ({ company: other, revoked }) =>
      revoked?.stands &&
      (other.name === company.name || peopleOf(agreement, other).some((p) => people.includes(p))),
  );
}

export function recordForCompany(world, agreement, company, values) {
  const version = currentVersion(agreement, "corporate");
  const label = values.label ?? `signature ${world.now}`;
  const signature = {
    ...{ label, act: label, company, major: version.major, texts: [version], date: world.now },
    ...{ signatory: null, isApproved: false, waitsFor: new Set(), revoked: null },
    ...values,
  };
  agreement.corporateSignatures.push(signature);
  if (signature.isApproved) approve(agreement, signature);
  return signature;
}

function approve(agreement, signature) {
  signature.isApproved = true;
  signature.waitsFor.clear();
  const all = signaturesFor(signature.company, agreement);
  for (const { revoked } of all.slice(0, all.indexOf(signature))) {
    if (revoked) revoked.stands = false;
  }
}

export function holdIfNeeded(agreement, signature) {
  if (agreement.settings.companiesNeedApproval) signature.waitsFor.add("the rule");
  const { company, signatory } = signature;
  const theirLast = signaturesFor(company, agreement).findLast(
    (other) => other !== signature && signatory && other.signatory === signatory,
  );
  if (followsRevocation(agreement, company) || theirLast?.revoked) {
    signature.waitsFor.add("revocation");
  }
}

/** The company that a manager names. Any other name makes a new one, whoever else has used it. */
function companyFor(world, agreement, { company: label, name, by }) {
  needSession(world, by);
  if (!label) {
    const isTheirs = (company) => company.name === name && managerOf(company, by);
    skipIf(world.companies.some(isTheirs), "That is a company that they manage");
    addManager(world, newCompany(world, name), by);
  }
  const company = label ? labelled(world.companies, label) : world.companies.at(-1);
  skipIf(currentSignature(agreement, company), "Signing twice returns the first signature");
  const manager = managerOf(company, by);
  refuseIf(!manager?.agreements.includes(agreement.label), "Not its manager");
  const earlier = world.agreements.flatMap((other) => {
    const signatures = signaturesFor(company, other);
    // From an unproved signatory on, signatures count only where that one was approved.
    const first = other === agreement ? -1 : signatures.findIndex(({ wasUnproved }) => wasUnproved);
    return signatures.map((one, at) =>
      first >= 0 && at >= first ? { ...one, signatory: null } : one,
    );
  });
  return { company, manager, earlier };
}

const isItsOwn = ({ source, waitsFor }) => source === "here" && !waitsFor.has("signatory");

/** A manager can prove a domain alone, so an earlier signatory must have an address there too. */
function isAtSignatorysDomain(world, earlier, address) {
  const signatories = earlier.filter(isItsOwn).flatMap(({ signatory }) => signatory ?? []);
  const isThere = (held) => proves(held, hostOf(address));
  if (signatories.some((person) => provedAddresses(world, person).some(isThere))) return true;
  const once = Object.keys(world.holders).filter((held) =>
    signatories.some((person) => hasEverProved(world, person, held)),
  );
  skipIf(once.some(isThere), "Does an address count that a signatory no longer proves?");
  return false;
}

function hasSignedBefore(earlier, person) {
  const own = earlier.filter(({ signatory }) => signatory === person);
  if (own.some(isItsOwn)) return true;
  skipIf(own.length > 0, "Does a signature count whose signatory was never approved?");
  skipIf(
    earlier.some(({ namedInFile }) => namedInFile === person),
    "Has someone signed before whom a file names?",
  );
  return false;
}

function signAs(world, agreement, company, signatory, { by, domain, includeMe }, waitsFor = []) {
  const values = {
    source: "here",
    signatory,
    waitsFor: new Set(waitsFor),
    wasUnproved: waitsFor.length > 0,
  };
  holdIfNeeded(agreement, recordForCompany(world, agreement, company, values));
  proveWaitingDomains(world, company);
  if (domain) listAs(world, agreement, company, by, { type: "domain", value: domain });
  if (includeMe) listAs(world, agreement, company, by, { type: "user", value: by });
}

export function signForCompany(world, step) {
  const agreement = liveAgreement(world, step.agreement);
  const { company, manager, earlier } = companyFor(world, agreement, step);
  const isSignatory = hasSignedBefore(earlier, step.by);
  refuseIf(manager.isAppointed && !isSignatory, "An appointed manager cannot sign");
  refuseIf(earlier.length > 0 && !isSignatory, "Managing a list gives no right to sign");
  signAs(world, agreement, company, step.by, step);
}

/** A manager mails a request to the address `to`, and its holder signs. */
export function signOnRequest(world, step) {
  const agreement = liveAgreement(world, step.agreement);
  const { company, manager, earlier } = companyFor(world, agreement, step);
  spend(world, `requests to ${step.to}`, 10);
  spend(world, `requests from ${step.by}`, 20);
  const signatory = step.to in world.holders ? needed(proverOf(world, step.to)) : step.to;
  skipIf(world.proofs[step.to]?.isOld, "Does an old proof open a request?");

  const isSignatory = hasSignedBefore(earlier, signatory);
  const isProved =
    !isSignatory &&
    isAtProvedDomain(world, company, step.to) &&
    isAtSignatorysDomain(world, earlier, step.to);
  if (manager.isAppointed && earlier.some(isItsOwn)) {
    const isKnownAddress = step.to === signatory || step.to === homeAddress(signatory);
    skipIf(isSignatory && !isKnownAddress, "Is a signatory known by their other addresses?");
    refuseIf(!isSignatory && !isProved, "An appointed manager cannot ask just anyone");
  }
  const isTrusted =
    earlier.length === 0 || isSignatory || (isProved && !managerOf(company, signatory));
  signAs(world, agreement, company, signatory, step, isTrusted ? [] : ["signatory"]);
}

export function enterCompanyFromPaper(world, { agreement: at, company: label, name, domain }) {
  const agreement = liveAgreement(world, at);
  const isNamesake = (s) => s.company.name === name && s.source !== "here";
  skipIf(!label && agreement.corporateSignatures.some(isNamesake), "Is it the same company?");
  const company = label ? labelled(world.companies, label) : newCompany(world, name);
  skipIf(label && !hasList(company, agreement), "It has no list here");
  skipIf(currentSignature(agreement, company), "Is a second signature entered?");
  const values = { source: "paper", isApproved: true, date: DATES.thisMorning };
  recordForCompany(world, agreement, company, values);
  if (!domain) return;
  const entry = { type: "domain", value: domain };
  skipIf(
    isRefused(agreement, company, domain) || findEntry(agreement, company, entry),
    "Does entering a domain approve it?",
  );
  putOnList(agreement, company, entry, "maintainer");
}

function findSignature(world, step) {
  const agreement = liveAgreement(world, step.agreement);
  return { agreement, signature: labelled(agreement.corporateSignatures, step.signature) };
}

export function approveSignature(world, step) {
  const { agreement, signature } = findSignature(world, step);
  const isCurrent = signature === currentSignature(agreement, signature.company);
  skipIf(signature.isApproved || !isCurrent, "There is nothing to approve");
  approve(agreement, signature);
}

export function revokeCompany(world, step) {
  const { agreement, signature } = findSignature(world, step);
  skipIf(signature.revoked, "It is revoked already");
  const all = signaturesFor(signature.company, agreement);
  const isMended = all.slice(all.indexOf(signature) + 1).some((s) => s.isApproved);
  skipIf(isMended, "Does a revocation stand when a later signature was approved before it?");
  const domains = domainsOf(agreement, signature.company, "active").map(({ value }) => value);
  signature.revoked = { by: "maintainer", at: world.now, stands: true, domains };
}

export function undoCompanyRevocation(world, step) {
  const { agreement, signature } = findSignature(world, step);
  skipIf(signature.revoked?.by !== "maintainer", "No maintainer has revoked it");
  refuseIf(signature.isErased, "It was erased");
  const all = signaturesFor(signature.company, agreement);
  const isBeside = (other) => !other.revoked && other.major === signature.major;
  refuseIf(all.some(isBeside), "The company has signed again");
  skipIf(all.at(-1) !== signature, "Does that count as signing again?");
  signature.revoked = null;
}
