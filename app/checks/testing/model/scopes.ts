/** What governs a repository, and what changes that: maintainers.md. */
import { isAcmeGroup, liveAgreement, ownerOf } from "./agreements";
import { labelled, skipIf, toggle } from "./world";

/** A repository follows its own agreement, else its group's, else its account's. */
export function governing(world, repository) {
  const at = (place) => world.agreements.find((a) => a.place === place && !a.isDeleted);
  const [own, group, all] = [repository, "~sdks", "~all"].map(at);
  if (own || world.owners[repository] !== "acme") return own;
  if (group?.listed.has(repository)) return group;
  return all?.listed.has(repository) ? undefined : all;
}

export function toggleListed(world, { agreement: label, repository }) {
  skipIf(world.owners[repository] !== "acme", "It is another account's");
  toggle(liveAgreement(world, label).listed, repository);
}

export function deleteOrRestore(world, { agreement: label }) {
  const agreement = labelled(world.agreements, label);
  agreement.isDeleted = !agreement.isDeleted;
}

function leaving(world) {
  const agreement = liveAgreement(world, "own");
  const comesBack = ownerOf(world, agreement) !== "acme";
  skipIf(comesBack && [...agreement.exclusions].some(isAcmeGroup), "Do they apply again?");
  return agreement;
}

/** Gives the repository's own agreement to the other account, with all its records. */
export function transfer(world) {
  skipIf(world.owners.widget === world.owners.tool, "Both repositories are one account's");
  const agreement = leaving(world);
  agreement.place = agreement.place === "tool" ? "widget" : "tool";
}

/** A repository's own agreement moves with it. A group's or an account's stays behind. */
export function moveRepository(world) {
  leaving(world);
  const isListed = world.agreements.some(({ listed }) => listed.has("widget"));
  skipIf(isListed, "Is it listed again when it comes back?");
  world.owners.widget = world.owners.widget === "acme" ? "beta" : "acme";
}

export function togglePrivate(world, { repository }) {
  toggle(world.privateRepositories, repository);
}
