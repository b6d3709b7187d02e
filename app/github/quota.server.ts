import { sql } from "kysely";
import type { Database } from "~db/connect";
import { rateLimited, reserved } from "./failures.server";

type Headers = Record<string, string | number | undefined>;

export type Quota = {
  refuseWhilePaused(installationId: number): Promise<void>;
  pause(installationId: number, until: Date): Promise<void>;
  note(installationId: number, headers: Headers): Promise<void>;
};

const NOTE_INTERVAL_MS = 10_000;
const NOTE_INTERVAL_CALLS = 100;

/**
 * The share of an installation's quota that each kind of work leaves alone. These grow with an
 * account's size, or outsiders can cause them, and would otherwise leave no call for an ordinary check.
 */
const reserves = {
  branchRules: 0.5,
  foreignMembers: 0.5,
  sweep: 0.2,
  longPullRequest: 0.1,
  unprovedRights: 0.1,
};

/** Refuses until the next hour once this work has had its share. */
export async function leaveReserve(
  { db }: { db: Database },
  installationId: number,
  work: keyof typeof reserves,
): Promise<void> {
  const low = await db
    .selectFrom("installations")
    .select("quotaResetsAt")
    .where("id", "=", installationId)
    .where("quotaResetsAt", ">", new Date())
    .where(sql<boolean>`quota_remaining < quota_limit * ${reserves[work]}::float`)
    .executeTakeFirst();
  if (low?.quotaResetsAt) throw reserved(low.quotaResetsAt);
}

/** Each installation's rate limit, kept in Postgres so that one pause holds for every process. */
export function trackQuota(db: Database): Quota {
  const noted = new Map<number, { at: number; remaining: number }>();
  return {
    async refuseWhilePaused(installationId) {
      const paused = await db
        .selectFrom("installations")
        .select("pausedUntil")
        .where("id", "=", installationId)
        .where("pausedUntil", ">", new Date())
        .executeTakeFirst();
      if (paused?.pausedUntil) throw rateLimited(paused.pausedUntil);
    },

    async pause(installationId, pausedUntil) {
      await db
        .updateTable("installations")
        .set({ pausedUntil })
        .where("id", "=", installationId)
        .execute();
    },

    async note(installationId, headers) {
      if (headers["x-ratelimit-resource"] !== "core") return;
      const remaining = Number(headers["x-ratelimit-remaining"]);
      const last = noted.get(installationId);
      const isRecent = last && Date.now() - last.at < NOTE_INTERVAL_MS;
      if (isRecent && Math.abs(last.remaining - remaining) < NOTE_INTERVAL_CALLS) return;
      noted.set(installationId, { at: Date.now(), remaining });
      await db
        .updateTable("installations")
        .set({
          quotaRemaining: remaining,
          quotaLimit: Number(headers["x-ratelimit-limit"]),
          quotaResetsAt: new Date(Number(headers["x-ratelimit-reset"]) * 1000),
        })
        .where("id", "=", installationId)
        .execute();
    },
  };
}
