import type { Diff, FileDiff } from "~/github/diffs.server";

/** Whether a merge holds a line that neither of its parents gave it. */
export type MergeContent = "clean" | "typed" | "unknown";

function withoutSharedFiles(files: FileDiff[], others: FileDiff[]): FileDiff[] {
  const shared = new Set(others.map(({ blobSha }) => blobSha));
  return files.filter(({ blobSha }) => blobSha === null || !shared.has(blobSha));
}

/**
 * Compares a branch's changes `before` a merge with its changes `after` it, both against the branch
 * that was merged in. Git's own merge adds no line more often than the branch did. Lines are counted
 * rather than placed, and across files, so that neither a diff's alignment nor a rename matters.
 */
export function judgeMerge(before: Diff, after: Diff): MergeContent {
  if (!before.isWhole || !after.isWhole) return "unknown";
  const own = withoutSharedFiles(before.files, after.files);
  const merged = withoutSharedFiles(after.files, before.files);
  const hidden = new Set([...own, ...merged].flatMap(({ path, lines }) => (lines ? [] : path)));

  const surplus = new Map<string, number>();
  function count(files: FileDiff[], kind: "added" | "removed", step: number): void {
    const shown = files.filter(({ path }) => !hidden.has(path));
    for (const line of shown.flatMap(({ lines }) => lines?.[kind] ?? [])) {
      // Indentation and line ends are nobody's work, and an editor can change them unasked.
      const text = line.trim();
      if (text !== "") surplus.set(text, (surplus.get(text) ?? 0) + step);
    }
  }
  count(merged, "added", 1);
  count(merged, "removed", -1);
  count(own, "added", -1);
  if ([...surplus.values()].some((times) => times > 0)) return "typed";
  return merged.some(({ path }) => hidden.has(path)) ? "unknown" : "clean";
}
