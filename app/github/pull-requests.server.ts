import type { Services } from "~/platform/context";
import { compareCommits, completeRestCommits } from "./commits.server";
import { listConditionally } from "./conditional.server";
import { isForbidden } from "./failures.server";
import { unlessRefused } from "./graphql.server";
import {
  LISTED_COMMITS,
  listCommitsThroughRest,
  readThroughGraphql,
  readThroughRest,
  type PullRequest,
  type RestPullRequest,
} from "./pull-request-readings.server";
import { leaveReserve } from "./quota.server";
import { repositoryPath, type RepositoryRef } from "./types";

export type { PullRequest };

export type PullRequestListing = {
  number: number;
  headSha: string;
  baseRef: string;
  baseSha: string;
};

/**
 * Completes the commits by comparing the head with the base. GitHub promises neither that the
 * base's commit bounds them nor that it counts past 250. So a comparison is believed only if it has
 * all that were listed and fits the count, and the base branch stands in for the base's commit.
 */
async function withAllCommits(
  services: Services,
  repository: RepositoryRef,
  pullRequest: PullRequest,
  isLastResort: boolean,
): Promise<PullRequest> {
  const { baseSha, baseRef, headSha: head, commitCount, commits: listed } = pullRequest;
  await leaveReserve(services, repository.installationId, "longPullRequest");
  const mayBeCut = commitCount === LISTED_COMMITS;
  const fits = (total: number): boolean =>
    mayBeCut ? total >= commitCount : total === commitCount;
  let isRefused = false;

  for (const base of mayBeCut ? [baseRef, baseSha] : [baseSha, baseRef]) {
    const comparison = compareCommits(services, repository, { base, head }, fits).catch((error) => {
      isRefused ||= isForbidden(error);
      throw error;
    });
    // GitHub declines to compare very large changes, or times out on them.
    const compared = await unlessRefused(comparison, isLastResort);
    if (!compared) continue;
    const known = new Set(listed.map(({ sha }) => sha));
    const others = compared.filter(({ sha }) => !known.has(sha));
    if (others.length !== compared.length - known.size) continue;
    const commits = [
      ...listed,
      ...(await completeRestCommits(services, repository, others, isLastResort)),
    ];
    return { ...pullRequest, commits, commitCount: commits.length };
  }
  return { ...pullRequest, isRefused };
}

async function readWithoutGraphql(
  services: Services,
  repository: RepositoryRef,
  number: number,
  isLastResort: boolean,
): Promise<PullRequest | null> {
  const pullRequest = await readThroughRest(services, repository, number);
  if (!pullRequest?.open) return pullRequest;
  const listed = await unlessRefused(
    listCommitsThroughRest(services, repository, number, pullRequest.commitCount),
    isLastResort,
  );
  const commits = await completeRestCommits(services, repository, listed ?? [], isLastResort);
  return { ...pullRequest, commits };
}

/**
 * A pull request and, while it is open, its commits: through GraphQL, or through REST where that
 * withholds anything. As a last resort it makes do with the commits that it can get.
 */
export async function fetchPullRequest(
  services: Services,
  repository: RepositoryRef,
  number: number,
  isLastResort: boolean,
): Promise<PullRequest | null> {
  const asked = [services, repository, number, isLastResort] as const;
  const pullRequest =
    (await unlessRefused(readThroughGraphql(...asked), isLastResort)) ??
    (await readWithoutGraphql(...asked));
  if (!pullRequest?.open || pullRequest.commits.length >= pullRequest.commitCount) {
    return pullRequest;
  }
  return withAllCommits(services, repository, pullRequest, isLastResort);
}

/** The open pull requests that would merge one of the repository's own branches. */
export async function listPullRequestsFrom(
  { github }: Services,
  { installationId, owner, name, nodeId }: RepositoryRef,
  branch: string,
): Promise<number[]> {
  const { data } = await github
    .asInstallation(installationId)
    .request("GET /repos/{owner}/{repo}/pulls", {
      owner,
      repo: name,
      head: `${owner}:${branch}`,
      per_page: 100,
    });
  return data
    .filter(({ head }) => head.ref === branch && head.repo?.node_id === nodeId)
    .map(({ number }) => number);
}

/** Oldest first, so that a new pull request changes only the last page. */
export function listOpenPullRequests(
  services: Services,
  repository: RepositoryRef,
): Promise<PullRequestListing[]> {
  return listConditionally(
    services,
    repository.installationId,
    `${repositoryPath(repository)}/pulls?state=open&sort=created&direction=asc`,
    (pulls: RestPullRequest[]) =>
      pulls.map(({ number, head, base }) => ({
        number,
        headSha: head.sha,
        baseRef: base.ref,
        baseSha: base.sha,
      })),
  );
}
