import * as v from "valibot";
import { overridePullRequest } from "~/checks/oversight/override.server";
import {
  getPullRequest,
  listPullRequests,
  recheckAllPullRequests,
  recheckPullRequest,
} from "~/checks/oversight/pull-requests.server";
import {
  overrideSchema,
  pullRequestQuery,
  type PullRequestAddress,
} from "~/checks/oversight/schemas";
import { endpoint, type Resource } from "../endpoint";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import {
  described,
  done,
  doneShape,
  flag,
  integer,
  moment,
  shape,
  text,
  textOrNull,
} from "../shapes/parts";

const pullRequestEntries = {
  id: integer,
  repository: text,
  number: integer,
  title: text,
  draft: flag,
  openerLogin: textOrNull,
  headSha: text,
  verdict: described(v.picklist(["success", "failure"]), "Its own verdict, as last published."),
  verdictSince: moment,
  blockers: described(v.array(text), "The first twenty."),
  problem: described(textOrNull, "Why its commits could not all be read."),
  override: described(
    v.nullable(v.object({ reason: text, grantedBy: text })),
    "An override on its head. The verdict says whether it is enough.",
  ),
};

const detailsShape = shape("PullRequestDetails", {
  ...pullRequestEntries,
  reading: described(text, "Stands for the commits that it holds now. Send it with an override."),
  overrideFallsShort: described(
    flag,
    "It is blocked by something that the override's maker did not see.",
  ),
  status: described(
    v.object({
      url: text,
      verdict: v.picklist(["success", "failure", "unknown"]),
      blockers: v.array(v.object({ name: text, roles: text, explanation: text, nextStep: text })),
      problem: textOrNull,
    }),
    "The check as it would be decided now, in words.",
  ),
});

/** Operations write this to the audit log, so it holds no other parameter. */
function which({ repository, number }: PullRequestAddress): PullRequestAddress {
  return { repository, number };
}

export const pullRequests: Resource = {
  name: "Pull requests",
  description:
    "The open pull requests that an agreement governs. A job publishes each change to the check.",
  endpoints: [
    endpoint({
      id: "listPullRequests",
      method: "GET",
      path: `${AGREEMENT}/pull-requests`,
      summary: "List open pull requests",
      query: pullRequestQuery,
      reply: paged(shape("PullRequest", pullRequestEntries)),
      handle: ({ context, params, query }) => listPullRequests(context, params, query),
    }),
    endpoint({
      id: "recheckAllPullRequests",
      method: "POST",
      path: `${AGREEMENT}/pull-requests/recheck`,
      summary: "Re-check them all",
      reply: one(shape("Recheck", { pullRequests: integer }), 202),
      handle: async ({ context, params }) => ({
        pullRequests: await recheckAllPullRequests(context, params),
      }),
    }),
    endpoint({
      id: "getPullRequest",
      method: "GET",
      path: `${AGREEMENT}/pull-requests/:repository/:number`,
      summary: "Read a verdict and its reasons",
      reply: one(detailsShape),
      handle: ({ context, params }) => getPullRequest(context, params, which(params)),
    }),
    endpoint({
      id: "recheckPullRequest",
      method: "POST",
      path: `${AGREEMENT}/pull-requests/:repository/:number/recheck`,
      summary: "Read its commits again",
      reply: one(doneShape, 202),
      async handle({ context, params }) {
        await recheckPullRequest(context, params, which(params));
        return done;
      },
    }),
    endpoint({
      id: "overridePullRequest",
      method: "POST",
      path: `${AGREEMENT}/pull-requests/:repository/:number/override`,
      summary: "Pass its present opener and commits",
      description:
        "`headSha` must still be its head. With `reading`, it must also hold the same commits as when you read it, which a change of base can alter. Commits that join later, and the next push, are checked as usual.",
      body: overrideSchema,
      reply: one(detailsShape),
      async handle({ context, params, body }) {
        await overridePullRequest(context, params, which(params), body);
        return getPullRequest(context, params, which(params));
      },
    }),
  ],
};
