import { ensureUser } from "../actions/accounts";
import { pushToBranch, writeFile } from "../actions/branches";
import { rerun } from "../actions/checks";
import { addComment, commentIn, deleteComment } from "../actions/comments";
import { dequeue, enqueue, queueEntryOf } from "../actions/merge-queue";
import {
  deleteFork,
  mergePull,
  openPull,
  pushToPull,
  updateBranch,
  updatePull,
} from "../actions/pulls";
import {
  createRepository,
  deleteRepository,
  requireCheck,
  setCollaborator,
  updateRepository,
} from "../actions/repositories";
import { found } from "../refusal";
import { checkRunShape } from "../shapes/checks";
import { commentShape } from "../shapes/pulls";
import { repositoryUrls } from "../shapes/repositories";
import { commitsOf } from "../state/history";
import type { Account, CheckRun, Pull, Repository } from "../state/model";
import { administratorOf } from "../state/rights";
import type { World } from "../world";
import type { Command, Commands } from "./command";
import * as schemas from "./schemas";

const repository = ({ world, param }: Command): Repository =>
  world.store.repository(param("owner"), param("repo"));

const pull = (command: Command): Pull =>
  command.world.store.pull(repository(command), command.param("number"));

const runs = (command: Command): CheckRun[] =>
  command.world.store.runsOn(repository(command).id, command.param("sha"));

function actor(command: Command): Account {
  const { world } = command;
  const { by } = command.input(schemas.actor);
  if (by) return ensureUser(world, by);
  return administratorOf(world.store, world.store.ownerOf(repository(command)));
}

function describe(world: World, subject: Pull): object {
  const { id, number, headSha, baseSha, state } = subject;
  const { html } = repositoryUrls(world, world.store.repositoryOf(subject));
  return {
    id,
    number,
    state,
    headSha,
    baseSha,
    url: `${html}/pull/${number}`,
    commitShas: commitsOf(world.store, subject).map(({ sha }) => sha),
    queueSha: queueEntryOf(world, subject)?.headSha ?? null,
  };
}

/** A command that changes a pull request and replies with how it then stands. */
function onPull(change: (command: Command, subject: Pull) => void): Commands[string] {
  return (command) => {
    const subject = pull(command);
    change(command, subject);
    return describe(command.world, subject);
  };
}

const REPO = "/repos/:owner/:repo";
const PULL = `${REPO}/pulls/:number`;

export const repositoryCommands: Commands = {
  "POST /repos": ({ world, input }) => {
    const created = createRepository(world, input(schemas.newRepo));
    return { id: created.id, fullName: world.store.fullName(created) };
  },
  [`PATCH ${REPO}`]: (command) => {
    const subject = repository(command);
    updateRepository(command.world, subject, command.input(schemas.repoPatch));
    return { id: subject.id, fullName: command.world.store.fullName(subject) };
  },
  [`DELETE ${REPO}`]: (command) => deleteRepository(command.world, repository(command)),
  [`PUT ${REPO}/collaborators/:login`]: (command) => {
    const { world, param, input } = command;
    const { permission } = input(schemas.collaborator);
    setCollaborator(world, repository(command), ensureUser(world, param("login")), permission);
  },
  [`DELETE ${REPO}/collaborators/:login`]: (command) => {
    const { world, param } = command;
    setCollaborator(world, repository(command), world.store.account(param("login")), null);
  },
  [`PUT ${REPO}/files`]: (command) =>
    writeFile(command.world, repository(command), command.input(schemas.file)),
  [`POST ${REPO}/required-checks`]: (command) =>
    requireCheck(repository(command), command.input(schemas.requiredCheck)),
  [`DELETE ${REPO}/required-checks`]: (command) => {
    repository(command).requiredChecks = [];
  },
  [`POST ${REPO}/push`]: (command) => ({
    headSha: pushToBranch(command.world, repository(command), command.input(schemas.branchPush)),
  }),
  [`GET ${REPO}/checks/:sha`]: (command) =>
    runs(command).map((run) => checkRunShape(command.world, run)),
  [`DELETE ${REPO}/checks/:sha`]: (command) => {
    for (const run of runs(command)) command.world.store.checkRuns.remove(run);
  },

  [`POST ${REPO}/pulls`]: (command) => {
    const { world, input } = command;
    return describe(world, openPull(world, repository(command), input(schemas.newPull)));
  },
  [`GET ${PULL}`]: (command) => describe(command.world, pull(command)),
  [`PATCH ${PULL}`]: onPull(({ world, input }, it) =>
    updatePull(world, it, input(schemas.pullPatch)),
  ),
  [`POST ${PULL}/push`]: onPull(({ world, input }, it) =>
    pushToPull(world, it, input(schemas.pullPush)),
  ),
  [`POST ${PULL}/update-branch`]: onPull((command, it) =>
    updateBranch(command.world, it, actor(command)),
  ),
  [`POST ${PULL}/resolve-conflicts`]: onPull((command, it) =>
    updateBranch(command.world, it, actor(command), command.input(schemas.resolution).contents),
  ),
  [`POST ${PULL}/merge`]: onPull((command, it) => mergePull(command.world, it, actor(command))),
  [`DELETE ${PULL}/fork`]: onPull(({ world }, it) => deleteFork(world, it)),
  [`POST ${PULL}/rerun`]: onPull((command, it) =>
    rerun(command.world, it, actor(command), command.input(schemas.rerun).suite),
  ),
  [`POST ${PULL}/enqueue`]: (command) => ({
    headSha: enqueue(command.world, pull(command)).headSha,
  }),
  [`POST ${PULL}/dequeue`]: onPull(({ world }, it) => {
    found(queueEntryOf(world, it), `Pull request #${it.number} is not in a merge queue.`);
    dequeue(world, it, "dequeued");
  }),
  [`GET ${PULL}/comments`]: (command) => {
    const { world } = command;
    const subject = pull(command);
    return world.store.comments
      .where("pull", subject.id)
      .map((it) => commentShape(world, subject, it));
  },
  [`POST ${PULL}/comments`]: (command) => {
    const { world } = command;
    const subject = pull(command);
    const { author, body } = command.input(schemas.newComment);
    return commentShape(
      world,
      subject,
      addComment(world, subject, ensureUser(world, author), body),
    );
  },
  [`DELETE ${REPO}/comments/:id`]: (command) =>
    deleteComment(
      command.world,
      commentIn(command.world, repository(command), command.param("id")),
    ),
};
