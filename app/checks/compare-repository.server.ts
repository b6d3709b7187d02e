import { sql } from "kysely";
import { unlessMissing } from "~/github/failures.server";
import { listMergeGroupHeads } from "~/github/merge-queues.server";
import { listOpenPullRequests, type PullRequestListing } from "~/github/pull-requests.server";
import { leaveReserve } from "~/github/quota.server";
import { knownInstallations } from "~/installations/fragments.server";
import {
  getRepository,
  isReachable,
  selectRepositories,
  type ReachableRepository,
} from "~/installations/repositories.server";
import type { HasDb, Services } from "~/platform/context";
import {
  enqueue,
  enqueueEach,
  priorities,
  type JobOptions,
  type Priority,
} from "~/platform/jobs.server";
import { evaluatePullRequests, type Evaluation } from "./evaluate.server";
import { fingerprintOf } from "./publish-check.server";
import { isCommentOutdated } from "./publish-comment.server";
import { isOutcomeOutdated } from "./publish-verdict.server";
import { PATIENT_ATTEMPTS } from "./read-pull-request.server";
import { reportCheck } from "./report/check";

/* The full comparison of one repository: GitHub with what is stored, and what is published with what should be. */

export const isRoutine = (priority: Priority): boolean => priority === priorities.background;

/** Frequent sweeps must let a reading reach its last resort. After a change, it starts afresh. */
export function asReading(priority: Priority): JobOptions {
  return { priority, sparedAttempts: isRoutine(priority) ? PATIENT_ATTEMPTS + 1 : 0 };
}

/** Sweeps those repositories that have an agreement, or pull requests left over from one. */
export async function sweepRepositories(
  services: Services,
  among: { installationId: number } | { repositoryIds: number[] },
  priority: Priority,
): Promise<void> {
  const repositories = await selectRepositories(services)
    .where(
      "installationId" in among
        ? sql<boolean>`repositories.installation_id = ${among.installationId}`
        : sql<boolean>`repositories.id = any(${among.repositoryIds}::bigint[])`,
    )
    .where("repositories.archived", "=", false)
    .where(
      sql<boolean>`(governance.agreement_id is not null
        or exists (select from pull_requests where repository_id = repositories.id and open))`,
    )
    .execute();
  const payloads = repositories.map(({ id }) => ({ repositoryId: id }));
  // Those that the last sweep did not reach go first, so none may join them while they wait.
  const keepsPlace = isRoutine(priority);
  await enqueueEach(services, "sweep-repository", payloads, { priority, keepsPlace });
}

function isAsListed({ pullRequest }: Evaluation, listing: PullRequestListing | undefined): boolean {
  return (
    listing?.headSha === pullRequest.headSha &&
    listing.baseRef === pullRequest.baseRef &&
    listing.baseSha === pullRequest.baseSha
  );
}

/** A short reading is tried again, though not at each sweep: some never get better. */
export const PROBLEM_RETRY_MS = 60 * 60 * 1000;

function isWorthRereading({ pullRequest, problem }: Evaluation): boolean {
  const isDue = Date.now() - pullRequest.readAt.getTime() > PROBLEM_RETRY_MS;
  return (problem !== null || pullRequest.hasUncomparedMerges || pullRequest.isReadInPart) && isDue;
}

async function listOutdated(
  { db }: Services,
  repository: ReachableRepository,
  evaluations: Evaluation[],
): Promise<Evaluation[]> {
  const heads = new Map<string, Evaluation[]>();
  for (const evaluation of evaluations) {
    const { headSha } = evaluation.pullRequest;
    heads.set(headSha, [...(heads.get(headSha) ?? []), evaluation]);
  }
  const runs = await db
    .selectFrom("checkRuns")
    .select(["headSha", "fingerprint"])
    .where("repositoryId", "=", repository.id)
    .where(sql<boolean>`head_sha = any(${[...heads.keys()]}::text[])`)
    .execute();
  const published = new Map(runs.map(({ headSha, fingerprint }) => [headSha, fingerprint]));
  return [...heads].flatMap(([headSha, sharing]) => {
    const report = reportCheck(sharing);
    const isDue = repository.agreementId !== null || published.has(headSha);
    if (report && isDue && published.get(headSha) !== fingerprintOf(report)) return sharing;
    return sharing.filter((one) => isCommentOutdated(one) || isOutcomeOutdated(one));
  });
}

async function sweepMergeQueues(
  services: Services,
  repository: ReachableRepository,
  priority: Priority,
): Promise<void> {
  const repositoryId = repository.id;
  const groups = await listMergeGroupHeads(services, repository);
  const known = await services.db
    .selectFrom("mergeGroups")
    .select("headSha")
    .where("repositoryId", "=", repositoryId)
    .where(sql<boolean>`pull_request_numbers <> '{}'`)
    .execute();
  for (const { branch, headSha } of groups) {
    if (known.some((group) => group.headSha === headSha)) {
      await enqueue(services, "publish-head", { repositoryId, headSha }, { priority });
    } else {
      await enqueue(services, "check-merge-queue", { repositoryId, branch }, asReading(priority));
    }
  }
}

/** If not, each write would be refused, at the cost of a call for every pull request. */
export async function mayWriteChecks({ db }: HasDb, installationId: number): Promise<boolean> {
  const allowed = await db
    .selectFrom(knownInstallations.as("installation"))
    .select("id")
    .where("id", "=", installationId)
    .where(sql<boolean>`permissions ->> 'checks' = 'write'`)
    .executeTakeFirst();
  return allowed !== undefined;
}

export async function sweepRepository(
  services: Services,
  repositoryId: number,
  priority: Priority,
): Promise<void> {
  const repository = await getRepository(services, repositoryId);
  if (!isReachable(repository)) return;
  if (isRoutine(priority)) {
    if (!(await mayWriteChecks(services, repository.installationId))) return;
    await leaveReserve(services, repository.installationId, "sweep");
  }
  const listings = await unlessMissing(listOpenPullRequests(services, repository));
  if (!listings) return;
  const listed = new Map(listings.map((listing) => [listing.number, listing]));
  const evaluations = await evaluatePullRequests(services, repository);

  const toRead = new Set(repository.agreementId === null ? [] : listed.keys());
  for (const evaluation of evaluations) {
    const { number } = evaluation.pullRequest;
    if (isAsListed(evaluation, listed.get(number)) && !isWorthRereading(evaluation))
      toRead.delete(number);
    else toRead.add(number);
  }
  const toPublish = (await listOutdated(services, repository, evaluations))
    .map(({ pullRequest }) => pullRequest.number)
    .filter((number) => !toRead.has(number));

  const keys = (numbers: number[]): { repositoryId: number; number: number }[] =>
    numbers.map((number) => ({ repositoryId, number }));
  await enqueueEach(services, "read-pull-request", keys([...toRead]), asReading(priority));
  await enqueueEach(services, "publish-verdict", keys(toPublish), { priority });
  if (repository.agreementId !== null && listings.length > 0) {
    await sweepMergeQueues(services, repository, priority);
  }
}
