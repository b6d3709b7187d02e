import type { Services } from "~/platform/context";
import { getConditionally } from "./conditional.server";
import { isHttpFailure } from "./failures.server";
import { query } from "./graphql.server";
import { repositoryPath, type RepositoryRef } from "./types";

export type QueueEntry = {
  /** In a stack, `baseRef` is the branch of the pull request below, not the queue's. */
  pullRequest: { number: number; headSha: string; baseRef: string };
  /** Null until GitHub has built the entry's group. That it is the group's head is not promised. */
  headSha: string | null;
};

/** `number` is the pull request that the group's branch is named after. */
export type MergeGroupHead = { branch: string; headSha: string; number: number | null };

type Entries = {
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  nodes:
    | ({
        position: number;
        headCommit: { oid: string } | null;
        pullRequest: { number: number; headRefOid: string; baseRefName: string } | null;
      } | null)[]
    | null;
};

const queueQuery = `
  query ($repository: ID!, $branch: String!, $after: String) {
    node(id: $repository) { ... on Repository { mergeQueue(branch: $branch) {
      entries(first: 100, after: $after) {
        pageInfo { hasNextPage endCursor }
        nodes { position headCommit { oid } pullRequest { number headRefOid baseRefName } }
      }
    } } }
  }`;

/** A branch's merge queue, front first. Null if there is none, or GraphQL withholds any of it. */
export async function fetchMergeQueue(
  services: Services,
  repository: RepositoryRef,
  branch: string,
): Promise<QueueEntry[] | null> {
  const queue: (QueueEntry & { position: number })[] = [];
  let after: string | null = null;
  do {
    const reply: { node: { mergeQueue: { entries: Entries | null } | null } | null } = await query(
      services,
      repository.installationId,
      queueQuery,
      { repository: repository.nodeId, branch, after },
    );
    const entries = reply.node?.mergeQueue?.entries;
    if (!entries?.nodes) return null;
    for (const node of entries.nodes) {
      if (!node?.pullRequest) return null;
      const { number, headRefOid: headSha, baseRefName: baseRef } = node.pullRequest;
      const pullRequest = { number, headSha, baseRef };
      queue.push({ position: node.position, pullRequest, headSha: node.headCommit?.oid ?? null });
    }
    after = entries.pageInfo.hasNextPage ? entries.pageInfo.endCursor : null;
  } while (after);
  return queue.sort((a, b) => a.position - b.position);
}

const groupRef = /^refs\/heads\/gh-readonly-queue\/(.+)\/(?:pr-(\d{1,9})-)?[^/]+$/;

/** The merge groups that exist now, from the temporary branches that GitHub makes for them. */
export async function listMergeGroupHeads(
  services: Services,
  repository: RepositoryRef,
): Promise<MergeGroupHead[]> {
  try {
    return await getConditionally(
      services,
      repository.installationId,
      `${repositoryPath(repository)}/git/matching-refs/heads/gh-readonly-queue/`,
      (refs: { ref: string; object: { sha: string } }[]) =>
        refs.flatMap(({ ref, object }) => {
          const [, branch, number] = groupRef.exec(ref) ?? [];
          return branch ? [{ branch, headSha: object.sha, number: Number(number) || null }] : [];
        }),
    );
  } catch (error) {
    // An empty repository has no refs to match.
    if (isHttpFailure(error, 404, 409)) return [];
    throw error;
  }
}
