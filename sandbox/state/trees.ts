import { createHash } from "node:crypto";
import { diffArrays } from "diff";
import type { Tree } from "./model";

/** The lines from `start` up to `end` of the original are replaced by `lines`. */
interface Edit {
  start: number;
  end: number;
  lines: string[];
}

export function blobSha(content: string): string {
  const header = `blob ${Buffer.byteLength(content)}\0`;
  return createHash("sha1")
    .update(header + content)
    .digest("hex");
}

/** Null deletes a file. */
export function withFiles(tree: Tree, files: Iterable<[string, string | null]>): Tree {
  const changed = new Map(tree);
  for (const [path, content] of files) {
    if (content === null) changed.delete(path);
    else changed.set(path, content);
  }
  return changed;
}

export function changedPaths(before: Tree, after: Tree): string[] {
  const paths = new Set([...before.keys(), ...after.keys()]);
  return [...paths].filter((path) => before.get(path) !== after.get(path)).sort();
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function editsOf(original: string[], changed: string[]): Edit[] {
  const edits: Edit[] = [];
  let position = 0;
  for (const { added, removed, value } of diffArrays(original, changed)) {
    const start = position;
    if (!added) position += value.length;
    if (!added && !removed) continue;
    if (edits.at(-1)?.end !== start) edits.push({ start, end: start, lines: [] });
    Object.assign(edits.at(-1)!, added ? { lines: value } : { end: position });
  }
  return edits;
}

/** Null for a conflict: as in git, binary data, or different edits of the same or of adjacent lines. */
function mergeText(original: string, ours: string, theirs: string): string | null {
  if ((original + ours + theirs).includes("\0")) return null;
  const lines = linesOf(original);
  const all = [ours, theirs].flatMap((side) => editsOf(lines, linesOf(side)));
  const distinct = new Map(all.map((edit) => [JSON.stringify(edit), edit]));
  let merged = "";
  let position: number | undefined;
  for (const edit of [...distinct.values()].sort((a, b) => a.start - b.start)) {
    if (position !== undefined && edit.start <= position) return null;
    merged += [...lines.slice(position, edit.start), ...edit.lines].join("");
    position = edit.end;
  }
  return merged + lines.slice(position).join("");
}

/** A three-way merge. A file in conflict stays as in `ours`. */
export function mergeTrees(
  base: Tree,
  ours: Tree,
  theirs: Tree,
): { tree: Tree; conflicts: string[] } {
  const files = new Map<string, string | null>();
  const conflicts: string[] = [];
  for (const path of changedPaths(base, theirs)) {
    const [original, our, their] = [base, ours, theirs].map((tree) => tree.get(path));
    if (our === original || our === their) {
      files.set(path, their ?? null);
      continue;
    }
    const isDeleted = our === undefined || their === undefined;
    const merged = isDeleted ? null : mergeText(original ?? "", our, their);
    if (merged === null) conflicts.push(path);
    else files.set(path, merged);
  }
  return { tree: withFiles(ours, files), conflicts };
}
