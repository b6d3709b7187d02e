import type * as schemas from "../control/schemas";
import { Refusal } from "../refusal";
import { addCommits, addWebCommit, commitsBetween, commitsOf } from "../state/history";
import { type Account, type Pull, type Repository, timestamp } from "../state/model";
import type { World } from "../world";
import { ensureUser } from "./accounts";
import { ensureBranch, moveBranch } from "./branches";
import { dequeue } from "./merge-queue";
import { announcePull, markClosed, touchPull } from "./pull-events";
import { assertWritable, deleteRepository, forkFor } from "./repositories";

export function openPull(
  world: World,
  repository: Repository,
  input: schemas.Parsed<typeof schemas.newPull>,
): Pull {
  const { store } = world;
  assertWritable(repository);
  const opener = ensureUser(world, input.opener);
  const baseRef = input.base ?? repository.defaultBranch;
  const baseSha = ensureBranch(repository, baseRef);
  const start = input.headOf ? store.pull(repository, input.headOf).headSha : baseSha;
  const headSha = addCommits(store, start, input.commits);
  const [first] = commitsBetween(store, baseSha, headSha);
  if (!first) throw new Refusal(422, `No commits between ${baseRef} and the head.`);
  const headRepository = input.fork ? forkFor(world, repository, opener) : repository;
  const number = store.pulls.count("repository", repository.id) + 1;
  const now = timestamp();
  const pull = store.pulls.add({
    id: store.nextId("large"),
    repositoryId: repository.id,
    number,
    title: input.title ?? first.message.slice(0, 256).replace(/\n.*/s, ""),
    openerId: opener.id,
    state: "open",
    draft: input.draft ?? false,
    baseRef,
    baseSha,
    headRepositoryId: headRepository.id,
    headRef: `patch-${number}`,
    headSha,
    createdAt: now,
    updatedAt: now,
    revision: store.tick(),
    closedAt: null,
    mergedAt: null,
  });
  headRepository.branches.set(pull.headRef, headSha);
  announcePull(world, pull, "opened");
  return pull;
}

function assertOpen(world: World, pull: Pull): void {
  assertWritable(world.store.repositoryOf(pull));
  if (pull.state !== "open") throw new Refusal(422, `Pull request #${pull.number} is closed.`);
}

function baseTip(world: World, pull: Pull): string {
  return ensureBranch(world.store.repositoryOf(pull), pull.baseRef);
}

function moveHead(world: World, pull: Pull, after: string, by: Account): void {
  assertOpen(world, pull);
  const headRepository = world.store.repositories.get(pull.headRepositoryId);
  if (!headRepository) throw new Refusal(422, `The fork behind #${pull.number} was deleted.`);
  const before = pull.headSha;
  dequeue(world, pull, "dequeued");
  touchPull(world, pull, { headSha: after, formerHeadSha: before, baseSha: baseTip(world, pull) });
  moveBranch(world, headRepository, pull.headRef, after, by);
  announcePull(world, pull, "synchronize", { before, after }, by);
}

export function pushToPull(
  world: World,
  pull: Pull,
  { commits, force }: schemas.Parsed<typeof schemas.pullPush>,
): void {
  const headSha = addCommits(world.store, force ? baseTip(world, pull) : pull.headSha, commits);
  moveHead(world, pull, headSha, world.store.accountOrGhost(pull.openerId));
}

/** The "Update branch" button or, with `resolutions`, the conflict editor's "Commit merge". */
export function updateBranch(
  world: World,
  pull: Pull,
  by: Account,
  resolutions?: Record<string, string>,
): void {
  const message = `Merge branch '${pull.baseRef}' into ${pull.headRef}`;
  const parents = [pull.headSha, baseTip(world, pull)];
  moveHead(world, pull, addWebCommit(world.store, parents, by, message, resolutions), by);
}

export function updatePull(
  world: World,
  pull: Pull,
  patch: schemas.Parsed<typeof schemas.pullPatch>,
): void {
  const repository = world.store.repositoryOf(pull);
  assertWritable(repository);
  if (patch.state === "open" && pull.state === "closed") {
    if (pull.mergedAt) throw new Refusal(422, "A merged pull request cannot be reopened.");
    const baseSha = ensureBranch(repository, pull.baseRef);
    touchPull(world, pull, { state: "open", closedAt: null, baseSha });
    announcePull(world, pull, "reopened");
  }
  if (patch.base && patch.base !== pull.baseRef) {
    assertOpen(world, pull);
    const baseSha = ensureBranch(repository, patch.base);
    if (commitsOf(world.store, { ...pull, baseSha }).length === 0) {
      throw new Refusal(422, `There are no new commits between ${patch.base} and the head.`);
    }
    dequeue(world, pull, "dequeued");
    const changes = { base: { ref: { from: pull.baseRef }, sha: { from: pull.baseSha } } };
    touchPull(world, pull, { baseRef: patch.base, baseSha });
    announcePull(world, pull, "edited", { changes });
  }
  if (patch.title && patch.title !== pull.title) {
    const changes = { title: { from: pull.title } };
    touchPull(world, pull, { title: patch.title });
    announcePull(world, pull, "edited", { changes });
  }
  if (patch.draft === !pull.draft) {
    dequeue(world, pull, "dequeued");
    touchPull(world, pull, { draft: patch.draft });
    announcePull(world, pull, patch.draft ? "converted_to_draft" : "ready_for_review");
  }
  if (patch.locked === !pull.locked) {
    touchPull(world, pull, { locked: patch.locked });
    announcePull(world, pull, patch.locked ? "locked" : "unlocked");
  }
  if (patch.state === "closed" && pull.state === "open") {
    dequeue(world, pull, "dequeued");
    markClosed(world, pull, false);
  }
}

/** Merges whatever the checks say, as an administrator may. */
export function mergePull(world: World, pull: Pull, by: Account): void {
  assertOpen(world, pull);
  const message = `Merge pull request #${pull.number}`;
  const tip = addWebCommit(world.store, [baseTip(world, pull), pull.headSha], by, message);
  moveBranch(world, world.store.repositoryOf(pull), pull.baseRef, tip, by);
}

export function deleteFork(world: World, pull: Pull): void {
  const fork = world.store.repositories.get(pull.headRepositoryId);
  if (!fork || fork.id === pull.repositoryId) {
    throw new Refusal(422, `Pull request #${pull.number} has no fork to delete.`);
  }
  deleteRepository(world, fork);
}
