import { found, Refusal } from "../refusal";
import { eventCommitShape } from "../shapes/commits";
import type { Shape } from "../shapes/links";
import { addCommits, addWebCommit, commitsOf, GITHUB_COMMITTER } from "../state/history";
import type { Pull, QueueEntry, Repository } from "../state/model";
import type { Store } from "../state/store";
import { announce } from "../webhooks/announce";
import type { World } from "../world";
import { announcePull } from "./pull-events";

function groupShape(world: World, base: string, entry: QueueEntry): Shape {
  return {
    head_sha: entry.headSha,
    head_ref: `refs/heads/${entry.branch}`,
    base_sha: entry.baseSha,
    base_ref: `refs/heads/${base}`,
    head_commit: eventCommitShape(world.store.commit(entry.headSha)),
  };
}

/** The pull request and those below it, bottom first: each targets the branch of the one before. */
function stackUpTo(store: Store, pull: Pull, above: Pull[] = []): Pull[] {
  const stack = [pull, ...above];
  const below = store.pulls
    .where("open", pull.repositoryId)
    .find((it) => it.headRepositoryId === pull.repositoryId && it.headRef === pull.baseRef);
  return below && !stack.includes(below) ? stackUpTo(store, below, stack) : stack;
}

/** Joins a stack to the commit `baseSha` by the queue's merge method, and returns the new head. */
function addGroupCommits({ store, traffic }: World, baseSha: string, stack: Pull[]): string {
  const { groupCommits } = traffic.faults;
  if (!groupCommits) {
    const { number, headSha, openerId } = found(stack.at(-1));
    const opener = store.accountOrGhost(openerId);
    return addWebCommit(store, [baseSha, headSha], opener, `Merge pull request #${number}`);
  }
  const copies = stack
    .flatMap((pull) => commitsOf(store, pull).slice(groupCommits === "squash" ? -1 : 0))
    .map(({ author, message }) => ({ author, message, committer: GITHUB_COMMITTER }));
  return addCommits(store, baseSha, copies);
}

/** A group is built on the one before it, so it holds every earlier entry's commits. */
function addGroup(
  world: World,
  repository: Repository,
  baseRef: string,
  stack: Pull[],
): QueueEntry {
  const { groupNames } = world.traffic.faults;
  const top = found(stack.at(-1));
  const queue = repository.queues.get(baseRef) ?? [];
  const baseSha = queue.at(-1)?.headSha ?? found(repository.branches.get(baseRef));
  const namesake = groupNames === "bottom" ? found(stack[0]) : top;
  const name = groupNames === "opaque" ? "group" : `pr-${namesake.number}`;
  const entry = {
    number: top.number,
    baseSha,
    headSha: addGroupCommits(world, baseSha, stack),
    branch: `gh-readonly-queue/${baseRef}/${name}-${baseSha}`,
  };
  repository.queues.set(baseRef, [...queue, ...stack.map(({ number }) => ({ ...entry, number }))]);
  repository.branches.set(entry.branch, entry.headSha);
  const merge_group = groupShape(world, baseRef, entry);
  announce(world, repository, "merge_group", { action: "checks_requested", merge_group });
  return entry;
}

/** A stacked pull request waits in the queue of its stack's base, not of its own. */
function findQueued(
  world: World,
  pull: Pull,
): { base: string; queue: QueueEntry[]; entry: QueueEntry } | undefined {
  for (const [base, queue] of world.store.repositoryOf(pull).queues) {
    const entry = queue.find(({ number }) => number === pull.number);
    if (entry) return { base, queue, entry };
  }
  return undefined;
}

export function queueEntryOf(world: World, pull: Pull): QueueEntry | undefined {
  return findQueued(world, pull)?.entry;
}

/** Queues the pull request with those below it in its stack, as one group. */
export function enqueue(world: World, pull: Pull): QueueEntry {
  const stack = stackUpTo(world.store, pull);
  if (stack.some(({ state, draft }) => state !== "open" || draft)) {
    throw new Refusal(422, "Only an open pull request that is ready for review can be queued.");
  }
  // Queueing again starts afresh, with a new group.
  dequeue(world, found(stack[0]), "dequeued");
  for (const one of stack) announcePull(world, one, "enqueued");
  const { baseRef } = found(stack[0]);
  const groups = world.traffic.faults.stacks === "separate" ? stack.map((one) => [one]) : [stack];
  const repository = world.store.repositoryOf(pull);
  return found(groups.map((group) => addGroup(world, repository, baseRef, group)).at(-1));
}

/**
 * The pull request leaves with those above it in its stack. Its group and the groups behind are
 * destroyed, and built again from what is left.
 */
export function dequeue(world: World, pull: Pull, reason: "dequeued" | "merged"): void {
  const queued = findQueued(world, pull);
  if (!queued) return;
  const { base, queue, entry } = queued;
  const repository = world.store.repositoryOf(pull);
  const destroyed = queue.splice(queue.findIndex(({ headSha }) => headSha === entry.headSha));
  const groups = [...new Map(destroyed.map((one) => [one.headSha, one])).values()];
  for (const group of groups) {
    repository.branches.delete(group.branch);
    announce(world, repository, "merge_group", {
      action: "destroyed",
      reason: group.headSha === entry.headSha ? reason : "invalidated",
      merge_group: groupShape(world, base, group),
    });
  }
  for (const group of groups) {
    const staying = destroyed
      .filter(({ headSha }) => headSha === group.headSha)
      .map(({ number }) => world.store.pull(repository, number));
    const leaving = staying.includes(pull) ? staying.splice(staying.indexOf(pull)) : [];
    for (const one of leaving) {
      const isMerged = one === pull && reason === "merged";
      announcePull(world, one, "dequeued", { reason: isMerged ? "MERGE" : "MANUAL" });
    }
    if (staying.length > 0) addGroup(world, repository, base, staying);
  }
}
