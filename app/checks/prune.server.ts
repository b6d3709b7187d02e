import { sql } from "kysely";
import { prunePages } from "~/github/conditional.server";
import type { Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";

/** Drops what no verdict needs any more. Deliveries are kept for 30 days. */
export async function pruneChecks(services: Services): Promise<void> {
  const { db } = services;
  await prunePages(services);
  const daysAgo = (days: number): Date => new Date(Date.now() - days * DAY_MS);
  await db.deleteFrom("deliveries").where("receivedAt", "<", daysAgo(30)).execute();
  // GitHub's log goes back three days, and Enterprise Server's seven.
  await db.deleteFrom("lostDeliveries").where("noticedAt", "<", daysAgo(8)).execute();
  await db.deleteFrom("mergeGroups").where("createdAt", "<", daysAgo(7)).execute();
  await db
    .deleteFrom("checkRuns")
    .where("verifiedAt", "<", daysAgo(30))
    .where(
      sql<boolean>`not exists (select from pull_requests
        where open and repository_id = check_runs.repository_id and head_sha = check_runs.head_sha)`,
    )
    .execute();
}
