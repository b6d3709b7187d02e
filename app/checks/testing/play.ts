import { checkpoint } from "./checkpoint";
import { newWorld } from "./model/world";
import { Declined, Disagreement, Site } from "./site";
import { kinds } from "./steps";
import { rehearse } from "./story";

async function playStep(site, { step, world, refusal }) {
  const subject = `step ${step.at}`;
  site.times.push({ at: step.at, time: new Date() });
  try {
    await (kinds[step.act]?.play ?? checkpoint)(site, step, world);
    if (refusal) throw new Disagreement(subject, `it was not refused. ${refusal}`);
  } catch (error) {
    if (!(error instanceof Declined)) throw error;
    if (!refusal) throw new Disagreement(subject, error.message);
  }
  site.needsSweep ||= site.weather.webhooks === "lost";
  site.world = world;
}

/** Plays a story on a new instance. Returns the first disagreement, with the steps up to it. */
export async function play(steps) {
  const cleanUps = [];
  const played = [];
  let site;
  try {
    site = await Site.start(newWorld(), (cleanUp) => cleanUps.unshift(cleanUp));
    for (const outcome of rehearse(steps)) {
      played.push(outcome.step);
      await playStep(site, outcome);
    }
    return null;
  } catch (error) {
    if (!site) throw error;
    return { error, steps: played };
  } finally {
    await site?.working;
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
