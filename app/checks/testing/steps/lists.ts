/** Approved lists, their domains, and the people on them. */
import { DOMAINS } from "../model/cast";
import * as domains from "../model/domains";
import * as lists from "../model/lists";
import { Disagreement } from "../site";
import { anyAddress, anyAgreement, anyPerson } from "./choices";

function anyList(world, dice) {
  const agreement = anyAgreement(world, dice);
  const { company } = dice.pick(agreement.corporateSignatures);
  return { agreement: agreement.label, company: company.label };
}

/** Now and then someone tries who may be no manager. */
function byManager(world, dice, list = anyList(world, dice)) {
  const { managers } = world.companies.find(({ label }) => label === list.company);
  return { ...list, by: dice.chance(0.03) ? anyPerson(dice) : dice.pick(managers).person };
}

function anyEntry(world, dice, test) {
  const agreement = anyAgreement(world, dice);
  const entries = agreement.entries.filter((entry) => entry.state !== "removed" && test(entry));
  const { company, type, value } = dice.pick(entries);
  return { agreement: agreement.label, company: company.label, type, value };
}

async function idOfEntry(site, step, type, value) {
  const entries = await site.admin("GET", `${site.listPath(step)}/rules?limit=100`);
  const isIt = (entry) => entry.value === value || entry.githubId === (site.ids.get(value) ?? NaN);
  const entry = entries.find((entry) => entry.type === type && isIt(entry));
  if (!entry) throw new Disagreement(`${step.company}'s list`, `it lacks the ${type} ${value}`);
  return entry.id;
}

const addEntry = (type, chooseValue) => ({
  choose: (world, dice) => ({ ...byManager(world, dice), value: chooseValue(dice) }),
  predict: (world, step) => lists.addEntry(world, { ...step, type }),
  play: (site, step) =>
    site.call(step.by, "POST", `${site.listPath(step)}/rules`, {
      type,
      values: [site.login(step.value)],
    }),
});

const underAgreement = (site, { agreement, company }) =>
  `${site.path(agreement)}/companies/${site.id(company)}`;

const decideDomain = (decision, predict) => ({
  choose(world, dice) {
    const { agreement, company, value } = anyEntry(world, dice, ({ type }) => type === "domain");
    return { agreement, company, domain: value };
  },
  predict,
  async play(site, step) {
    const id = await idOfEntry(site, step, "domain", step.domain);
    await site.admin("POST", `${underAgreement(site, step)}/rules/${id}/decision`, { decision });
  },
});

export const listSteps = {
  listUser: addEntry("user", anyPerson),
  listAddress: addEntry("email", anyAddress),
  listDomain: addEntry("domain", (dice) => dice.pick(DOMAINS)),
  listOrganization: addEntry("organization", (dice) => dice.pick(["guild", "club"])),
  shutOut: addEntry("shut_out", anyPerson),
  removeEntry: {
    choose: (world, dice) => byManager(world, dice, anyEntry(world, dice, Boolean)),
    predict: lists.removeEntry,
    async play(site, step) {
      const id = await idOfEntry(site, step, step.type, step.value);
      await site.call(step.by, "DELETE", `${site.listPath(step)}/rules/${id}`);
    },
  },
  approveDomain: decideDomain("approve", domains.approveDomain),
  refuseDomain: decideDomain("refuse", domains.refuseDomain),

  confirmCompany: {
    choose: (world, dice) => ({ ...anyList(world, dice), person: anyPerson(dice) }),
    predict: lists.confirmCompany,
    async play(site, step) {
      // The button appears once the product knows that they are listed.
      await site.whenSettled();
      await site.call(step.person, "POST", `${underAgreement(site, step)}/acknowledgement`);
    },
  },
  askToBeListed: {
    choose(world, dice) {
      const list = anyList(world, dice);
      const { managers } = world.companies.find(({ label }) => label === list.company);
      const present = managers.filter(({ agreements }) => agreements.includes(list.agreement));
      return { ...list, by: dice.pick(present).person, person: anyPerson(dice) };
    },
    predict: lists.askToBeListed,
    async play(site, step) {
      const asking = `${underAgreement(site, step)}/requests`;
      await site.call(step.person, "POST", asking, { kind: "listing" });
      const path = `/api/companies/${site.id(step.company)}/requests`;
      const [{ id }] = await site.call(step.by, "GET", path);
      await site.call(step.by, "POST", `${path}/${id}/decision`, { decision: "approve" });
    },
  },
};
