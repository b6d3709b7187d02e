import { sql } from "kysely";
import { requireInstanceAdmin } from "~/access/actor";
import { audit } from "~/audit/record.server";
import { transaction, type Context, type HasDb } from "~/platform/context";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { Refusal } from "~/platform/refusal";

export type QueueStatus = {
  /** Due, and not yet taken by a worker. */
  waiting: number;
  running: number;
  /** Not due yet, such as work that a rate limit paused. */
  scheduled: number;
  /** Failed, with attempts left. */
  retrying: number;
  /** Failed for good: only Retry runs them again. */
  exhausted: number;
  /** Since when the longest-waiting job has been due. */
  oldestDueAt: Date | null;
  /** Workers with a recent heartbeat. */
  workers: number;
  lastHeartbeatAt: Date | null;
};

export type FailedJob = {
  id: number;
  task: string;
  attempts: number;
  maxAttempts: number;
  error: string;
  failedAt: Date;
  /** Null once its attempts are spent. */
  retriesAt: Date | null;
};

const HEARTBEAT_SECONDS = 30;
const ERROR_LENGTH = 2_000;

// A job whose twin replaced it while it ran loses its key and its attempts. The twin does its
// work, as the next run does for a periodic job, which has no key either.
const hasFailed = sql<boolean>`(last_error is not null and attempts > 0 and locked_at is null
  and (key is not null or attempts < max_attempts))`;

/** It checks nobody's rights. */
export async function measureQueue({ db }: HasDb): Promise<QueueStatus> {
  const runnable = sql`locked_at is null and attempts < max_attempts`;
  return db
    .selectFrom(
      sql<QueueStatus>`(select
        count(*) filter (where ${runnable} and run_at <= now())::int as waiting,
        count(*) filter (where locked_at is not null)::int as running,
        count(*) filter (where ${runnable} and run_at > now() and not ${hasFailed})::int as scheduled,
        count(*) filter (where ${hasFailed} and attempts < max_attempts)::int as retrying,
        count(*) filter (where ${hasFailed} and attempts >= max_attempts)::int as exhausted,
        min(run_at) filter (where ${runnable} and run_at <= now()) as oldest_due_at,
        (select count(*)::int from workers
          where seen_at > now() - make_interval(secs => ${HEARTBEAT_SECONDS})) as workers,
        (select max(seen_at) from workers) as last_heartbeat_at
      from graphile_worker.jobs)`.as("status"),
    )
    .selectAll()
    .executeTakeFirstOrThrow();
}

export async function getQueueStatus(context: Context): Promise<QueueStatus> {
  requireInstanceAdmin(context);
  return measureQueue(context);
}

export async function listFailedJobs(
  context: Context,
  request: PageRequest,
): Promise<Page<FailedJob>> {
  requireInstanceAdmin(context);
  const failed = sql<FailedJob>`(
    select id, task_identifier as task, attempts, max_attempts, updated_at as failed_at,
      left(last_error, ${ERROR_LENGTH}::int) as error,
      case when attempts < max_attempts then run_at end as retries_at
    from graphile_worker.jobs where ${hasFailed})`;
  return fetchPage(context.db.selectFrom(failed.as("failed")).selectAll(), "failed.id", request);
}

function noLongerFailed(): Refusal {
  return new Refusal("conflict", "That job has run again since, or was discarded.");
}

/** One failed job, or all of them, starts afresh with every attempt. Returns how many did. */
export async function retryJobs(context: Context, which: { id: number } | "all"): Promise<number> {
  requireInstanceAdmin(context);
  return transaction(context, async (tx) => {
    const { rows } = await sql<{ task: string }>`
      with chosen as (
        select id, task_identifier as task from graphile_worker.jobs
        where ${hasFailed} and ${which === "all" ? sql`true` : sql`id = ${which.id}`}
      )
      select task from chosen join graphile_worker.reschedule_jobs(
        array(select id from chosen), run_at := now(), attempts := 0) using (id)`.execute(tx.db);
    if (rows.length === 0 && which !== "all") throw noLongerFailed();
    if (rows.length === 0) return 0;
    await audit(tx, {
      action: "instance.jobs-retried",
      subject: { type: "instance", id: which === "all" ? "jobs" : `job ${which.id}` },
      after: { count: rows.length, tasks: [...new Set(rows.map(({ task }) => task))] },
    });
    return rows.length;
  });
}

/** For a failed job that can never succeed. */
export async function discardJob(context: Context, { id }: { id: number }): Promise<void> {
  requireInstanceAdmin(context);
  await transaction(context, async (tx) => {
    const { rows } = await sql<{ task: string }>`
      with chosen as (
        select id, task_identifier as task from graphile_worker.jobs where ${hasFailed} and id = ${id}
      )
      select task from chosen
      join graphile_worker.complete_jobs(array(select id from chosen)) using (id)`.execute(tx.db);
    if (!rows[0]) throw noLongerFailed();
    await audit(tx, {
      action: "instance.job-discarded",
      subject: { type: "instance", id: `job ${id}` },
      before: { task: rows[0].task },
    });
  });
}
