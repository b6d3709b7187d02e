/** Writes random stories, with the model alone. A step is `{at, act, ...arguments}`. */
import { newDice } from "./dice";
import { PEOPLE } from "./model/cast";
import { skipIfAWaitingDomainCouldBeProved } from "./model/domains";
import { newWorld, Refused, Unspecified } from "./model/world";
import { predict } from "./oracle";
import { kinds, themes } from "./steps";

const LENGTH = 45;
const TRIES = 6;

/** The world after a step, and why it is refused if it is; null if it is not to be played. */
export function advance(before, step) {
  const world = Object.assign(structuredClone(before), { now: step.at });
  try {
    kinds[step.act]?.predict?.(world, step);
    skipIfAWaitingDomainCouldBeProved(world);
    return { world };
  } catch (error) {
    if (error instanceof Refused) return { world: before, refusal: error.message };
    if (error instanceof Unspecified) return null;
    throw error;
  }
}

/** The steps that can be played, each with its outcome. */
export function rehearse(steps) {
  let world = newWorld();
  return steps.flatMap((step) => {
    const outcome = advance(world, step);
    world = outcome?.world ?? world;
    return outcome ? [{ step, ...outcome }] : [];
  });
}

export const verdictsIn = (world) => JSON.stringify(predict(world));

/** Mostly a step that changes a verdict; else any, since a false pass is a change too many. */
function chooseStep(world, dice, act, at) {
  const unchanged = dice.chance(0.7) && verdictsIn(world);
  let chosen;
  for (let tries = 0; tries < TRIES; tries++) {
    try {
      const step = { at, act, ...kinds[act].choose({ ...world, now: at }, dice) };
      const outcome = advance(world, step);
      if (outcome) chosen = { step, ...outcome };
      if (outcome && verdictsIn(outcome.world) !== unchanged) break;
    } catch (error) {
      if (!(error instanceof Unspecified)) throw error;
    }
  }
  return chosen;
}

/** `only` limits the kinds of step, apart from sign-ins, the weather and checkpoints. */
export function writeStory(seed, only) {
  const dice = newDice(seed);
  const theme = only ?? Object.values(themes)[seed % Object.keys(themes).length];
  const steps = [];
  let world = newWorld();
  const add = (act, values) => {
    const step = { at: steps.length + 1, act, ...values };
    steps.push(step);
    world = advance(world, step).world;
  };

  for (const person of PEOPLE) if (dice.chance(0.8)) add("signIn", { person });
  for (let told = 0, tries = 0; told < LENGTH && tries < LENGTH * 20; tries++) {
    const act = dice.pick(only || dice.chance(0.92) ? theme : themes.everything);
    const chosen = chooseStep(world, dice, act, steps.length + 1);
    if (!chosen) continue;
    add(act, chosen.step);
    told++;
    if (dice.chance(0.12)) add("weather", kinds.weather.choose(world, dice));
    if (dice.chance(0.15)) add("work");
    if (dice.chance(0.35)) add("checkpoint");
  }
  add("checkpoint");
  return steps;
}

export const printStory = (steps) =>
  steps.map(({ at, act, ...values }) => `${at} ${act} ${JSON.stringify(values)}`).join("\n");
