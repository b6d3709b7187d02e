/** Versions, settings and exclusions: maintainers.md. */
import { labelled, skipIf, toggle } from "./world";

export function liveAgreement(world, label) {
  const agreement = labelled(world.agreements, label);
  skipIf(agreement.isDeleted, "It is deleted");
  return agreement;
}

export const currentVersion = (agreement, kind) => agreement.versions[kind].at(-1);
export const currentMajor = (agreement, kind) => currentVersion(agreement, kind).major;
export const majorOn = (agreement, kind, date) =>
  agreement.versions[kind].findLast(({ at }) => at <= date).major;

export function publish(world, { agreement: label, kind, isMaterial }) {
  const agreement = liveAgreement(world, label);
  const { major, minor } = currentVersion(agreement, kind);
  const number = isMaterial ? { major: major + 1, minor: 0 } : { major, minor: minor + 1 };
  agreement.versions[kind].push({ ...number, text: `Terms of ${world.now}`, at: world.now });
}

export function toggleSetting(world, { agreement: label, setting }) {
  const { settings } = liveAgreement(world, label);
  settings[setting] = !settings[setting];
}

export const ownerOf = (world, { place }) => world.owners[place] ?? "acme";

export const isAcmeGroup = (exclusion) =>
  exclusion === "team staff" || exclusion === "members acme";

/** An exclusion is its type and its value: a person, a group or the start of a login. */
export function toggleExclusion(world, { agreement: label, exclusion }) {
  const agreement = liveAgreement(world, label);
  toggle(agreement.exclusions, exclusion);
  const isForeign = isAcmeGroup(exclusion) && ownerOf(world, agreement) !== "acme";
  skipIf(isForeign && agreement.exclusions.has(exclusion), "It is another account's group");
}

export function isExcluded(world, agreement, person) {
  return [...agreement.exclusions].some((exclusion) => {
    const [type, value] = exclusion.split(" ");
    if (type === "user") return value === person;
    if (type === "pattern") return world.logins[person]?.startsWith(value);
    // After a transfer, exclusions of the giver's teams and members stop applying.
    return ownerOf(world, agreement) === "acme" && world.groups[value].has(person);
  });
}

/** A team's members belong to its organisation. */
export function toggleMembership(world, { group, person }) {
  const { staff, acme } = world.groups;
  toggle(world.groups[group], person);
  if (group === "staff" && staff.has(person)) acme.add(person);
  if (!acme.has(person)) staff.delete(person);
}
