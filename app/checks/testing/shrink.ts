import { predict } from "./oracle";
import { play } from "./play";
import { rehearse } from "./story";

/** What the model expects of the failure's subject at the end of a story. */
function expectationOf(outcomes, subject) {
  const { step, world, refusal } = outcomes.at(-1) ?? {};
  if (!step) return undefined;
  const { checks, people } = predict(world);
  return JSON.stringify([
    step.at,
    refusal,
    checks.find(({ pull }) => pull === subject)?.passes,
    people.find(({ person, agreement }) => `${person} under ${agreement}` === subject)?.reasons,
  ]);
}

/**
 * Drops steps for as long as the same thing goes wrong, or until `deadline`. Each try costs an
 * instance, so a shorter story is played only if the model still expects the same of it.
 */
export async function shrink(failure, deadline) {
  const { subject } = failure.error;
  const expected = expectationOf(rehearse(failure.steps), subject);
  const tried = new Set();
  let best = failure;

  async function tryWithout(isDropped) {
    const last = best.steps.at(-1);
    const outcomes = rehearse(best.steps.filter((s, index) => s === last || !isDropped(s, index)));
    const steps = outcomes.map(({ step }) => step);
    const key = steps.map(({ at }) => at).join();
    if (steps.length === best.steps.length || tried.has(key) || Date.now() > deadline) return false;
    tried.add(key);
    if (expectationOf(outcomes, subject) !== expected) return false;
    const again = await play(steps);
    if (!again || again.error.subject !== subject) return false;
    best = again;
    return true;
  }

  await tryWithout(({ act }) => act === "checkpoint");
  for (const act of new Set(["weather", "work", ...best.steps.map((step) => step.act)])) {
    await tryWithout((step) => step.act === act);
  }
  for (const size of [4, 1, 1]) {
    for (let end = best.steps.length - 1; end > 0; end -= size) {
      await tryWithout((_, index) => index >= end - size && index < end);
    }
  }
  return best;
}
