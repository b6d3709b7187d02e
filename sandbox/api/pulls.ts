import * as v from "valibot";
import { addComment, commentIn, editComment } from "../actions/comments";
import { assertWritable } from "../actions/repositories";
import { commentBody } from "../control/schemas";
import { parseInput, Refusal } from "../refusal";
import { commitShape } from "../shapes/commits";
import { commentShape, listedPullShape, pullShape } from "../shapes/pulls";
import { commitsOf } from "../state/history";
import type { Pull } from "../state/model";
import { type ApiCall, type Endpoints, pagedList, repositoryFor } from "./endpoint";

export const PULL_COMMITS_CAP = 250;

const commentInput = v.object({ body: commentBody });
const listInput = v.object({
  state: v.optional(v.picklist(["open", "closed", "all"]), "open"),
  sort: v.optional(v.picklist(["created", "updated", "popularity", "long-running"]), "created"),
  direction: v.optional(v.picklist(["asc", "desc"])),
  base: v.optional(v.string()),
});

function addressedPull(call: ApiCall, level: "read" | "write"): Pull {
  return call.world.store.pull(repositoryFor(call, "pull_requests", level), call.param("number"));
}

/** GitHub names no time to come back, and answers every other call as before. */
function requireRoomForContent({ world: { traffic }, caller }: ApiCall): void {
  const { refuseComments } = traffic.faults;
  if (refuseComments === "spammed") throw new Refusal(422, "Validation Failed");
  if (caller.kind !== "installation") return;
  if (!refuseComments && traffic.admitsContent(caller.installation.id)) return;
  throw new Refusal(
    403,
    "You have exceeded a secondary rate limit and have been temporarily blocked from content creation. Please retry your request again later.",
  );
}

export const pullEndpoints: Endpoints = {
  "GET /repos/:owner/:repo/pulls": (call) => {
    const repository = repositoryFor(call, "pull_requests", "read");
    const { state, sort, direction, base } = parseInput(listInput, Object.fromEntries(call.query));
    const sign = (direction ?? (sort === "created" ? "desc" : "asc")) === "asc" ? 1 : -1;
    const key = sort === "updated" ? "revision" : "number";
    const pulls = call.world.store.pulls
      .where(state === "open" ? "open" : "repository", repository.id)
      .filter(
        (pull) => (state === "all" || pull.state === state) && (!base || pull.baseRef === base),
      )
      .sort((a, b) => sign * (a[key] - b[key]));
    return pagedList(call, pulls, (pull) => listedPullShape(call.world, pull));
  },
  "GET /repos/:owner/:repo/pulls/:number": (call) => ({
    body: pullShape(call.world, addressedPull(call, "read")),
  }),
  "GET /repos/:owner/:repo/pulls/:number/commits": (call) => {
    const { world } = call;
    const pull = addressedPull(call, "read");
    const repository = world.store.repositoryOf(pull);
    const commits = world.traffic.listable(commitsOf(world.store, pull)).slice(0, PULL_COMMITS_CAP);
    return pagedList(call, commits, (commit) => commitShape(world, repository, commit));
  },
  "GET /repos/:owner/:repo/issues/:number/comments": (call) => {
    const pull = addressedPull(call, "read");
    const comments = call.world.store.comments.where("pull", pull.id);
    return pagedList(call, comments, (comment) => commentShape(call.world, pull, comment));
  },
  "POST /repos/:owner/:repo/issues/:number/comments": (call) => {
    const { world } = call;
    const pull = addressedPull(call, "write");
    if (pull.locked) throw new Refusal(403, "Unable to create comment because issue is locked.");
    const { body } = parseInput(commentInput, call.request.body);
    requireRoomForContent(call);
    const bot = world.store.accountOrGhost(world.store.app().botId);
    return { status: 201, body: commentShape(world, pull, addComment(world, pull, bot, body)) };
  },
  "GET /repos/:owner/:repo/issues/comments/:id": (call) => {
    const repository = repositoryFor(call, "pull_requests", "read");
    const { pull, comment } = commentIn(call.world, repository, call.param("id"));
    return { body: commentShape(call.world, pull, comment) };
  },
  "PATCH /repos/:owner/:repo/issues/comments/:id": (call) => {
    const repository = repositoryFor(call, "pull_requests", "write");
    assertWritable(repository);
    const placed = commentIn(call.world, repository, call.param("id"));
    editComment(call.world, placed, parseInput(commentInput, call.request.body).body);
    return { body: commentShape(call.world, placed.pull, placed.comment) };
  },
};
