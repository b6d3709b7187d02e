/** Companies' signatures and managers. */
import { COMPANY_NAMES, COUNSEL, DOMAINS, homeAddress } from "../model/cast";
import * as corporate from "../model/corporate";
import { proveWaitingDomains } from "../model/domains";
import * as managers from "../model/managers";
import { proverOf } from "../model/people";
import { labelled } from "../model/world";
import { anyAddress, anyAgreement, anyPerson, versionOf } from "./choices";
import { anySignature, noteSignature, onSignature } from "./signatures";

const anyList = (dice) => ({
  domain: dice.maybe(0.6, dice.pick(DOMAINS)),
  includeMe: dice.maybe(0.4, true),
});

const aNewCompany = (world, dice) => ({
  agreement: anyAgreement(world, dice).label,
  name: dice.pick(COMPANY_NAMES),
  by: anyPerson(dice),
  ...anyList(dice),
});

/** A manager who passes `test`, of any company. */
const aManager = (test) => (world, dice) => {
  const { company, person } = dice.pick(
    world.companies.flatMap((company) =>
      company.managers
        .filter((manager) => test(manager, managers.signaturesFor(company, ...world.agreements)))
        .map(({ person }) => ({ company, person })),
    ),
  );
  return { agreement: dice.pick(world.agreements).label, company: company.label, by: person };
};

const hasSigned = ({ person }, signatures) => signatures.some((s) => s.signatory === person);
const isOwn = ({ isAppointed }) => !isAppointed;

function companyOf(site, { company, name, domain }) {
  return {
    id: company && site.id(company),
    name: name ?? labelled(site.world.companies, company).name,
    domains: domain && [domain],
    title: "Director",
    signatoryName: "Sample Signatory",
  };
}

async function noteNewestManager(site, company, person) {
  const all = await site.call(person, "GET", `/api/companies/${site.id(company)}/managers`);
  site.ids.set(`${company} ${person}`, Math.max(...all.map(({ id }) => id)));
}

async function noteSigned(site, { at, name, by }, signature) {
  noteSignature(site, `signature ${at}`, signature);
  if (!name) return;
  const [label, { id }] = [`${name} ${at}`, signature.company];
  site.ids.set(label, id);
  if (by) await noteNewestManager(site, label, by);
}

const signing = (site, step, rest) => ({
  version: versionOf(site, step.agreement, "corporate"),
  agree: true,
  company: { ...companyOf(site, step), ...rest },
});

const signDirectly = (choose) => ({
  choose,
  predict: corporate.signForCompany,
  async play(site, step) {
    const path = `${site.path(step.agreement)}/signatures`;
    const body = signing(site, step, { includeMe: step.includeMe });
    await noteSigned(site, step, await site.call(step.by, "POST", path, body));
  },
});

async function signInByMail(site, address) {
  await site.app.work();
  const mail = (await site.github.mail()).findLast(({ to }) => String(to).includes(address));
  const visitor = await site.app.anonymous();
  await visitor.submit(/\/auth\/link\/[\w-]+/.exec(mail.text)[0]);
  site.visitors.set(address, visitor);
}

const signOnRequest = (choose) => ({
  choose: (world, dice) => ({
    ...choose(world, dice),
    to: dice.pick([...COUNSEL, anyAddress(dice), homeAddress(anyPerson(dice))]),
  }),
  predict: corporate.signOnRequest,
  async play(site, step) {
    const { agreement, by, to, includeMe } = step;
    const { id } = await site.call(by, "POST", `${site.path(agreement)}/signatory-requests`, {
      company: { ...companyOf(site, step), includeMe },
      email: to,
    });
    const signatory = proverOf(site.world, to) ?? to;
    if (!site.visitors.has(signatory)) await signInByMail(site, to);
    const path = `/api/signatory-requests/${id}/signature`;
    await noteSigned(site, step, await site.call(signatory, "POST", path, signing(site, step)));
  },
});

const withTheirAddresses = (join) => (world, step) => {
  join(world, step);
  proveWaitingDomains(world, labelled(world.companies, step.company));
};

async function acceptInvitation(site, { company, person }) {
  const [{ id }] = (await site.call(person, "GET", "/api/account/companies")).invitations;
  await site.call(person, "POST", `/api/manager-invitations/${id}/accept`);
  await noteNewestManager(site, company, person);
}

function twoPeople(world, dice) {
  const { company, by } = aManager(() => true)(world, dice);
  return { company, by, person: anyPerson(dice) };
}

export const companySteps = {
  foundCompany: signDirectly(aNewCompany),
  foundCompanyByMail: signOnRequest(aNewCompany),
  signAsSignatory: signDirectly(aManager((m, all) => isOwn(m) && hasSigned(m, all))),
  signAsOtherManager: signDirectly(aManager((m, all) => isOwn(m) && !hasSigned(m, all))),
  signAsAppointed: signDirectly(aManager((m) => !isOwn(m))),
  askToSign: signOnRequest(aManager(isOwn)),
  askAsAppointed: signOnRequest(aManager((m) => !isOwn(m))),

  paperForCompany: {
    choose: (world, dice) => ({
      agreement: anyAgreement(world, dice).label,
      ...(dice.chance(0.5)
        ? { name: dice.pick(COMPANY_NAMES) }
        : { company: dice.pick(world.companies).label }),
      domain: anyList(dice).domain,
    }),
    predict: corporate.enterCompanyFromPaper,
    async play(site, step) {
      const signedOn = site.times[0].time.toISOString().slice(0, 10);
      const paper = { company: companyOf(site, step), signedOn };
      const path = `${site.path(step.agreement)}/signatures/paper`;
      await noteSigned(site, step, await site.admin("POST", path, paper));
    },
  },
  approveCompany: {
    choose: anySignature("corporateSignatures"),
    predict: corporate.approveSignature,
    play: onSignature("POST", "/approve"),
  },
  revokeCompany: {
    choose: anySignature("corporateSignatures"),
    predict: corporate.revokeCompany,
    play: onSignature("DELETE"),
  },
  undoCompanyRevocation: {
    choose: anySignature("corporateSignatures"),
    predict: corporate.undoCompanyRevocation,
    play: onSignature("POST", "/reinstate"),
  },

  inviteManager: {
    choose: twoPeople,
    predict: withTheirAddresses(managers.inviteManager),
    async play(site, step) {
      const path = `/api/companies/${site.id(step.company)}/managers`;
      await site.call(step.by, "POST", path, { person: site.login(step.person) });
      await acceptInvitation(site, step);
    },
  },
  removeManager: {
    choose: twoPeople,
    predict: managers.removeManager,
    play(site, { company, by, person }) {
      const id = site.id(`${company} ${person}`);
      return site.call(by, "DELETE", `/api/companies/${site.id(company)}/managers/${id}`);
    },
  },
  appointManager: {
    choose: (world, dice) => ({
      agreement: anyAgreement(world, dice).label,
      company: dice.pick(world.companies).label,
      person: anyPerson(dice),
    }),
    predict: withTheirAddresses(managers.appointManager),
    async play(site, step) {
      const path = `${site.path(step.agreement)}/companies/${site.id(step.company)}/managers`;
      await site.admin("POST", path, { person: site.login(step.person), replace: true });
      await acceptInvitation(site, step);
    },
  },
};
