import type { Services } from "~/platform/context";
import { isHttpFailure, isOutage } from "./failures.server";
import { repositoryPath, type RepositoryRef } from "./types";

export type FileDiff = {
  path: string;
  /** The id of the file's new content. */
  blobSha: string | null;
  /** Null where GitHub shows none, as for binary data or a very large change. */
  lines: { added: string[]; removed: string[] } | null;
};

export type Diff = { files: FileDiff[]; isWhole: boolean };

type DiffEntry = {
  filename: string;
  sha: string | null;
  status: string;
  changes: number;
  patch?: string;
};

/** GitHub lists no more, and does not say whether there were more. */
const LISTED_FILES = 300;

function toFileDiff({ filename, sha, status, changes, patch }: DiffEntry): FileDiff {
  const addsNothing = status === "removed" || (status === "renamed" && changes === 0);
  const marked = (sign: string): string[] =>
    (patch ?? "").split("\n").flatMap((line) => (line.startsWith(sign) ? line.slice(1) : []));
  return {
    path: filename,
    blobSha: status === "removed" ? null : sha,
    lines: patch || addsNothing ? { added: marked("+"), removed: marked("-") } : null,
  };
}

/** What `head` has changed since it parted from `base`. Null if GitHub declines or keeps failing. */
export async function fetchDiff(
  { github }: Services,
  repository: RepositoryRef,
  { base, head }: { base: string; head: string },
  isLastResort: boolean,
): Promise<Diff | null> {
  const path = `${repositoryPath(repository)}/compare/${base}...${head}`;
  try {
    // The page's size limits only the commits; the first page has all the files.
    const reply = await github
      .asInstallation(repository.installationId)
      .request(`GET ${path}`, { per_page: 1 });
    const { files } = reply.data as { files?: DiffEntry[] };
    return files ? { files: files.map(toFileDiff), isWhole: files.length < LISTED_FILES } : null;
  } catch (error) {
    if (isHttpFailure(error, 404, 422) || (isLastResort && isOutage(error))) return null;
    throw error;
  }
}
