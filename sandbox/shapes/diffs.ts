import { structuredPatch } from "diff";
import { treeOf } from "../state/history";
import type { Commit, Repository } from "../state/model";
import { blobSha, changedPaths } from "../state/trees";
import type { World } from "../world";
import type { Shape } from "./links";
import { repositoryUrls } from "./repositories";

const FILES_IN_A_COMPARISON = 300;
/** GitHub states this limit for its pages, and none for the API. */
const PATCH_BYTES = 500_000;

/** Binary data has no patch, and no lines to count. */
function changesOf(before: string, after: string): Shape {
  if ((before + after).includes("\0")) return { additions: 0, deletions: 0, changes: 0 };
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 3 });
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldLines && oldStart},${oldLines} +${newLines && newStart},${newLines} @@`,
    ...lines,
  ]);
  const count = (sign: string): number => lines.filter((line) => line.startsWith(sign)).length;
  const [additions, deletions] = [count("+"), count("-")];
  const text = lines.join("\n");
  const patch = text !== "" && Buffer.byteLength(text) <= PATCH_BYTES ? text : undefined;
  return { additions, deletions, changes: additions + deletions, patch };
}

export function diffShapes(
  world: World,
  repository: Repository,
  from: Commit,
  to: Commit,
): Shape[] {
  const { api, html } = repositoryUrls(world, repository);
  const paths = changedPaths(treeOf(from), treeOf(to)).slice(0, FILES_IN_A_COMPARISON);
  return paths.map((filename) => {
    const [before, after] = [from, to].map((commit) => treeOf(commit).get(filename));
    const statusIfKept = before === undefined ? "added" : "modified";
    const path = encodeURI(filename);
    return {
      sha: blobSha(after ?? before ?? ""),
      filename,
      status: after === undefined ? "removed" : statusIfKept,
      blob_url: `${html}/blob/${to.sha}/${path}`,
      raw_url: `${html}/raw/${to.sha}/${path}`,
      contents_url: `${api}/contents/${path}?ref=${to.sha}`,
      ...changesOf(before ?? "", after ?? ""),
    };
  });
}
