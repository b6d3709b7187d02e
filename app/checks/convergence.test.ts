import { test } from "vitest";
import { play } from "./testing/play";
import { shrink } from "./testing/shrink";
import { printStory, writeStory } from "./testing/story";

const { STORY_SEED = 0, STORY_RUNS = 6, STORY_STEPS, STORY_SHRINK_SECONDS = 60 } = process.env;
const seeds = Array.from({ length: Number(STORY_RUNS) }, (_, index) => Number(STORY_SEED) + index);
const shrinkingMs = STORY_SHRINK_SECONDS * 1000;

test.for(seeds)(
  "in story %i, every check and everyone's coverage is the oracle's",
  { timeout: 240_000 + shrinkingMs },
  async (seed) => {
    const failure = await play(writeStory(seed, STORY_STEPS?.split(",")));
    if (!failure) return;
    const { error, steps } = await shrink(failure, Date.now() + shrinkingMs);
    throw new Error(`${error.message}\n\n${printStory(steps)}\n`, { cause: error });
  },
);
