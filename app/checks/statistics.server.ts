import { sql } from "kysely";
import { transaction, type HasDb, type Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { enqueueEach, priorities } from "~/platform/jobs.server";
import { signatureTallies } from "~/signatures/fragments.server";

/** The pull requests whose verdict changed on a UTC day, by their last verdict of that day. */
export type Day = { date: string; passed: number; blocked: number };

type Figures = {
  /** Unrevoked signatures, of people and companies, on the current major versions. */
  signers: number;
  /** Open pull requests. */
  passing: number;
  blocked: number;
  /** Over the pull requests that turned from blocked to passing in the last 30 days. */
  medianSecondsBlocked: number | null;
  days: Day[];
};

/** `countedAt` is null for figures that were counted just now. */
export type Statistics = Figures & { countedAt: Date | null };

/** An agreement with more rows to count than this is counted in a job, at most once a minute. */
const LIVE_ROWS = 1_000;
const RECOUNT_MS = 60_000;

function lastWeek(): string[] {
  return [6, 5, 4, 3, 2, 1, 0].map((ago) =>
    new Date(Date.now() - ago * DAY_MS).toISOString().slice(0, 10),
  );
}

async function count(
  { db }: HasDb,
  ids: number[],
): Promise<(Figures & { id: number; rows: number })[]> {
  if (ids.length === 0) return [];
  // As literals, so that small agreements are never read by a plan that was made for a large one.
  const isAsked = sql`agreement_id in (${sql.join(ids.map((id) => sql.lit(id)))})`;
  const counted = await sql<Figures & { id: number; rows: number }>`
    select agreement_id as id, coalesce(signers, 0) as signers, coalesce(passing, 0) as passing,
      coalesce(blocked, 0) as blocked, median_seconds_blocked, coalesce(days, '[]') as days,
      coalesce(signed.rows, 0) + coalesce(pulls.rows, 0) + coalesce(turns.rows, 0) as rows
    from (select id as agreement_id from agreements) asked
    left join (
      select agreement_id, count(*)::int as rows,
        count(*) filter (where revoked_at is null and major = current.major_now)::int as signers
      from ${signatureTallies} tally join (
        select agreement_id, kind, max(major) as major_now from agreement_versions
        where ${isAsked} group by agreement_id, kind
      ) current using (agreement_id, kind)
      where ${isAsked} group by agreement_id
    ) signed using (agreement_id)
    left join (
      select agreement_id, count(*)::int as rows,
        count(*) filter (where verdict = 'success')::int as passing,
        count(*) filter (where verdict = 'failure')::int as blocked
      from pull_requests join repositories on repositories.id = repository_id
      where ${isAsked} and open and installation_id is not null group by agreement_id
    ) pulls using (agreement_id)
    left join (
      select agreement_id, count(*)::int as rows,
        percentile_cont(0.5) within group (order by blocked_seconds) as median_seconds_blocked
      from verdict_changes where ${isAsked} and at > now() - interval '30 days'
      group by agreement_id
    ) turns using (agreement_id)
    left join (
      select agreement_id,
        json_agg(json_build_object('date', date, 'passed', passed, 'blocked', blocked)) as days
      from (
        select agreement_id, date, count(*) filter (where verdict = 'success') as passed,
          count(*) filter (where verdict = 'failure') as blocked
        from (
          select distinct on (agreement_id, pull_request_id, date)
            agreement_id, (at at time zone 'UTC')::date as date, verdict
          from verdict_changes where ${isAsked} and at > now() - interval '7 days'
          order by agreement_id, pull_request_id, date, id desc
        ) last group by agreement_id, date
      ) day group by agreement_id
    ) week using (agreement_id)
    where ${isAsked}`.execute(db);
  return counted.rows;
}

/** Counts afresh, and keeps the figures of those agreements that are large. */
async function countStatistics(scope: HasDb, ids: number[]): Promise<Map<number, Figures>> {
  const all = new Map<number, Figures>();
  for (const { id, rows, ...figures } of await count(scope, ids)) {
    all.set(id, figures);
    if (rows <= LIVE_ROWS) continue;
    await sql`
      insert into agreement_statistics (agreement_id, figures)
      select id, ${JSON.stringify(figures)}::text::jsonb from agreements where id = ${id}
      on conflict (agreement_id) do update set figures = excluded.figures, counted_at = now()
    `.execute(scope.db);
  }
  return all;
}

/** For the job. An agreement that has shrunk goes back to being counted for each page. */
export async function recountStatistics(scope: HasDb, agreementId: number): Promise<void> {
  await countStatistics(scope, [agreementId]);
  await scope.db
    .deleteFrom("agreementStatistics")
    .where("agreementId", "=", agreementId)
    .where("countedAt", "<", new Date(Date.now() - RECOUNT_MS))
    .execute();
}

/** Of all the pages that find the figures old, only the first queues a job. */
async function askForRecount(services: Services, ids: number[], before: Date): Promise<void> {
  if (ids.length === 0) return;
  await transaction(services, async (tx) => {
    const claimed = await tx.db
      .updateTable("agreementStatistics")
      .set({ askedAt: new Date() })
      .where(sql<boolean>`agreement_id = any(${ids}::bigint[])`)
      .where("askedAt", "<", before)
      .returning("agreementId")
      .execute();
    await enqueueEach(tx, "count-statistics", claimed, { priority: priorities.bulk });
  });
}

/** Each agreement's figures. It checks nobody's rights. */
export async function getStatistics(
  scope: Services,
  ids: number[],
): Promise<Map<number, Statistics>> {
  const stored = await scope.db
    .selectFrom("agreementStatistics")
    .selectAll()
    .where(sql<boolean>`agreement_id = any(${ids}::bigint[])`)
    .execute();
  const before = new Date(Date.now() - RECOUNT_MS);
  const due = stored.filter(({ askedAt }) => askedAt < before).map((row) => row.agreementId);
  await askForRecount(scope, due, before);

  const all = new Map<number, Statistics>();
  const add = (id: number, figures: Figures, countedAt: Date | null): void => {
    const days = lastWeek().map(
      (date) => figures.days.find((day) => day.date === date) ?? { date, passed: 0, blocked: 0 },
    );
    all.set(id, { ...figures, days, countedAt });
  };
  for (const row of stored) add(row.agreementId, row.figures as Figures, row.countedAt);
  const rest = ids.filter((id) => !all.has(id));
  for (const [id, figures] of await countStatistics(scope, rest)) add(id, figures, null);
  return all;
}
