import { sql } from "kysely";
import { compareCommits, type RestCommit } from "~/github/commits.server";
import { unlessRefused } from "~/github/graphql.server";
import {
  fetchMergeQueue,
  listMergeGroupHeads,
  type MergeGroupHead,
  type QueueEntry,
} from "~/github/merge-queues.server";
import { listPullRequestsFrom } from "~/github/pull-requests.server";
import {
  getRepository,
  isReachable,
  type ReachableRepository,
} from "~/installations/repositories.server";
import { transaction, type Services } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import {
  PATIENT_ATTEMPTS,
  refreshPullRequest,
  type ReadingOptions,
} from "./read-pull-request.server";

/*
 * A merge group is its branch's head, and the webhook names it. GitHub does not promise that the
 * queue's entries do, nor how it lists a stack. Where they fail to, the group's commits must tell.
 * An outage there is waited out, since a red check would throw the pull request out of the queue.
 */

type Member = { number: number; headRef: string | null; baseRef: string; commitShas: string[] };

type Queue = {
  services: Services;
  repository: ReachableRepository;
  branch: string;
  options: ReadingOptions;
  /** Front first; none if GraphQL would not list them. */
  entries: QueueEntry[];
  /** Each pull request is read once, however many groups hold it. */
  members: Map<number, Member | undefined>;
};

/** No real group comes near it, and each hundred costs a call. */
const GROUP_COMMITS_LIMIT = 10_000;

/** A group is never judged on a reading that a lost webhook has left behind, nor without one. */
async function readMember(queue: Queue, number: number): Promise<Member | undefined> {
  const { services, repository, entries, members, options } = queue;
  if (members.has(number)) return members.get(number);
  const key = { repositoryId: repository.id, number };
  const listed = entries.find(({ pullRequest }) => pullRequest.number === number)?.pullRequest;
  const findStored = (): Promise<Member | undefined> =>
    services.db
      .selectFrom("pullRequests")
      .select(["number", "headRef", "baseRef", "commitShas"])
      .where((row) => row.and({ ...key, ...listed, open: true }))
      .executeTakeFirst();
  let member = listed && (await findStored());
  if (!member) {
    await refreshPullRequest(services, key, options);
    member = await findStored();
  }
  members.set(number, member);
  return member;
}

/** These pull requests and those below them in their stacks. Null if any cannot be read. */
async function readMembers(queue: Queue, numbers: number[]): Promise<Member[] | null> {
  const { services, repository, branch } = queue;
  const wanted = new Set(numbers);
  const members: Member[] = [];
  for (const number of wanted) {
    const member = await readMember(queue, number);
    if (!member) return null;
    members.push(member);
    const { baseRef } = member;
    if (baseRef === branch || members.some(({ headRef }) => headRef === baseRef)) continue;
    const below = await unlessRefused(listPullRequestsFrom(services, repository, baseRef), false);
    if (!below?.length) return null;
    for (const lower of below) wanted.add(lower);
  }
  return members;
}

/** The entry that has this group and those ahead of it, with the rest of its stack. */
function numbersUpTo({ entries, branch }: Queue, group: Omit<MergeGroupHead, "branch">): number[] {
  let last = entries.findLastIndex(({ headSha }) => headSha === group.headSha);
  if (last < 0) last = entries.findIndex(({ pullRequest }) => pullRequest.number === group.number);
  if (last < 0) return [];
  const end = entries.findIndex(
    ({ headSha, pullRequest }, index) =>
      index > last &&
      (pullRequest.baseRef === branch || ![null, pullRequest.headSha].includes(headSha)),
  );
  return entries.slice(0, end < 0 ? undefined : end).map(({ pullRequest }) => pullRequest.number);
}

/** A queue adds only merges to its pull requests' commits, or copies them: one each, or all. */
function accountsFor(members: Member[], commits: RestCommit[]): boolean {
  const own = new Set(members.flatMap(({ commitShas }) => commitShas));
  const others = commits.filter(({ sha }) => !own.has(sha));
  if (others.length === commits.length) {
    return others.length <= members.length || others.length === own.size;
  }
  return others.every(({ parents }) => parents.length > 1);
}

/** Copies can only be counted, and a stack's upper part could hide in the count. */
async function hasMoreOnTop({ services, repository }: Queue, members: Member[]): Promise<boolean> {
  const above = await services.db
    .selectFrom("pullRequests")
    .select("id")
    .where((row) => row.and({ repositoryId: repository.id, open: true }))
    .where(sql<boolean>`base_ref = any(${members.flatMap(({ headRef }) => headRef ?? [])}::text[])`)
    .where(sql<boolean>`number <> all(${members.map(({ number }) => number)}::int[])`)
    .executeTakeFirst();
  return above !== undefined;
}

/** For a group that no entry names: the groups ahead of it are among its commits. */
async function traceMembers(
  queue: Queue,
  group: MergeGroupHead,
  groups: MergeGroupHead[],
): Promise<Member[] | null> {
  const { services, repository, branch } = queue;
  const range = { base: branch, head: group.headSha };
  const commits = await unlessRefused(
    compareCommits(services, repository, range, (total) => total <= GROUP_COMMITS_LIMIT),
    false,
  );
  if (!commits) return null;
  const shas = new Set(commits.map(({ sha }) => sha));
  const named = groups.flatMap(({ headSha, number }) => (shas.has(headSha) && number) || []);
  const members = await readMembers(queue, [...numbersUpTo(queue, group), ...named]);
  if (!members?.length || !accountsFor(members, commits)) return null;
  const areCopies = !members.some(({ commitShas }) => commitShas.some((sha) => shas.has(sha)));
  return areCopies && (await hasMoreOnTop(queue, members)) ? null : members;
}

async function findGroups(queue: Queue, expected?: string): Promise<MergeGroupHead[]> {
  const { services, repository, branch, entries } = queue;
  const asGroup = (headSha: string): MergeGroupHead => ({ branch, headSha, number: null });
  const heads = new Set(entries.flatMap(({ headSha }) => headSha ?? []));
  if (expected && heads.has(expected)) return [...heads].map(asGroup);
  const groups = await unlessRefused(listMergeGroupHeads(services, repository), false);
  if (!groups) return expected ? [asGroup(expected)] : [];
  return groups.filter((group) => group.branch === branch);
}

/** What a group holds is fixed when it is made, even if entries ahead of it have merged since. */
async function storeGroup(queue: Queue, headSha: string, members: Member[]): Promise<void> {
  const { services, repository, branch, options } = queue;
  const key = { repositoryId: repository.id, headSha };
  const pullRequestNumbers = members.map(({ number }) => number);
  await transaction(services, async (tx) => {
    await tx.db
      .insertInto("mergeGroups")
      .values({ ...key, branch, pullRequestNumbers })
      .onConflict((conflict) =>
        conflict
          .columns(["repositoryId", "headSha"])
          .doUpdateSet({ pullRequestNumbers })
          .where(sql<boolean>`merge_groups.pull_request_numbers = '{}'`),
      )
      .execute();
    await enqueue(tx, "publish-head", key, { priority: options.priority });
  });
}

/**
 * Gives each group in a branch's merge queue the check of all that it holds: its own pull request
 * and those ahead of it. One that stays unknown is stored with none, which fails its check.
 */
export async function checkMergeQueue(
  services: Services,
  {
    repositoryId,
    branch,
    expectedHeadSha,
  }: { repositoryId: number; branch: string; expectedHeadSha?: string },
  options: ReadingOptions,
): Promise<void> {
  const repository = await getRepository(services, repositoryId);
  if (!isReachable(repository) || repository.agreementId === null) return;
  const isLastResort = options.attempt > PATIENT_ATTEMPTS;
  const entries =
    (await unlessRefused(fetchMergeQueue(services, repository, branch), isLastResort)) ?? [];
  const queue = {
    services,
    repository,
    branch,
    options,
    entries,
    members: new Map(),
  };
  const groups = await findGroups(queue, expectedHeadSha);
  const settled = await services.db
    .selectFrom("mergeGroups")
    .select("headSha")
    .where((row) => row.and({ repositoryId, branch }))
    .where(
      sql<boolean>`head_sha = any(${groups.map(({ headSha }) => headSha)}::text[]) and pull_request_numbers <> '{}'`,
    )
    .execute();

  // The webhook can be ahead of the API. After a few tries the group is simply gone.
  let isBehind = !!expectedHeadSha && !groups.some(({ headSha }) => headSha === expectedHeadSha);
  for (const group of groups) {
    if (settled.some(({ headSha }) => headSha === group.headSha)) continue;
    const members = entries.some(({ headSha }) => headSha === group.headSha)
      ? await readMembers(queue, numbersUpTo(queue, group))
      : await traceMembers(queue, group, groups);
    if (members || isLastResort) await storeGroup(queue, group.headSha, members ?? []);
    else isBehind = true;
  }
  if (isBehind && !isLastResort) {
    throw new Refusal("conflict", "GitHub does not show all that is in the merge queue yet.");
  }
}
