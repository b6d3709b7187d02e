import { ADDRESSES, DATES, PEOPLE } from "../model/cast";

export const anyPerson = (dice) => dice.pick(PEOPLE);
export const anyAddress = (dice) => dice.pick(Object.keys(ADDRESSES));

/** Most steps go to one agreement, so that they meet. */
export const anyAgreement = (world, dice) =>
  world.agreements[dice.chance(0.8) ? 0 : dice.pick([1, 1, 2])];

/** Long before the story, or between two of its steps so far. */
export const anyDate = (world, dice) =>
  dice.pick([DATES.longAgo, DATES.lastYear, dice.below(world.now) + 0.5, world.now - 0.5]);

export function realDate({ times }, date) {
  if (date === null) return "";
  if (date === DATES.longAgo) return "2021-03-04T00:00:00.000Z";
  if (date === DATES.lastYear) return "2024-05-06T00:00:00.000Z";
  return times.find(({ at }) => at > date).time.toISOString();
}

export function versionOf(site, agreement, kind) {
  const { major, minor } = site.agreement(agreement).versions[kind].at(-1);
  return `${major}.${minor}`;
}
