import type { Updateable } from "kysely";
import {
  createComment,
  findOwnComment,
  isCommentRefused,
  updateComment,
} from "~/github/comments.server";
import type { RepositoryRef } from "~/github/types";
import type { Services } from "~/platform/context";
import { sha256 } from "~/platform/secrets.server";
import type { DB } from "~db/schema";
import type { Evaluation } from "./evaluate.server";
import { reportComment } from "./report/comment";
import { nameOf } from "./report/people";

/** Marks the fingerprint of a text that GitHub would not take. */
const REFUSED = "refused:";

function wantsNewComment({ passes, agreement }: Evaluation): boolean {
  return !passes && agreement?.commentsEnabled === true;
}

/** What a comment reports, whatever its words. A fingerprint is `TEXT/NEWS`, each a hash. */
function newsOf({ agreement, blockers, problem }: Evaluation): string {
  const people = blockers.map((person) => [nameOf(person), person.reason]);
  return sha256(JSON.stringify([agreement?.id, people, problem]));
}

function fingerprintOf(evaluation: Evaluation): string {
  return `${sha256(reportComment(evaluation))}/${newsOf(evaluation)}`;
}

/**
 * New words alone, as after an upgrade, must not bring back a comment that was deleted or refused.
 * Fingerprints from earlier releases have no `NEWS`, and count as no news.
 */
function hasNews(evaluation: Evaluation): boolean {
  const { commentAttempted, commentFingerprint } = evaluation.pullRequest;
  if (!commentAttempted || commentFingerprint === null) return true;
  const reported = commentFingerprint.split("/")[1];
  return reported !== undefined && reported !== newsOf(evaluation);
}

/** A comment that exists is kept true even after comments are switched off. */
export function isCommentOutdated(evaluation: Evaluation): boolean {
  const { commentAttempted, commentFingerprint } = evaluation.pullRequest;
  if (!commentAttempted) return wantsNewComment(evaluation);
  if (commentFingerprint?.startsWith(REFUSED)) return hasNews(evaluation);
  return commentFingerprint !== fingerprintOf(evaluation);
}

/** Posts or edits our one comment. The caller holds the pull request's lock. */
export async function publishComment(
  services: Services,
  repository: RepositoryRef,
  evaluation: Evaluation,
): Promise<void> {
  if (!isCommentOutdated(evaluation)) return;
  const { id, number, commentId, commentAttempted } = evaluation.pullRequest;
  const note = (change: Updateable<DB["pullRequests"]>): Promise<unknown> =>
    services.db.updateTable("pullRequests").set(change).where("id", "=", id).execute();
  const body = reportComment(evaluation);
  const mayPost = hasNews(evaluation);

  // Until the write is known to have worked, the text is unknown; a retry keeps `mayPost`.
  await note({
    commentAttempted: true,
    commentFingerprint: mayPost ? null : `/${newsOf(evaluation)}`,
  });
  try {
    let current =
      commentId ?? (commentAttempted ? await findOwnComment(services, repository, number) : null);
    if (current !== null && !(await updateComment(services, repository, current, body))) {
      current = null;
      await note({ commentId: null });
    }
    if (current === null && mayPost && wantsNewComment(evaluation)) {
      current = await createComment(services, repository, number, body);
    }
    await note({
      commentId: current,
      commentAttempted: current !== null || !mayPost,
      commentFingerprint: fingerprintOf(evaluation),
    });
  } catch (error) {
    if (!isCommentRefused(error)) throw error;
    services.log.warn({ err: error, pullRequestId: id }, "GitHub refused a comment");
    await note({ commentFingerprint: REFUSED + fingerprintOf(evaluation) });
  }
}

/** A refused comment is tried again when it has news, or after this. No sweep pays for it. */
export async function forgetCommentRefusal({ db }: Services, pullRequestId: number): Promise<void> {
  await db
    .updateTable("pullRequests")
    .set({ commentFingerprint: null })
    .where("id", "=", pullRequestId)
    .where("commentFingerprint", "like", `${REFUSED}%`)
    .execute();
}
