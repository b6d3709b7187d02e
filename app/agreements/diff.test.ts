import fc from "fast-check";
import { expect, test } from "vitest";
import { compareWords, diffTexts } from "./diff.server";

const changes = (before, after) =>
  compareWords(before, after)
    .filter(({ change }) => change !== "kept")
    .map(({ change, text }) => (change === "added" ? "+" : "-") + text);

const without = (parts, left) =>
  parts
    .filter(({ change }) => change !== left)
    .map(({ text }) => text)
    .join("");

test.each([
  [
    "You grant a revocable licence.",
    "You grant a perpetual licence.",
    ["-revocable", "+perpetual"],
  ],
  ["It is for one year only.", "It is for all time only.", ["-one year", "+all time"]],
  ["Вы даёте простую лицензию.", "Вы даёте полную лицензию.", ["-простую", "+полную"]],
  ["您授予项目版权许可。", "您授予项目专利许可。", ["-版权", "+专利"]],
  ["One.\n\nThree.\n", "One.\n\nTwo.\n\nThree.\n", ["+Two.\n\n"]],
])("marks whole words: %j", (before, after, expected) => {
  expect(changes(before, after)).toEqual(expected);
});

test("both texts can be read back from any comparison", () => {
  const text = fc
    .array(fc.constantFrom("you", "grant", " ", " ", "\n", "\n\n", ".", "权", "😀", "é"), {
      maxLength: 60,
      size: "max",
    })
    .map((tokens) => tokens.join(""));
  fc.assert(
    fc.property(text, text, (before, after) => {
      const parts = compareWords(before, after);
      expect([without(parts, "added"), without(parts, "removed")]).toEqual([before, after]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("unchanged stretches are counted instead of shown", () => {
  const before = Array.from({ length: 100 }, (_, line) => `Clause ${line} holds.\n`).join("");
  const diff = diffTexts(before, before.replace("Clause 50 holds", "Clause 50 lapses"));
  expect(diff).toMatchObject([{ lines: 48 }, { parts: expect.any(Array) }, { lines: 47 }]);
  expect(diffTexts(before, before)).toEqual([]);
});

test("two unrelated texts of the largest size show as replaced whole", () => {
  const [before, after] = ["a", "b"].map((letter) =>
    Array.from({ length: 28_000 }, (_, index) => `${letter}${index}`).join("\n"),
  );
  expect(changes(before, after)).toEqual([`-${before}`, `+${after}`]);
});
