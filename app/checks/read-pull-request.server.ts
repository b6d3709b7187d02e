import { sql } from "kysely";
import { isForbidden } from "~/github/failures.server";
import { fromRestPullRequest, type RestPullRequest } from "~/github/pull-request-readings.server";
import { fetchPullRequest, type PullRequest } from "~/github/pull-requests.server";
import type { RepositoryRef } from "~/github/types";
import { recordAccounts } from "~/installations/accounts.server";
import { getRepository, isReachable } from "~/installations/repositories.server";
import { transaction, type Services } from "~/platform/context";
import { enqueue, type Priority } from "~/platform/jobs.server";
import { exclusively } from "~/platform/locks.server";
import { Refusal } from "~/platform/refusal";
import { listAppearances, PEOPLE_LIMIT } from "./appearances.server";
import { noreplyAccountId } from "./coverage.server";
import { examineMerges, type MergeContents, type MergeFindings } from "./merges.server";
import type { StoredAppearance } from "./overrides";
import { forgetCommentRefusal } from "./publish-comment.server";
import { publishLocked, pullRequestLock, type PullRequestKey } from "./publish-verdict.server";
import { verifyCheckRuns } from "./verify-check-runs.server";

type Known = { id: number; headSha: string; leftHeadSha: string | null; open: boolean };

/** `isAnnounced`: a webhook said that the pull request exists. */
export type ReadingOptions = { priority: Priority; attempt: number; isAnnounced?: boolean };

/** These span half a minute. After them, whatever GitHub answers is taken as its last word. */
export const PATIENT_ATTEMPTS = 3;

/** A list that is left from before a force-push can have the right length. */
function listsAnotherHead({ commits, commitCount, headSha }: PullRequest): boolean {
  const isWhole = commitCount > 0 && commits.length === commitCount;
  return isWhole && !commits.some(({ sha }) => sha === headSha);
}

/** GitHub's API can be behind its own webhooks. */
function isBehind(pullRequest: PullRequest | null, known?: Known, isAnnounced = false): boolean {
  if (!pullRequest) return isAnnounced;
  const showsLeftHead = pullRequest.headSha === known?.leftHeadSha;
  return pullRequest.open && (showsLeftHead || listsAnotherHead(pullRequest));
}

export function problemOf(
  pullRequest: PullRequest,
  appearances: StoredAppearance[],
): string | null {
  const { commits, commitCount, isRefused } = pullRequest;
  if (isRefused) {
    return "GitHub refused to show this pull request's commits to the App, so not everyone could be checked. An owner of the account should accept the App's permissions, and the instance's operator can see what is refused with `countersign doctor --pull`.";
  }
  if (listsAnotherHead(pullRequest)) {
    return "GitHub's list of this pull request's commits lacks the newest, so not everyone could be checked.";
  }
  if (commits.length !== commitCount) {
    return `GitHub returned ${commits.length} of this pull request's ${commitCount} commits, so not everyone could be checked.`;
  }
  if (appearances.length > PEOPLE_LIMIT) {
    return `The commits name more than ${PEOPLE_LIMIT} authors, committers and co-authors, which is more than can be checked.`;
  }
  return null;
}

export function storablePeople(
  { config }: Services,
  appearances: StoredAppearance[],
): StoredAppearance[] {
  return appearances.slice(0, PEOPLE_LIMIT).map((appearance) => ({
    ...appearance,
    accountId: appearance.accountId ?? noreplyAccountId(config, appearance.email),
  }));
}

async function store(
  tx: Services,
  key: PullRequestKey,
  pullRequest: PullRequest,
  appearances: StoredAppearance[],
  merges: MergeFindings,
): Promise<void> {
  const { commits, commitCount, isRefused, opener, ...details } = pullRequest;
  const row = {
    ...details,
    openerId: opener?.id ?? null,
    openerLogin: opener?.login ?? null,
    commitShas: commits.map(({ sha }) => sha),
    mergeContents: merges.contents,
    isReadInPart: commits.some(({ isPartial }) => isPartial),
    hasUncomparedMerges: merges.hasUncompared,
    problem: pullRequest.open ? problemOf(pullRequest, appearances) : null,
    readAt: new Date(),
  };
  const { id } = await tx.db
    .insertInto("pullRequests")
    .values({ ...key, ...row })
    .onConflict((conflict) => conflict.columns(["repositoryId", "number"]).doUpdateSet(row))
    .returning("id")
    .executeTakeFirstOrThrow();
  await tx.db.deleteFrom("pullRequestPeople").where("pullRequestId", "=", id).execute();
  if (!pullRequest.open) return;
  const people = storablePeople(tx, appearances).map((appearance, position) => ({
    ...appearance,
    pullRequestId: id,
    position,
  }));
  await tx.db.insertInto("pullRequestPeople").values(people).execute();
}

/** GitHub can delete a pull request outright, as it does with a spammer's. */
async function storeAsGone({ db }: Services, { id }: Known): Promise<void> {
  await db.updateTable("pullRequests").set({ open: false }).where("id", "=", id).execute();
  await db.deleteFrom("pullRequestPeople").where("pullRequestId", "=", id).execute();
}

/** Where GitHub refuses every reading, its latest webhook still tells which commit needs a check. */
async function asAnnounced(
  { db }: Services,
  { installationId, nodeId }: RepositoryRef,
  number: number,
): Promise<PullRequest | undefined> {
  const deliveries = await db
    .selectFrom("deliveries")
    .select("payload")
    .where((row) => row.and({ installationId, event: "pull_request" }))
    .where(
      sql<boolean>`strpos(payload, ${nodeId}) > 0 and strpos(payload, ${`/pulls/${number}"`}) > 0`,
    )
    .orderBy("id", "desc")
    .limit(20)
    .execute();
  const [latest] = deliveries
    .flatMap(
      ({ payload }) =>
        (JSON.parse(payload) as { pull_request?: RestPullRequest }).pull_request ?? [],
    )
    .filter((pull) => pull.number === number && pull.base.repo?.node_id === nodeId)
    .sort((a, b) => Date.parse(b.updated_at) - Date.parse(a.updated_at));
  return latest && { ...fromRestPullRequest(latest), isRefused: true };
}

/**
 * Reads a pull request and stores its people; returns it if it is open. The caller holds its lock,
 * or an older reading could be stored after a newer one.
 */
async function readLocked(
  services: Services,
  key: PullRequestKey,
  { priority, attempt, isAnnounced }: ReadingOptions,
): Promise<{ installationId: number; headSha: string } | null> {
  const { repositoryId, number } = key;
  const repository = await getRepository(services, repositoryId);
  const known = await services.db
    .selectFrom("pullRequests")
    .select(["id", "headSha", "leftHeadSha", "open", "mergeContents"])
    .where((row) => row.and(key))
    .executeTakeFirst();
  if (!isReachable(repository) || (repository.agreementId === null && !known?.open)) return null;

  const isLastResort = attempt > PATIENT_ATTEMPTS;
  const pullRequest = await fetchPullRequest(services, repository, number, isLastResort).catch(
    async (error: unknown) => {
      const announced = isForbidden(error) && (await asAnnounced(services, repository, number));
      if (!announced) throw error;
      return announced;
    },
  );
  if (isBehind(pullRequest, known, isAnnounced)) {
    if (!isLastResort) {
      throw new Refusal("conflict", `GitHub does not show the latest state of #${number} yet.`);
    }
    await noteLeftHead(services, key, null);
  }
  const content = pullRequest ?? { opener: null, commits: [] };
  const compared = (known?.mergeContents ?? {}) as MergeContents;
  const merges = await examineMerges(services, repository, content, compared, isLastResort);
  const { appearances, accounts } = listAppearances(services.config, content, merges.exempt);
  await recordAccounts(services, accounts);
  const keepsHead = pullRequest?.open === true && pullRequest.headSha === known?.headSha;
  await transaction(services, async (tx) => {
    if (pullRequest) await store(tx, key, pullRequest, appearances, merges);
    else if (known) await storeAsGone(tx, known);
    if (known) await forgetCommentRefusal(tx, known.id);
    // Others that share the head it leaves may have been held back by it.
    if (known?.open && !keepsHead) {
      await enqueue(tx, "publish-head", { repositoryId, headSha: known.headSha }, { priority });
    }
  });
  if (!pullRequest?.open) return null;
  return { installationId: repository.installationId, headSha: pullRequest.headSha };
}

/** Notes the head that a push has replaced, so that a reading which still shows it is repeated. */
export async function noteLeftHead(
  { db }: Services,
  key: PullRequestKey,
  leftHeadSha: string | null,
): Promise<void> {
  await db
    .updateTable("pullRequests")
    .set({ leftHeadSha })
    .where((row) => row.and(key))
    .execute();
}

/** Reads a pull request from GitHub, stores its people, and publishes its verdict. */
export function readPullRequest(
  services: Services,
  key: PullRequestKey,
  options: ReadingOptions,
): Promise<void> {
  return exclusively(services, pullRequestLock(key), async (alsoLock) => {
    const open = await readLocked(services, key, options);
    if (!open) return;
    const head = { repositoryId: key.repositoryId, headSha: open.headSha };
    await verifyCheckRuns(services, open.installationId, head);
    await publishLocked(services, key, alsoLock, options.priority);
  });
}

/** Leaves the publishing to a job, for a caller that needs only the people. */
export async function refreshPullRequest(
  services: Services,
  key: PullRequestKey,
  options: ReadingOptions,
): Promise<void> {
  await exclusively(services, pullRequestLock(key), () => readLocked(services, key, options));
  await enqueue(services, "publish-verdict", key, { priority: options.priority });
}
