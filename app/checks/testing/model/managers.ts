/** "Add or remove a CLA manager" and "Appoint a manager" in companies.md. */
import { liveAgreement } from "./agreements";
import { needSession } from "./people";
import { labelled, needed, refuseIf, skipIf, spend } from "./world";

export const managerOf = (company, person) => company.managers.find((m) => m.person === person);

export const managersUnder = (company, agreement) =>
  company.managers.filter((manager) => manager.agreements.includes(agreement.label));

export const signaturesFor = (company, ...agreements) =>
  agreements.flatMap((a) => a.corporateSignatures).filter((s) => s.company === company);

export const hasList = (company, agreement) => signaturesFor(company, agreement).length > 0;

export function newCompany(world, name, label = `${name} ${world.now}`) {
  world.companies.push({ label, name, managers: [] });
  return world.companies.at(-1);
}

export function addManager(world, company, person, { isAppointed = false, only } = {}) {
  const agreements = only ? [only.label] : world.agreements.map(({ label }) => label);
  company.managers.push({ person, isAppointed, agreements });
}

/** A company's list under an agreement, as one of its managers reaches it. */
export function managedList(world, { agreement: agreementLabel, company: label, by }) {
  const agreement = liveAgreement(world, agreementLabel);
  const company = labelled(world.companies, label);
  skipIf(!hasList(company, agreement), "It has no list here");
  needSession(world, by);
  refuseIf(!managersUnder(company, agreement).some((m) => m.person === by), "Not its manager");
  return { agreement, company };
}

function invite(world, company, person) {
  needSession(world, person);
  skipIf(managerOf(company, person), "They manage it already");
  spend(world, `invitations to ${person}`, 10);
}

function managerOfAll(world, company, person) {
  const manager = needed(managerOf(company, person));
  skipIf(manager.agreements.length < world.agreements.length, "What may a list's manager do?");
  return manager;
}

/** Whoever an appointed manager invites has only the maintainer's word behind them too. */
export function inviteManager(world, { company: label, by, person }) {
  const company = labelled(world.companies, label);
  const { isAppointed } = managerOfAll(world, company, by);
  invite(world, company, person);
  addManager(world, company, person, { isAppointed });
}

export function removeManager(world, { company: label, by, person }) {
  const company = labelled(world.companies, label);
  const [remover, removed] = [by, person].map((p) => managerOfAll(world, company, p));
  refuseIf(company.managers.length === 1, "The last manager stays");
  skipIf(remover.isAppointed && !removed.isAppointed, "May they remove the company's own?");
  company.managers = company.managers.filter((manager) => manager !== removed);
}

/** The person takes the place of those who manage this agreement's list. */
export function appointManager(world, { agreement: agreementLabel, company: label, person }) {
  const agreement = liveAgreement(world, agreementLabel);
  const company = labelled(world.companies, label);
  skipIf(!hasList(company, agreement), "It has no list here");
  invite(world, company, person);
  const hasOtherList = world.agreements.some((a) => a !== agreement && hasList(company, a));
  const only = hasOtherList || company.managers.length > 0 ? agreement : undefined;
  for (const manager of company.managers) {
    manager.agreements = manager.agreements.filter((label) => label !== agreement.label);
  }
  addManager(world, company, person, { isAppointed: true, only });
}
