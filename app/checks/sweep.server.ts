import type { Installation } from "~/github/installations.server";
import { isRoutine } from "./compare-repository.server";
import { sql, type RawBuilder } from "kysely";
import { recheckLapsedAddresses } from "~/access/users.server";
import { listExcludedMemberLists } from "~/agreements/exclusions/match.server";
import { listApprovedMemberLists } from "~/companies/listings.server";
import {
  searchRecentChanges,
  type FoundPullRequest,
  type RecentChanges,
} from "~/github/changes.server";
import { listInstallationIds } from "~/github/installations.server";
import { leaveReserve } from "~/github/quota.server";
import { knownInstallations } from "~/installations/fragments.server";
import { takeRepositoryTurns } from "~/installations/repositories.server";
import { syncInstallation } from "~/lifecycle/sync.server";
import { transaction, type Services } from "~/platform/context";
import { enqueue, enqueueEach, type Priority } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import { releaseComments } from "./comment-pace.server";
import { version } from "../../package.json";
import {
  asReading,
  mayWriteChecks,
  PROBLEM_RETRY_MS,
  sweepRepositories,
} from "./compare-repository.server";
import type { PullRequestKey } from "./publish-verdict.server";
import { verifyCheckRuns } from "./verify-check-runs.server";

/*
 * The sweep makes up for lost webhooks, at the cost of what has changed. Three nets lie one behind
 * another: the App's delivery log, a search for changed pull requests, and a daily full comparison.
 */

/** Search can be this far behind without anything being missed. */
const SEARCH_OVERLAP_MS = 30 * 60_000;
/** A little under a day, so that a late sweep or two still make each turn daily. */
const ROTATION_SECONDS = 23 * 60 * 60;
/** How many repositories a sweep compares while it cannot rely on search, or has no log. */
const TURNS_WITHOUT_HINTS = 100;

/** A new release or address changes the words and links of checks, with no event to say so. */
function republishIfChanged(services: Services, priority: Priority): Promise<void> {
  const publishedAs = `${version} ${services.config.appUrl}`;
  return transaction(services, async (tx) => {
    const changed = await tx.db
      .updateTable("instanceSettings")
      .set({ publishedAs })
      .where("publishedAs", "!=", publishedAs)
      .returning("publishedAs")
      .executeTakeFirst();
    if (changed) await enqueue(tx, "recheck-pull-requests", {}, { priority });
  });
}

export async function sweepInstance(services: Services, priority: Priority): Promise<void> {
  if (!(await services.github.credentials())) return;
  await republishIfChanged(services, priority);
  await recheckLapsedAddresses(services, priority);
  await enqueue(services, "read-delivery-log", {}, { priority });
  const known = await services.db
    .selectFrom(knownInstallations.as("installation"))
    .select("id")
    .where("removedAt", "is", null)
    .execute();
  const ids = [...(await listInstallationIds(services)), ...known.map(({ id }) => id)];
  const payloads = ids.map((installationId) => ({ installationId }));
  await enqueueEach(services, "sweep-installation", payloads, { priority });
}

/** Refreshes the teams and member lists that an account's rules depend on. */
export async function sweepMemberLists(
  services: Services,
  { installationId, accountId }: { installationId: number; accountId: number },
  priority: Priority,
  { onlyOwn = false }: { onlyOwn?: boolean } = {},
): Promise<void> {
  const lists = [
    ...(await listExcludedMemberLists(services, accountId)),
    ...(await listApprovedMemberLists(services, accountId)),
  ].filter(({ organizationId }) => !onlyOwn || organizationId === accountId);
  const payloads = lists
    .filter(({ kind }) => kind !== "team")
    .map(({ kind, githubId, organizationId }) => ({
      roster: { kind, githubId, organizationId },
      installationId,
    }));
  await enqueueEach(services, "sync-roster", payloads, { priority });
  const teamIds = lists.flatMap(({ kind, githubId }) => (kind === "team" ? githubId : [])).sort();
  if (teamIds.length > 0)
    await enqueue(services, "sync-teams", { organizationId: accountId, teamIds }, { priority });
}

/** Reads those that are not stored as search found them, and looks at the merge queues in use. */
async function readChanged(
  services: Services,
  installationId: number,
  { changed, queued }: RecentChanges,
  priority: Priority,
): Promise<void> {
  const rowsOf = (found: FoundPullRequest[]): RawBuilder<unknown> => sql`
    json_to_recordset(${JSON.stringify(found)}::text::json) as found (
      "repositoryId" bigint, number int, open boolean, "headSha" text, "baseRef" text)
    join repositories on repositories.id = found."repositoryId"
      and installation_id = ${installationId} and not archived
    join governance on governance.repository_id = repositories.id`;
  const differing = await sql<PullRequestKey>`
    select repositories.id as repository_id, found.number from ${rowsOf(changed)}
    left join pull_requests stored
      on stored.repository_id = repositories.id and stored.number = found.number and stored.open
    where case when stored.id is null then found.open and governance.agreement_id is not null
      else (found.open, found."headSha", found."baseRef") <> (true, head_sha, base_ref) end`.execute(
    services.db,
  );
  await enqueueEach(services, "read-pull-request", differing.rows, asReading(priority));
  if (queued.length === 0) return;
  // A group is made anew whenever one ahead of it leaves, so knowing the entry proves nothing.
  const { rows } = await sql<{
    id: number;
  }>`select distinct repositories.id from ${rowsOf(queued)}`.execute(services.db);
  await sweepRepositories(services, { repositoryIds: rows.map(({ id }) => id) }, priority);
}

async function rereadShortReadings(
  services: Services,
  installationId: number,
  priority: Priority,
): Promise<void> {
  const { rows } = await sql<PullRequestKey>`
    select repository_id, number from pull_requests
    join repositories on repositories.id = repository_id
    where open and (problem is not null or has_uncompared_merges or is_read_in_part)
      and read_at < ${new Date(Date.now() - PROBLEM_RETRY_MS)}
      and installation_id = ${installationId} and not archived`.execute(services.db);
  await enqueueEach(services, "read-pull-request", rows, asReading(priority));
}

/** Null if GitHub will not search. */
async function trySearch(
  services: Services,
  installation: Installation,
  since: Date,
): Promise<RecentChanges | null> {
  try {
    return await searchRecentChanges(services, installation, since);
  } catch (error) {
    if (error instanceof Refusal && error.retryAt) throw error;
    services.log.warn(
      { err: error, installationId: installation.id },
      "Search failed, so the sweep compares more repositories",
    );
    return null;
  }
}

async function sweepChanges(
  services: Services,
  installation: Installation,
  { priority, isWebhookOff }: { priority: Priority; isWebhookOff: boolean },
): Promise<void> {
  const installationId = installation.id;
  const now = new Date();
  const last = (await services.db
    .selectFrom("installationSweeps")
    .select(["searchedUntil", "rotatedAt"])
    .where("installationId", "=", installationId)
    .executeTakeFirst()) ?? { searchedUntil: now, rotatedAt: now };
  const since = new Date(last.searchedUntil.getTime() - SEARCH_OVERLAP_MS);
  const found = await trySearch(services, installation, since);
  const isOverrun = found?.missing === "many";
  // After a long pause the rotation goes on at its usual pace, rather than all at once.
  const seconds = Math.min(
    (now.getTime() - last.rotatedAt.getTime()) / 1000,
    2 * services.config.sweepSeconds,
  );

  await transaction(services, async (tx) => {
    if (found) await readChanged(tx, installationId, found, priority);
    const atLeast = found?.missing === "none" && !isWebhookOff ? 1 : TURNS_WITHOUT_HINTS;
    const share = isOverrun ? 1 : seconds / ROTATION_SECONDS;
    const repositoryIds = await takeRepositoryTurns(tx, installationId, { share, atLeast });
    await sweepRepositories(tx, { repositoryIds }, priority);
    // A full comparison leaves nothing before it to search again.
    const until = found ? now.getTime() + (isOverrun ? SEARCH_OVERLAP_MS : 0) : 0;
    const progress = {
      searchedUntil: new Date(Math.max(until, last.searchedUntil.getTime())),
      rotatedAt: now,
    };
    await tx.db
      .insertInto("installationSweeps")
      .values({ installationId, ...progress })
      .onConflict((conflict) => conflict.column("installationId").doUpdateSet(progress))
      .execute();
  });
}

/** A routine sweep looks for changes. One that somebody asked for compares everything. */
export async function sweepInstallation(
  services: Services,
  installationId: number,
  priority: Priority,
): Promise<void> {
  const { isWebhookOff } = await services.db
    .selectFrom("instanceSettings")
    .select("isWebhookOff")
    .executeTakeFirstOrThrow();
  const installation = await syncInstallation(services, installationId, {
    isRoutine: isRoutine(priority) && !isWebhookOff,
  });
  if (!installation) return;
  await sweepMemberLists(
    services,
    { installationId, accountId: installation.account.id },
    priority,
  );
  if (!(await mayWriteChecks(services, installationId))) return;
  if (isRoutine(priority)) {
    await leaveReserve(services, installationId, "sweep");
    await sweepChanges(services, installation, { priority, isWebhookOff });
  } else await sweepRepositories(services, { installationId }, priority);
  await rereadShortReadings(services, installationId, priority);
  await releaseComments(services, installationId);
  await verifyCheckRuns(services, installationId);
}
