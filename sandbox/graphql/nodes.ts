import { type ApiCall, requirePermission } from "../api/endpoint";
import { listedCommits, shownPull } from "../api/pulls";
import { Refusal } from "../refusal";
import { accountNodeId, commitNodeId, nodeId } from "../shapes/node-ids";
import { repositoryUrls } from "../shapes/repositories";
import { authorsOf, linkedAccount } from "../state/history";
import type {
  Account,
  CheckRun,
  Commit,
  GitPerson,
  Pull,
  QueueEntry,
  Repository,
} from "../state/model";
import { connection, TypedError } from "./connection";

const HEAVY_PAGE = 25;

export function accountNode({ world }: ApiCall, account: Account): object {
  return {
    __typename: account.type,
    id: accountNodeId(account),
    databaseId: account.id,
    login: account.login,
    name: account.name,
    url: `${world.url}/${account.login}`,
    avatarUrl: `${world.url}/avatars/u/${account.id}`,
  };
}

export function commitNode(call: ApiCall, repository: Repository, commit: Commit): object {
  const { store } = call.world;
  const actor = (person: GitPerson): object => {
    const account = linkedAccount(store, person.email);
    return { ...person, date: commit.date, user: account ? accountNode(call, account) : null };
  };
  return {
    __typename: "Commit",
    id: commitNodeId(repository.id, commit.sha),
    oid: commit.sha,
    abbreviatedOid: commit.sha.slice(0, 7),
    message: commit.message,
    messageHeadline: () => commit.message.split("\n")[0],
    committedDate: commit.date,
    authoredDate: commit.date,
    committedViaWeb: commit.signedByGitHub,
    signature: commit.signedByGitHub
      ? { __typename: "GpgSignature", isValid: true, wasSignedByGitHub: true, state: "VALID" }
      : null,
    author: () => actor(commit.author),
    committer: () => actor(commit.committer),
    authors: connection(() => ({ rows: authorsOf(commit) }), actor),
    parents: connection(
      () => ({ rows: commit.parents }),
      (sha) => commitNode(call, repository, store.commit(sha)),
    ),
  };
}

export function pullNode(call: ApiCall, repository: Repository, pull: Pull): object {
  requirePermission(call, repository, "pull_requests", "read");
  const { store, traffic } = call.world;
  const opener = store.accounts.get(pull.openerId);
  const headRepository = store.repositories.get(pull.headRepositoryId);
  const { baseOid } = traffic.faults;
  const bases = { tip: repository.branches.get(pull.baseRef), root: repository.rootSha };
  return {
    __typename: "PullRequest",
    id: nodeId("PR", pull.id),
    databaseId: pull.id,
    fullDatabaseId: String(pull.id),
    number: pull.number,
    title: pull.title,
    url: `${repositoryUrls(call.world, repository).html}/pull/${pull.number}`,
    state: pull.mergedAt ? "MERGED" : pull.state.toUpperCase(),
    isDraft: pull.draft,
    createdAt: pull.createdAt,
    updatedAt: pull.updatedAt,
    closedAt: pull.closedAt,
    mergedAt: pull.mergedAt,
    headRefOid: pull.headSha,
    headRefName: pull.headRef,
    baseRefOid: (baseOid && bases[baseOid]) ?? pull.baseSha,
    baseRefName: pull.baseRef,
    isCrossRepository: pull.headRepositoryId !== pull.repositoryId,
    repository: () => repositoryNode(call, repository),
    headRepository: () => (headRepository ? repositoryNode(call, headRepository) : null),
    author: opener
      ? { ...accountNode(call, opener), login: opener.login.replace(/\[bot\]$/, "") }
      : null,
    commits: connection(
      (size) => {
        const { heavyCommits, lagging } = traffic.faults;
        if (heavyCommits && size > HEAVY_PAGE) throw new Refusal(502, "Server Error");
        const headSha = (lagging && pull.formerHeadSha) || pull.headSha;
        return listedCommits(call.world, { ...pull, headSha });
      },
      (commit) => ({
        commit: () => {
          if (repository.private) requirePermission(call, repository, "contents", "read");
          return commitNode(call, repository, commit);
        },
      }),
    ),
  };
}

export function checkRunNode(call: ApiCall, repository: Repository, run: CheckRun): object {
  requirePermission(call, repository, "checks", "read");
  return {
    __typename: "CheckRun",
    id: nodeId("CR", run.id),
    databaseId: run.id,
    name: run.name,
    status: run.status.toUpperCase(),
    conclusion: run.conclusion?.toUpperCase() ?? null,
    detailsUrl: run.detailsUrl,
    externalId: run.externalId,
    ...run.output,
  };
}

function mergeQueueNode(call: ApiCall, repository: Repository, branch: string): object | null {
  requirePermission(call, repository, "merge_queues", "read");
  const { store, traffic } = call.world;
  const { entryHead, stacks } = traffic.faults;
  const queue = repository.queues.get(branch);
  if (!queue) return null;
  const groupOf = (entry: QueueEntry): QueueEntry[] =>
    queue.filter(({ headSha }) => headSha === entry.headSha);
  const rows = queue.filter((entry) => stacks !== "topListed" || groupOf(entry).at(-1) === entry);
  const headOf = (entry: QueueEntry): object | null => {
    if (entryHead === "none" || (stacks === "bottomHeaded" && groupOf(entry)[0] !== entry))
      return null;
    const { headSha } = entryHead === "pull" ? store.pull(repository, entry.number) : entry;
    return commitNode(call, repository, store.commit(headSha));
  };
  const entries = connection(
    () => ({ rows }),
    (entry, index) => ({
      position: index + 1,
      state: "AWAITING_CHECKS",
      baseCommit: () => commitNode(call, repository, store.commit(entry.baseSha)),
      headCommit: () => headOf(entry),
      pullRequest: () => pullNode(call, repository, store.pull(repository, entry.number)),
    }),
  );
  return { entries };
}

export function repositoryNode(call: ApiCall, repository: Repository): object {
  const { store } = call.world;
  return {
    __typename: "Repository",
    id: nodeId("R", repository.id),
    databaseId: repository.id,
    name: repository.name,
    nameWithOwner: store.fullName(repository),
    url: repositoryUrls(call.world, repository).html,
    isPrivate: repository.private,
    isArchived: repository.archived,
    isFork: repository.forkOfId !== null,
    owner: () => accountNode(call, store.ownerOf(repository)),
    defaultBranchRef: { name: repository.defaultBranch },
    object: ({ oid = "" }: { oid?: string }) => {
      requirePermission(call, repository, "contents", "read");
      const commit = store.state.commits.get(oid);
      return commit ? commitNode(call, repository, commit) : null;
    },
    pullRequest: ({ number }: { number: number }) => {
      const pull = shownPull(call.world, store.pulls.first("number", `${repository.id}/${number}`));
      if (pull) return pullNode(call, repository, pull);
      const message = `Could not resolve to a PullRequest with the number of ${number}.`;
      return new TypedError("NOT_FOUND", message);
    },
    mergeQueue: ({ branch }: { branch?: string | null }) =>
      mergeQueueNode(call, repository, branch ?? repository.defaultBranch),
  };
}
