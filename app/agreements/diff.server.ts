import { diffArrays, type ArrayChange } from "diff";
import type { DiffPart, TextDiff } from "./diff-view";

/** Comparing is quadratic at worst. Past this many comparisons, passages show as replaced whole. */
const LINE_COMPARISONS = 500_000;
const WORD_COMPARISONS = 1_000_000;
/** Below this share of common text, a passage was rewritten, and its common words only distract. */
const LEAST_IN_COMMON = 0.25;
const CONTEXT_LINES = 2;

const linePattern = /[^\n]*\n|[^\n]+/g;
// Chinese and Japanese put no spaces between words, so they are compared by the character.
const wordPattern =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}])+|\s+|./gsu;

type Run = { kept: string } | { removed: string; added: string };

/** Work is counted instead of timed, so that a busy server shows the same difference. */
type Budget = { comparisons: number };

class OverBudget extends Error {}

function diffWithin(
  before: string[],
  after: string[],
  budget: Budget,
): ArrayChange<string>[] | null {
  function comparator(left: string, right: string): boolean {
    if (--budget.comparisons < 0) throw new OverBudget();
    return left === right;
  }
  try {
    return diffArrays(before, after, { comparator });
  } catch (error) {
    if (error instanceof OverBudget) return null;
    throw error;
  }
}

/** Alternating kept and changed runs. Mere white space between two changes joins them. */
function compare(before: string, after: string, pattern: RegExp, budget: Budget): Run[] {
  const changes = diffWithin(before.match(pattern) ?? [], after.match(pattern) ?? [], budget);
  if (!changes) return [{ removed: before, added: after }];
  const runs: Run[] = [];
  for (const [index, { added, removed, value }] of changes.entries()) {
    const text = value.join("");
    const isGap = index > 0 && index < changes.length - 1 && text.trim() === "";
    if (!added && !removed && !isGap) {
      runs.push({ kept: text });
      continue;
    }
    let run = runs.at(-1);
    if (!run || "kept" in run) runs.push((run = { removed: "", added: "" }));
    if (!added) run.removed += text;
    if (!removed) run.added += text;
  }
  return runs;
}

function toParts(run: Run): DiffPart[] {
  if ("kept" in run) return [{ change: "kept", text: run.kept }];
  const parts: DiffPart[] = [
    { change: "removed", text: run.removed },
    { change: "added", text: run.added },
  ];
  return parts.filter(({ text }) => text !== "");
}

/** Every character of both texts, each marked as kept, added or removed. */
export function compareWords(before: string, after: string): DiffPart[] {
  const passages = compare(before, after, linePattern, { comparisons: LINE_COMPARISONS });
  const budget = { comparisons: WORD_COMPARISONS };
  return passages.flatMap((passage) => {
    if ("kept" in passage || !passage.removed || !passage.added) return toParts(passage);
    const words = compare(passage.removed, passage.added, wordPattern, budget);
    const common = words.reduce((sum, run) => sum + ("kept" in run ? run.kept.length : 0), 0);
    const shorter = Math.min(passage.removed.length, passage.added.length);
    return common < shorter * LEAST_IN_COMMON ? toParts(passage) : words.flatMap(toParts);
  });
}

/** The changes, word by word, with a few lines around each. Empty when the texts are the same. */
export function diffTexts(before: string, after: string): TextDiff {
  if (before === after) return [];
  const all = compareWords(before, after);
  const diff: TextDiff = [];
  const show = (part: DiffPart): void => {
    const last = diff.at(-1);
    if (part.text === "") return;
    if (last && "parts" in last) last.parts.push(part);
    else diff.push({ parts: [part] });
  };
  for (const [index, part] of all.entries()) {
    const lines = part.change === "kept" ? (part.text.match(linePattern) ?? []) : [];
    const head = index === 0 ? 0 : CONTEXT_LINES;
    const tail = index === all.length - 1 ? 0 : CONTEXT_LINES;
    const skipped = lines.length - head - tail;
    if (skipped <= CONTEXT_LINES) {
      show(part);
      continue;
    }
    show({ change: "kept", text: lines.slice(0, head).join("") });
    diff.push({ lines: skipped });
    show({
      change: "kept",
      text: lines
        .slice(lines.length - tail)
        .join("")
        .replace(/^\n/, ""),
    });
  }
  return diff;
}
