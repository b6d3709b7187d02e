import fc from "fast-check";
import { expect, test } from "vitest";
import { findLeaks } from "./crawl";
import { steps } from "./steps";
import { Story } from "./story";

const seed = Number(process.env.SECRECY_SEED ?? 1);
const numRuns = Number(process.env.SECRECY_RUNS ?? 3);
/** Shrinking replays whole instances for minutes, so it has to be asked for. */
const shrinks = Boolean(process.env.SECRECY_SHRINK);

test(
  "whatever an organisation's people do, outsiders see none of its private names, addresses or text",
  { timeout: (numRuns + (shrinks ? 100 : 0)) * 120_000 },
  async () => {
    const keepsSecrets = fc.asyncProperty(steps, async (script) => {
      const cleanUps = [];
      try {
        const story = await Story.begin((cleanUp) => cleanUps.unshift(cleanUp));
        await story.play(script);
        const { leaks, answered } = await findLeaks(story);
        expect(leaks, leaks.slice(0, 20).join("\n")).toHaveLength(0);
        // A crawler that is refused everywhere would find nothing either.
        expect(answered).toBeGreaterThan(20);
      } finally {
        for (const cleanUp of cleanUps) await cleanUp();
      }
    });
    await fc.assert(keepsSecrets, { seed, numRuns, endOnFailure: !shrinks, unbiased: true });
  },
);
