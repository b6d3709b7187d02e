import { ADDRESSES, GROUPS, homeAddress, OWNERS, PEOPLE } from "./cast";

/** The docs say that the product refuses this step. */
export class Refused extends Error {}

/** The step makes no sense now, or the docs do not say what it does. It is not played. */
export class Unspecified extends Error {}

export function refuseIf(condition, why) {
  if (condition) throw new Refused(why);
}

export function skipIf(condition, why) {
  if (condition) throw new Unspecified(why);
}

export function needed(thing) {
  skipIf(!thing, "What the step is about does not exist");
  return thing;
}

export const labelled = (things, label) => needed(things.find((thing) => thing.label === label));

export function toggle(set, member) {
  if (!set.delete(member)) set.add(member);
}

function newAgreement(label, place) {
  const first = () => [{ major: 1, minor: 0, text: "Terms", at: -Infinity }];
  return {
    label,
    /** A repository, `~sdks` for acme's group, or `~all` for its whole account. */
    place,
    /** The repositories that the group lists, or that `~all` leaves out. */
    listed: new Set(),
    isDeleted: false,
    versions: { individual: first(), corporate: first() },
    settings: {
      exemptBots: true,
      allowAiAuthors: false,
      companiesNeedApproval: false,
      employeesAcknowledge: false,
      employeesSignIndividually: false,
    },
    exclusions: new Set(),
    signatures: [],
    /** Withdrawals and erasures: `{person, addresses, at}`. */
    departures: [],
    corporateSignatures: [],
    entries: [],
    confirmations: [],
    refusedDomains: [],
    /** Each row that an import has read, with whom it stood for and whether it was stored. */
    rowsRead: new Map(),
  };
}

/** All that is true in a story, as plain data. Whatever a step makes is labelled with its time. */
export function newWorld() {
  return {
    now: 0,
    logins: Object.fromEntries(PEOPLE.map((person) => [person, `${person}-dev`])),
    groups: Object.fromEntries(Object.entries(GROUPS).map(([name, all]) => [name, new Set(all)])),
    /** Who has each address on GitHub. */
    holders: { ...ADDRESSES, ...Object.fromEntries(PEOPLE.map((p) => [homeAddress(p), p])) },
    /** Who showed each address when they last signed in: `{person, isOld}`. */
    proofs: {},
    everProved: new Set(),
    signedIn: new Set(),
    agreements: [
      newAgreement("own", "widget"),
      newAgreement("wide", "~all"),
      newAgreement("group", "~sdks"),
    ],
    owners: { ...OWNERS },
    privateRepositories: new Set(),
    companies: [],
    pulls: [],
    overrides: [],
    files: [],
    spent: {},
  };
}

/** Keeps a story within the rates of settings.md. */
export function spend(world, allowance, limit) {
  world.spent[allowance] = (world.spent[allowance] ?? 0) + 1;
  skipIf(world.spent[allowance] > limit, "A rate limit is near");
}
