import type { Updateable } from "kysely";
import {
  commentRefusal,
  createComment,
  findOwnComment,
  updateComment,
} from "~/github/comments.server";
import { endOfOwnLimit } from "~/github/failures.server";
import type { RepositoryRef } from "~/github/types";
import { transaction, type HasDb, type Services } from "~/platform/context";
import { sha256 } from "~/platform/secrets.server";
import type { DB } from "~db/schema";
import {
  areCommentsPaused,
  forgetStrikes,
  pauseComments,
  releaseCommentsSoon,
  takeCommentTurn,
} from "./comment-pace.server";
import type { Evaluation } from "./evaluate.server";
import { reportComment } from "./report/comment";
import { nameOf } from "./report/people";

/** Marks the fingerprint of a text that GitHub would not take. */
const REFUSED = "refused:";
/** An unclear refusal is tried again after a minute, then two, and so on: for a day and a half. */
const MOST_FAILURES = 12;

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

/** Posts or edits our one comment, or leaves it to wait. The caller holds the pull request's lock. */
export async function publishComment(
  services: Services,
  repository: RepositoryRef,
  evaluation: Evaluation,
): Promise<void> {
  const { id, number, openedAt, commentId, commentAttempted, commentDueAt, commentFailures } =
    evaluation.pullRequest;
  if (!isCommentOutdated(evaluation) || (commentDueAt && commentDueAt > new Date())) return;
  const { installationId } = repository;
  const note = (
    change: Updateable<DB["pullRequests"]>,
    { db }: HasDb = services,
  ): Promise<unknown> => db.updateTable("pullRequests").set(change).where("id", "=", id).execute();
  const wait = (change: Updateable<DB["pullRequests"]> = {}): Promise<void> =>
    transaction(services, async (tx) => {
      await note({ commentDueAt: new Date(), ...change }, tx);
      await releaseCommentsSoon(tx, installationId);
    });
  if (await areCommentsPaused(services, installationId)) return wait();

  const body = reportComment(evaluation);
  const mayPost = hasNews(evaluation);
  try {
    // Until the write is known to have worked, the text is unknown; a retry keeps `mayPost`.
    await note({ commentFingerprint: mayPost ? null : `/${newsOf(evaluation)}` });
    let current =
      commentId ?? (commentAttempted ? await findOwnComment(services, repository, number) : null);
    if (current !== null && !(await updateComment(services, repository, current, body)))
      current = null;
    if (current === null && mayPost && wantsNewComment(evaluation)) {
      const hasTurn = await takeCommentTurn(services, installationId, openedAt);
      if (!hasTurn) return await wait({ commentId: null, commentAttempted: false });
      await note({ commentId: null, commentAttempted: true });
      current = await createComment(services, repository, number, body);
      await forgetStrikes(services, installationId);
    }
    await note({
      commentId: current,
      commentAttempted: current !== null || !mayPost,
      commentFingerprint: fingerprintOf(evaluation),
      commentDueAt: null,
      commentFailures: 0,
    });
  } catch (error) {
    const limitedUntil = endOfOwnLimit(error);
    if (limitedUntil) {
      await pauseComments(services, installationId, limitedUntil);
      return wait();
    }
    const refusal = commentRefusal(error);
    if (!refusal) throw error;
    services.log.warn({ err: error, pullRequestId: id }, "GitHub refused a comment");
    if (refusal === "unclear" && commentFailures + 1 < MOST_FAILURES) {
      const commentDueAt = new Date(Date.now() + 60_000 * 2 ** commentFailures);
      return wait({ commentDueAt, commentFailures: commentFailures + 1 });
    }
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
  await db
    .updateTable("pullRequests")
    .set({ commentDueAt: new Date() })
    .where("id", "=", pullRequestId)
    .where("commentDueAt", ">", new Date())
    .execute();
}
