import { sql } from "kysely";
import { fetchWebhookUrl } from "~/github/app-health.server";
import { readDeliveryLog, type LoggedDelivery } from "~/github/changes.server";
import { appAddresses } from "~/github/manifest";
import { transaction, type Services } from "~/platform/context";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";
import { sweepRepositories } from "./compare-repository.server";
import { installationEvents } from "./webhooks/handlers.server";

/** The log is read back this far before the newest entry of the last reading, and on to the end of that page. */
const OVERLAP_MS = 2 * 60_000;
const pullRequestEvents = ["pull_request", "push", "merge_group"];

/** Where a reading goes on. Each page is a job, so a long log is never cut short. */
export type LogReading = { cursor?: string; newest?: number };

/** Those that never arrived, whatever answer GitHub logged, and that no earlier reading noticed. */
async function noticeLost(tx: Services, entries: LoggedDelivery[]): Promise<LoggedDelivery[]> {
  const { rows } = await sql<{ guid: string }>`
    insert into lost_deliveries (guid)
    select guid from unnest(${entries.map(({ guid }) => guid)}::text[]) logged (guid)
    where not exists (select from deliveries where deliveries.guid = logged.guid)
    order by guid
    on conflict do nothing returning guid`.execute(tx.db);
  const lost = new Set(rows.map(({ guid }) => guid));
  return entries.filter(({ guid }) => lost.has(guid));
}

/** Has GitHub asked about whatever a lost webhook was about. */
export async function makeUpForLostDeliveries(
  services: Services,
  { cursor, newest: newestSoFar }: LogReading,
): Promise<void> {
  const { entries, next } = await readDeliveryLog(services, cursor);
  // Progress goes by the log's own times, so a log that is behind loses nothing.
  const newest = newestSoFar ?? entries[0]?.at.getTime();
  const isWebhookOff =
    newest === undefined &&
    (await fetchWebhookUrl(services)) !== appAddresses(services.config).webhook;
  const priority = priorities.background;
  await transaction(services, async (tx) => {
    const events: string[] = [...pullRequestEvents, ...installationEvents];
    const lost = await noticeLost(
      tx,
      entries.filter(({ event }) => events.includes(event)),
    );
    const repositoryIds = lost.flatMap(({ repositoryId }) => repositoryId ?? []);
    if (repositoryIds.length > 0) await sweepRepositories(tx, { repositoryIds }, priority);
    const installations = lost.flatMap(({ event, installationId }) =>
      installationId !== null && !pullRequestEvents.includes(event) ? { installationId } : [],
    );
    await enqueueEach(tx, "sync-installation", installations, { priority });

    const { logReadAt } = await tx.db
      .selectFrom("instanceSettings")
      .select("logReadAt")
      .executeTakeFirstOrThrow();
    const oldest = entries.at(-1)?.at.getTime() ?? 0;
    const hasGrown = (newest ?? 0) > logReadAt.getTime();
    if (next && hasGrown && oldest > logReadAt.getTime() - OVERLAP_MS) {
      await enqueue(tx, "read-delivery-log", { cursor: next, newest }, { priority });
    } else {
      await tx.db
        .updateTable("instanceSettings")
        .set({ isWebhookOff, logReadAt: newest ? new Date(newest) : logReadAt })
        .execute();
    }
  });
}
