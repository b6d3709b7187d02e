import * as v from "valibot";
import { pageEntries } from "~/platform/paging";
import { line } from "~/platform/schemas";

export const pullRequestQuery = v.object({
  ...pageEntries,
  verdict: v.optional(v.picklist(["success", "failure"], "Choose success or failure.")),
});

export const overrideSchema = v.object({
  /** The head that the maintainer looked at, so that a later push is never waved through. */
  headSha: v.pipe(
    v.string("Give the head commit."),
    v.regex(/^[0-9a-f]{40,64}$/, "Give the head commit's full SHA."),
  ),
  /** A change of base brings other commits under the same head; this names those that they saw. */
  reading: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^[0-9a-f]{64}$/, "Give the pull request's reading as it was read."),
    ),
  ),
  reason: line("a reason", 500),
});

/** A pull request under an agreement, by its repository's name. */
export type PullRequestAddress = { repository: string; number: number };

export type OpenPullRequest = PullRequestAddress & {
  id: number;
  title: string;
  draft: boolean;
  openerLogin: string | null;
  headSha: string;
  /** Its own verdict as last published. */
  verdict: "success" | "failure";
  verdictSince: Date;
  /** The first twenty. */
  blockers: string[];
  problem: string | null;
  override: { reason: string; grantedBy: string } | null;
};
