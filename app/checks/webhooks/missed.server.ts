import { sql } from "kysely";
import * as v from "valibot";
import { knownInstallations } from "~/installations/fragments.server";
import type { HasDb } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";

/** How far our clock may be behind GitHub's. */
const SKEW_MS = 10 * 60_000;
/** Deliveries are pruned after 30 days, so an older pull request shows nothing. */
const EVIDENCE_MS = 29 * DAY_MS;
const DELIVERIES_READ = 50;

const announcement = v.object({
  repository: v.object({ id: v.number() }),
  pull_request: v.object({ number: v.number() }),
});

export async function findLastDeliveryTime(
  { db }: HasDb,
  installationId: number,
): Promise<Date | null> {
  const last = await db
    .selectFrom("deliveries")
    .select("receivedAt")
    .where("installationId", "=", installationId)
    .orderBy("id", "desc")
    .limit(1)
    .executeTakeFirst();
  return last?.receivedAt ?? null;
}

async function wasAnnounced(
  { db }: HasDb,
  installationId: number,
  pull: { repositoryId: number; number: number; openedAt: Date },
): Promise<boolean> {
  const deliveries = await db
    .selectFrom("deliveries")
    .select("payload")
    .where((row) => row.and({ installationId, event: "pull_request" }))
    .where("receivedAt", ">", new Date(pull.openedAt.getTime() - SKEW_MS))
    .orderBy("id", "desc")
    .limit(DELIVERIES_READ)
    .execute();
  return deliveries.some(({ payload }) => {
    const { success, output } = v.safeParse(announcement, JSON.parse(payload));
    return (
      success &&
      output.repository.id === pull.repositoryId &&
      output.pull_request.number === pull.number
    );
  });
}

/**
 * Silence alone proves nothing. What does is a pull request that was opened while the App was
 * installed, that no webhook announced, and after which nothing arrived. This is when it was opened.
 */
export async function findMissedWebhook(
  scope: HasDb,
  installationId: number,
): Promise<Date | null> {
  const newest = await scope.db
    .selectFrom("pullRequests")
    .innerJoin("repositories", "repositories.id", "pullRequests.repositoryId")
    .innerJoin(
      knownInstallations.as("installations"),
      "installations.id",
      "repositories.installationId",
    )
    .select(["repositoryId", "number", "openedAt", "readAt"])
    .where("installations.id", "=", installationId)
    .where("openedAt", ">=", sql<Date>`date_trunc('second', installations.created_at)`)
    .where("openedAt", ">", new Date(Date.now() - EVIDENCE_MS))
    .orderBy("openedAt", "desc")
    .orderBy("pullRequests.id", "desc")
    .limit(1)
    .executeTakeFirst();
  if (!newest) return null;
  // GitHub's times are cut to the second.
  const openedBy = new Date(Math.min(newest.openedAt.getTime() + 1_000, newest.readAt.getTime()));
  const lastDelivery = await findLastDeliveryTime(scope, installationId);
  if (lastDelivery && lastDelivery > openedBy) return null;
  return (await wasAnnounced(scope, installationId, newest)) ? null : openedBy;
}
