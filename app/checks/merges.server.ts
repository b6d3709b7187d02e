import type { Commit, GitIdentity } from "~/github/commits.server";
import { fetchDiff } from "~/github/diffs.server";
import { canPush } from "~/github/people.server";
import type { PullRequest } from "~/github/pull-requests.server";
import { leaveReserve } from "~/github/quota.server";
import type { RepositoryRef } from "~/github/types";
import type { Services } from "~/platform/context";
import { judgeMerge, type MergeContent } from "./merge-content";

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

function isGitHubsMerge(commit: Commit): commit is Merge {
  return commit.signedByGitHub && commit.merge !== null;
}

const keyOf = ({ account, email }: GitIdentity): string => `${account?.id} ${email}`;

/** Newest first, and without the merges of those who have to be covered anyway. */
function listDecisive({ opener, commits }: Content): Merge[] {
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
  const merges = listDecisive(pullRequest);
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
  const trusted = await keepTrusted(services, repository, found("unknown"));
  return {
    exempt: new Set([...found("clean"), ...trusted].map(({ sha }) => sha)),
    contents,
    hasUncompared: pending.some(({ sha }) => !contents[sha]),
  };
}
