import { seededRandom } from "../../../sandbox/random";
import { needed } from "./model/world";

/** Random choices that repeat for the same seed. */
export function newDice(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const chance = (share) => random() < share;
  return {
    below,
    chance,
    /** With nothing to pick from, the step cannot be chosen. */
    pick: (things) => needed(things.length > 0) && things[below(things.length)],
    maybe: (share, thing) => (chance(share) ? thing : undefined),
    some: (most, make) => Array.from({ length: 1 + below(most) }, make),
  };
}
