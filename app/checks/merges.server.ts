import { claimsToBeByServer, type Commit, type GitIdentity } from "~/github/commits.server";
import { fetchDiff, type Diff, type FileDiff } from "~/github/diffs.server";
import { canPush } from "~/github/people.server";
import type { PullRequest } from "~/github/pull-requests.server";
import { leaveReserve } from "~/github/quota.server";
import type { RepositoryRef } from "~/github/types";
import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";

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
function judgeMerge(before: Diff, after: Diff): MergeContent {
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

/*
 * "Update branch" makes whoever pressed it the author of a merge that holds nothing of theirs. The
 * conflict editor makes the same kind of commit from whatever they typed. Only the diff tells which.
 */

/** By commit. A commit never changes, so each is compared once. */
export type MergeContents = Record<string, MergeContent>;

export type MergeFindings = {
  /** The merges whose authors do not count. */
  exempt: Set<string>;
  contents: MergeContents;
  hasUncompared: boolean;
};

type Content = Pick<PullRequest, "opener" | "commits">;
type Merge = Commit & { merge: NonNullable<Commit["merge"]> };

/** A stranger can make any number of merges, so one reading pays for only so many. */
const MERGES_COMPARED = 20;
const AUTHORS_ASKED = 10;

const keyOf = ({ account, email }: GitIdentity): string => `${account?.id} ${email}`;

/** Newest first, and without the merges of those who have to be covered anyway. */
function listDecisive(config: Config, { opener, commits }: Content): Merge[] {
  const isGitHubsMerge = (commit: Commit): commit is Merge =>
    commit.merge !== null && (commit.signedByGitHub || claimsToBeByServer(config, commit));
  const authors = new Set(
    commits.filter((commit) => !isGitHubsMerge(commit)).map(({ author }) => keyOf(author)),
  );
  const counts = (author: GitIdentity): boolean =>
    authors.has(keyOf(author)) || (opener !== null && author.account?.id === opener.id);
  return commits
    .filter(isGitHubsMerge)
    .filter(({ author }) => !counts(author))
    .reverse();
}

/** Null if GitHub gave no answer. */
async function compare(
  services: Services,
  repository: RepositoryRef,
  { sha, merge: { ours, theirs: base } }: Merge,
  isLastResort: boolean,
): Promise<MergeContent | null> {
  const before = await fetchDiff(services, repository, { base, head: ours }, isLastResort);
  if (!before) return null;
  const after = await fetchDiff(services, repository, { base, head: sha }, isLastResort);
  return after && judgeMerge(before, after);
}

/** Where the diff does not tell, only those who could push to the repository anyway are believed. */
async function keepTrusted(
  services: Services,
  repository: RepositoryRef,
  merges: Commit[],
): Promise<Commit[]> {
  const answers = new Map<number, boolean>();
  for (const { account } of merges.map(({ author }) => author)) {
    if (!account || answers.has(account.id) || answers.size === AUTHORS_ASKED) continue;
    answers.set(account.id, await canPush(services, repository, account));
  }
  return merges.filter(({ author: { account } }) => account && answers.get(account.id));
}

export async function examineMerges(
  services: Services,
  repository: RepositoryRef,
  pullRequest: Content,
  known: MergeContents,
  isLastResort: boolean,
): Promise<MergeFindings> {
  const merges = listDecisive(services.config, pullRequest);
  const contents: MergeContents = {};
  for (const { sha } of merges) if (known[sha]) contents[sha] = known[sha];
  const pending = merges.filter(({ sha }) => !contents[sha]);
  if (pending.length > 1) {
    await leaveReserve(services, repository.installationId, "longPullRequest");
  }
  for (const merge of pending.slice(0, MERGES_COMPARED)) {
    const content = await compare(services, repository, merge, isLastResort);
    // The others span much the same changes, and each failure can be a long wait.
    if (!content) break;
    contents[merge.sha] = content;
  }

  const found = (content: MergeContent): Merge[] =>
    merges.filter(({ sha }) => (contents[sha] ?? "unknown") === content);
  // Without GitHub's signature, anyone could have named a maintainer as the author.
  const signed = found("unknown").filter(({ signedByGitHub }) => signedByGitHub);
  const trusted = await keepTrusted(services, repository, signed);
  return {
    exempt: new Set([...found("clean"), ...trusted].map(({ sha }) => sha)),
    contents,
    hasUncompared: pending.some(({ sha }) => !contents[sha]),
  };
}
