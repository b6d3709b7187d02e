import { sql } from "kysely";
import { transaction, type Services } from "~/platform/context";
import { enqueueEach, type Priority } from "~/platform/jobs.server";
import { exclusively } from "~/platform/locks.server";
import type { Evaluation } from "./evaluate.server";
import { headLock, publishCheck } from "./publish-check.server";
import { publishComment } from "./publish-comment.server";
import { nameOf } from "./report/people";

export type PullRequestKey = { repositoryId: number; number: number };

const BLOCKERS_KEPT = 20;

export function pullRequestLock({ repositoryId, number }: PullRequestKey): string {
  return `pull-request:${repositoryId}:${number}`;
}

function outcomeOf({ agreement, passes, blockers }: Evaluation): {
  agreementId: number | null;
  verdict: "success" | "failure";
  blockers: string[];
} {
  return {
    agreementId: agreement?.id ?? null,
    verdict: passes ? "success" : "failure",
    blockers: blockers.slice(0, BLOCKERS_KEPT).map(nameOf),
  };
}

export function isOutcomeOutdated(evaluation: Evaluation): boolean {
  const { agreementId, verdict, blockers } = evaluation.pullRequest;
  return (
    JSON.stringify({ agreementId, verdict, blockers }) !== JSON.stringify(outcomeOf(evaluation))
  );
}

async function recordOutcome(services: Services, evaluation: Evaluation): Promise<void> {
  if (!isOutcomeOutdated(evaluation)) return;
  const { pullRequest } = evaluation;
  const outcome = outcomeOf(evaluation);
  const { agreementId, verdict } = outcome;
  const hasTurned = verdict !== pullRequest.verdict || agreementId !== pullRequest.agreementId;
  await transaction(services, async ({ db }) => {
    await db
      .updateTable("pullRequests")
      .set(hasTurned ? { ...outcome, verdictSince: new Date() } : outcome)
      .where("id", "=", pullRequest.id)
      .execute();
    if (!hasTurned || agreementId === null) return;
    const blockedSince =
      pullRequest.verdict === "failure" && verdict === "success" ? pullRequest.verdictSince : null;
    const blockedSeconds = blockedSince && Math.round((Date.now() - blockedSince.getTime()) / 1000);
    await db
      .insertInto("verdictChanges")
      .values({ pullRequestId: pullRequest.id, agreementId, verdict, blockedSeconds })
      .execute();
  });
}

/** Publishes a stored pull request's check and comment, for a caller that holds its lock. */
export async function publishLocked(
  services: Services,
  { repositoryId, number }: PullRequestKey,
  alsoLock: (name: string) => Promise<void>,
  priority: Priority,
): Promise<void> {
  const stored = await services.db
    .selectFrom("pullRequests")
    .select([
      "headSha",
      sql<string[]>`array(select head_sha from merge_groups
        where repository_id = ${repositoryId} and ${number} = any(pull_request_numbers))`.as(
        "groups",
      ),
    ])
    .where((row) => row.and({ repositoryId, number, open: true }))
    .executeTakeFirst();
  if (!stored) return;
  const groups = stored.groups.map((headSha) => ({ repositoryId, headSha }));
  await enqueueEach(services, "publish-head", groups, { priority });

  await alsoLock(headLock(repositoryId, stored.headSha));
  const published = await publishCheck(services, repositoryId, stored.headSha);
  const own = published?.evaluations.find(({ pullRequest }) => pullRequest.number === number);
  if (!published || !own) return;
  await recordOutcome(services, own);
  await publishComment(services, published.repository, own);
}

/** Decides again from the stored people. It reads nothing from GitHub. */
export function publishVerdict(
  services: Services,
  key: PullRequestKey,
  priority: Priority,
): Promise<void> {
  return exclusively(services, pullRequestLock(key), (alsoLock) =>
    publishLocked(services, key, alsoLock, priority),
  );
}
