import type { Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import {
  commitFragment,
  commitsPerCall,
  isWholeCommit,
  toCommit,
  type Commit,
  type CommitNode,
  type RestCommit,
} from "./commits.server";
import { unlessMissing } from "./failures.server";
import { query } from "./graphql.server";
import {
  repositoryPath,
  toAccount,
  type Account,
  type RepositoryRef,
  type RestAccount,
} from "./types";

/* The two ways to read a pull request. Of one with too many commits to list, each gives a page. */

export type PullRequest = {
  title: string;
  open: boolean;
  draft: boolean;
  openedAt: Date;
  /** Null when the account was deleted. */
  opener: Account | null;
  headSha: string;
  /** Null when the head is in a fork. */
  headRef: string | null;
  baseRef: string;
  baseSha: string;
  /** GitHub's own count. `commits` may fall short of it. */
  commitCount: number;
  commits: Commit[];
  /** They fall short because GitHub would not let the App read them. */
  isRefused: boolean;
};

type PullRequestNode = {
  title: string;
  state: "OPEN" | "CLOSED" | "MERGED";
  isDraft: boolean;
  createdAt: string;
  isCrossRepository: boolean;
  headRefOid: string;
  headRefName: string;
  baseRefOid: string;
  baseRefName: string;
  author: { __typename: string; login: string; databaseId?: number } | null;
  commits: {
    totalCount: number;
    pageInfo: { hasNextPage: boolean; endCursor: string | null };
    nodes: ({ commit: CommitNode } | null)[] | null;
  };
};

/** GitHub lists no more of a pull request's commits, and may count no more either. */
export const LISTED_COMMITS = 250;

// By node id, which a rename or a transfer does not change.
const pullRequestQuery = `
  query ($repository: ID!, $number: Int!, $size: Int!, $after: String) {
    node(id: $repository) { ... on Repository { pullRequest(number: $number) {
      title state isDraft createdAt isCrossRepository
      headRefOid headRefName baseRefOid baseRefName
      author { __typename login ... on User { databaseId } ... on Bot { databaseId } }
      commits(first: $size, after: $after) {
        totalCount
        pageInfo { hasNextPage endCursor }
        nodes { commit { ...commit } }
      }
    } } }
  } ${commitFragment}`;

function toOpener(author: PullRequestNode["author"]): Account | null {
  if (!author?.databaseId) return null;
  const { databaseId: id, login, __typename } = author;
  if (__typename !== "Bot") return { id, login, type: "User", avatarUrl: null };
  // GraphQL drops the suffix that keeps a bot's login apart from a user's.
  return { id, login: `${login.replace(/\[bot\]$/, "")}[bot]`, type: "Bot", avatarUrl: null };
}

function rangeOf(node: PullRequestNode | null): string {
  return `${node?.baseRefName} ${node?.headRefOid} ${node?.commits.totalCount}`;
}

function storableTitle(title: string): string {
  return title.replace(/[\p{Cc}\p{Cs}]/gu, " ");
}

/**
 * One call for up to 100 commits; as a last resort, it asks for less at a time. Null if the pull
 * request or anyone in it is null, since GraphQL answers so for what is withheld as well as gone.
 */
export async function readThroughGraphql(
  services: Services,
  repository: RepositoryRef,
  number: number,
  isLastResort: boolean,
): Promise<PullRequest | null> {
  async function readPage(after: string | null): Promise<PullRequestNode | null> {
    const { node } = await query<{ node: { pullRequest: PullRequestNode | null } | null }>(
      services,
      repository.installationId,
      pullRequestQuery,
      { repository: repository.nodeId, number, size: commitsPerCall(isLastResort), after },
    );
    return node?.pullRequest ?? null;
  }

  const first = await readPage(null);
  const opener = toOpener(first?.author ?? null);
  if (!first || !opener) return null;
  const open = first.state === "OPEN";
  const commitCount = first.commits.totalCount;
  const commits = new Map<string, Commit>();

  for (let page: PullRequestNode | null = first; open && page;) {
    for (const node of page.commits.nodes ?? [null]) {
      const commit = node?.commit;
      if (!isWholeCommit(commit)) return null;
      commits.set(commit.oid, toCommit(commit));
    }
    const { hasNextPage, endCursor }: PullRequestNode["commits"]["pageInfo"] =
      page.commits.pageInfo;
    if (!hasNextPage || !endCursor || commitCount >= LISTED_COMMITS) break;
    page = await readPage(endCursor);
    if (rangeOf(page) !== rangeOf(first)) {
      throw new Refusal("conflict", `Pull request #${number} changed while it was being read.`);
    }
  }

  return {
    title: storableTitle(first.title),
    open,
    draft: first.isDraft,
    openedAt: new Date(first.createdAt),
    opener,
    headSha: first.headRefOid,
    headRef: first.isCrossRepository ? null : first.headRefName,
    baseRef: first.baseRefName,
    baseSha: first.baseRefOid,
    commitCount,
    commits: [...commits.values()],
    isRefused: false,
  };
}

type RestSide = { ref: string; sha: string; repo: { node_id: string } | null };

/** Webhooks carry this shape too. */
export type RestPullRequest = {
  number: number;
  title: string;
  state: string;
  draft?: boolean;
  created_at: string;
  updated_at: string;
  user: RestAccount | null;
  head: RestSide;
  base: RestSide;
  commits: number;
};

/** REST puts this account in the place of a deleted one. */
const GHOST = "ghost";

/** All but the commits. */
export function fromRestPullRequest(pull: RestPullRequest): PullRequest {
  const { user, head, base } = pull;
  return {
    title: storableTitle(pull.title),
    open: pull.state === "open",
    draft: pull.draft ?? false,
    openedAt: new Date(pull.created_at),
    opener: user && user.login !== GHOST ? { ...toAccount(user), avatarUrl: null } : null,
    headSha: head.sha,
    headRef: head.repo?.node_id === base.repo?.node_id ? head.ref : null,
    baseRef: base.ref,
    baseSha: base.sha,
    commitCount: pull.commits,
    commits: [],
    isRefused: false,
  };
}

/** All but the commits. */
export async function readThroughRest(
  { github }: Services,
  repository: RepositoryRef,
  number: number,
): Promise<PullRequest | null> {
  const path = `${repositoryPath(repository)}/pulls/${number}`;
  const reply = await unlessMissing(
    github.asInstallation(repository.installationId).request(`GET ${path}`),
  );
  const pull = reply?.data as RestPullRequest | undefined;
  // REST goes by name, and another repository may have taken this one's.
  return pull?.base.repo?.node_id === repository.nodeId ? fromRestPullRequest(pull) : null;
}

export async function listCommitsThroughRest(
  { github }: Services,
  repository: RepositoryRef,
  number: number,
  commitCount: number,
): Promise<RestCommit[]> {
  const client = github.asInstallation(repository.installationId);
  const path = `${repositoryPath(repository)}/pulls/${number}/commits`;
  const pageCount = commitCount >= LISTED_COMMITS ? 1 : Math.ceil(commitCount / 100);
  const commits = new Map<string, RestCommit>();
  for (let page = 1; page <= pageCount; page++) {
    const { data } = await client.request(`GET ${path}`, { per_page: 100, page });
    for (const commit of data as RestCommit[]) commits.set(commit.sha, commit);
  }
  return [...commits.values()];
}
