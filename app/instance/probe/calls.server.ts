import { findCheckRunNodeId } from "~/checks/preview.server";
import {
  fetchPublicAccount,
  fetchWebhookUrl,
  listDeliveryAttempts,
} from "~/github/app-health.server";
import { fetchRequirement } from "~/github/branch-rules.server";
import { readDeliveryLog, searchRecentChanges } from "~/github/changes.server";
import { fetchConclusions } from "~/github/check-runs.server";
import { findOwnComment } from "~/github/comments.server";
import {
  compareCommits,
  fetchCommitNodes,
  fromRestCommit,
  type Commit,
  type RestCommit,
} from "~/github/commits.server";
import { findContributingFile } from "~/github/contributing.server";
import { fetchDiff } from "~/github/diffs.server";
import {
  countInstalledRepositories,
  describeApp,
  fetchInstallation,
  findInstallationId,
  listInstallationIds,
  listInstalledRepositories,
} from "~/github/installations.server";
import { queryHolders } from "~/github/logins.server";
import {
  fetchMergeQueue,
  listMergeGroupHeads,
  type MergeGroupHead,
  type QueueEntry,
} from "~/github/merge-queues.server";
import {
  fetchAccountById,
  fetchAccountByLogin,
  fetchOrganization,
  fetchOrganizationRights,
  fetchRepositoryRights,
  listMembers,
  listTeams,
} from "~/github/people.server";
import {
  listCommitsThroughRest,
  readThroughGraphql,
  readThroughRest,
} from "~/github/pull-request-readings.server";
import {
  fetchPullRequest,
  listOpenPullRequests,
  listPullRequestsFrom,
  type PullRequest,
} from "~/github/pull-requests.server";
import type { Account } from "~/github/types";
import type { ReachableRepository } from "~/installations/repositories.server";
import type { Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { required, type Attempts } from "./attempts.server";

/* Every function of app/github that calls GitHub is called here or listed below. A test holds that. */

export const untried = {
  "It writes": ["writeCheckRun", "createComment", "updateComment", "convertManifest"],
  "It needs a user's token": [
    "fetchProfile",
    "listVisibleInstallationIds",
    "listVisibleRepositories",
  ],
  "Plain doctor tries it": ["refusesClientSecret", "describeAppIfAccepted"],
  "It only joins calls that are tried": ["completeRestCommits", "fetchAccountsByLogin", "canPush"],
};

export type Target = {
  services: Services;
  repository: ReachableRepository;
  owner: Account;
  number: number;
  attempts: Attempts;
};

/** What each way of reading gave. A way that failed is undefined. */
export type Readings = {
  graphql?: PullRequest;
  rest?: PullRequest;
  /** Some of the commits again, as GraphQL gives them by their ids. */
  nodes?: Commit[];
  fromBaseCommit?: Commit[];
  fromBaseBranch?: Commit[];
  listedBaseSha?: string | null;
  /** The conclusion that GitHub shows; null if no check has been published. */
  conclusion?: string | null;
};

export type QueueReading = {
  branch: string;
  groups?: MergeGroupHead[];
  entries?: QueueEntry[] | null;
  /** What its first group adds to the branch. */
  added?: RestCommit[];
};

/** A wrong base can span a repository's whole history. */
const isComparable = (total: number): boolean => total <= 10_000;

const QUEUES_READ = 5;

/** As a job would on its first try, and then on its last. Null if there is no such pull request. */
export function readAsTheCheckDoes({
  services,
  repository,
  number,
  attempts,
}: Target): Promise<PullRequest | null | undefined> {
  return attempts.needed(
    "Reading the pull request by any way",
    fetchPullRequest(services, repository, number, false).catch(() =>
      fetchPullRequest(services, repository, number, true),
    ),
  );
}

async function readRest({
  services,
  repository,
  number,
  attempts,
}: Target): Promise<Pick<Readings, "rest" | "nodes">> {
  const { optional } = attempts;
  const rest = await optional(
    "GET R/pulls/{n}",
    required(readThroughRest(services, repository, number)),
  );
  if (!rest) return {};
  const listed = await optional(
    "GET R/pulls/{n}/commits",
    listCommitsThroughRest(services, repository, number, rest.commitCount),
  );
  if (!listed) return { rest };
  const ids = listed.slice(0, 20).map((commit) => commit.node_id);
  const nodes = await optional(
    "GraphQL Commit nodes",
    required(
      fetchCommitNodes(services, repository, ids).then((all) =>
        all.every((one) => one !== null) ? all : null,
      ),
    ),
  );
  return { rest: { ...rest, commits: listed.map(fromRestCommit) }, nodes };
}

export async function readEveryWay(target: Target, pullRequest?: PullRequest): Promise<Readings> {
  const { services, repository, number, attempts } = target;
  const { needed, optional } = attempts;
  const graphql = await optional(
    "GraphQL Repository.pullRequest",
    required(readThroughGraphql(services, repository, number, false)),
  );
  const readings = { graphql, ...(await readRest(target)) };
  const listings = await needed("GET R/pulls", listOpenPullRequests(services, repository));
  if (!pullRequest) return readings;

  const { baseSha, baseRef, headSha: head } = pullRequest;
  const compare = async (base: string): Promise<Commit[]> => {
    const commits = compareCommits(services, repository, { base, head }, isComparable);
    return (await required(commits)).map(fromRestCommit);
  };
  const runId = await findCheckRunNodeId(services, repository.id, head);
  const fetchConclusion = async (id: string): Promise<string> =>
    required(
      fetchConclusions(services, repository.installationId, [id]).then((all) => all.get(id)),
    );
  const [fromBaseCommit, fromBaseBranch, conclusion] = await Promise.all([
    optional("GET R/compare/{base commit}...{head}", compare(baseSha)),
    optional("GET R/compare/{base branch}...{head}", compare(baseRef)),
    runId === null ? null : optional("GraphQL CheckRun nodes", fetchConclusion(runId)),
    optional(
      "GET R/compare, for its files",
      required(fetchDiff(services, repository, { base: baseSha, head }, false)),
    ),
  ]);
  const listedBaseSha =
    listings && (listings.find((one) => one.number === number)?.baseSha ?? null);
  return { ...readings, fromBaseCommit, fromBaseBranch, listedBaseSha, conclusion };
}

/** The queue of this branch, and any other that has a group now. */
export async function readQueues(
  { services, repository, attempts }: Target,
  baseRef: string,
): Promise<QueueReading[]> {
  const groups = await attempts.needed(
    "GET R/git/matching-refs",
    listMergeGroupHeads(services, repository),
  );
  const branches = [...new Set([baseRef, ...(groups ?? []).map(({ branch }) => branch)])];
  return Promise.all(
    branches.slice(0, QUEUES_READ).map(async (branch) => {
      const own = groups?.filter((group) => group.branch === branch);
      const range = own?.[0] && { base: branch, head: own[0].headSha };
      const [entries, added] = await Promise.all([
        attempts.optional(
          "GraphQL Repository.mergeQueue",
          fetchMergeQueue(services, repository, branch),
        ),
        range &&
          attempts.optional(
            "GET R/compare, for a merge group",
            required(compareCommits(services, repository, range, isComparable)),
          ),
      ]);
      return { branch, groups: own, entries, added };
    }),
  );
}

async function tryOrganization(
  { services, repository, owner, attempts }: Target,
  login: string,
): Promise<void> {
  const { needed } = attempts;
  const organization = [services, repository.installationId, owner.login] as const;
  const [teams] = await Promise.all([
    needed("GET /orgs/{org}/teams", listTeams(...organization)),
    needed("GET /orgs/{org}/members", listMembers(...organization, "owners")),
    needed("GET /orgs/{org}/public_members", listMembers(...organization, "public")),
    needed("GET /orgs/{org}/memberships/{login}", fetchOrganizationRights(...organization, login)),
    needed(
      "GET /user/{id}, for an organisation",
      required(fetchOrganization(services, repository.installationId, owner.id)),
    ),
  ]);
  if (!teams?.[0]) return;
  await needed(
    "GET /orgs/{org}/teams/{slug}/members",
    listMembers(...organization, { teamSlug: teams[0].slug }),
  );
}

/** The calls whose answers the report does not show. */
export async function tryOtherCalls(target: Target, opener?: Account | null): Promise<void> {
  const { services, repository, owner, number, attempts } = target;
  const { needed, optional } = attempts;
  const { installationId, defaultBranch } = repository;
  const { id, login } = opener?.type === "User" ? opener : owner;
  const holder = queryHolders(services, installationId, [login]).then((found) => found?.get(login));
  const lastHour = new Date(Date.now() - DAY_MS / 24);
  const search = searchRecentChanges(services, { id: installationId, account: owner }, lastHour);
  const requirement = fetchRequirement(services, repository, defaultBranch);
  await Promise.all([
    needed("GET /app", describeApp(services)),
    needed("GET /app/hook/config", fetchWebhookUrl(services)),
    needed("GET /app/hook/deliveries", listDeliveryAttempts(services)),
    optional(
      "GET /app/hook/deliveries, page by page",
      readDeliveryLog(services, undefined).then(({ next }) =>
        next ? readDeliveryLog(services, next) : null,
      ),
    ),
    optional(
      "GraphQL search",
      required(search.then((found) => (found.missing === "none" ? found : null))),
    ),
    needed(
      "GET /installation/repositories, for their number",
      required(countInstalledRepositories(services, installationId)),
    ),
    needed("GET /app/installations", listInstallationIds(services)),
    needed("GET /app/installations/{id}", required(fetchInstallation(services, installationId))),
    needed("GET /users/{login}/installation", required(findInstallationId(services, owner.login))),
    needed("GET /installation/repositories", listInstalledRepositories(services, installationId)),
    needed("GET /users/{login}", required(fetchAccountByLogin(services, installationId, login))),
    optional("GET /users/{login}, without a token", required(fetchPublicAccount(services, login))),
    needed("GET /user/{id}", required(fetchAccountById(services, installationId, id))),
    optional("GraphQL repositoryOwner", required(holder)),
    needed(
      "GET R/collaborators/{login}/permission",
      fetchRepositoryRights(services, repository, login),
    ),
    needed("GET R/pulls, for a stack", listPullRequestsFrom(services, repository, defaultBranch)),
    needed("GET R/issues/{n}/comments", findOwnComment(services, repository, number)),
    optional("GET R/contents/{path}", findContributingFile(services, repository)),
    optional(
      "GET R/rules/branches/{branch}, R/branches/{branch}",
      required(requirement.then((it) => (it === "unreadable" ? null : it))),
    ),
    owner.type === "Organization" && tryOrganization(target, login),
  ]);
}
