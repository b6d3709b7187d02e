import { sql } from "kysely";
import type { Services } from "~/platform/context";

export const HEARTBEAT_MS = 5_000;
const SILENCE_SECONDS = 25;

/** Says that this worker lives. True if another has just fallen silent, and may hold jobs. */
export async function beat({ db }: Services, workerId: string): Promise<boolean> {
  const silent = await sql`
    with seen as (
      insert into workers (id) values (${workerId}) on conflict (id) do update set seen_at = now())
    select from workers
    where id <> ${workerId}
      and extract(epoch from now() - seen_at) between ${SILENCE_SECONDS} and ${2 * SILENCE_SECONDS}
    limit 1`.execute(db);
  return silent.rows.length > 0;
}

/*
 * The queue's public functions cannot pick single locked jobs, or skip rows that a transaction
 * holds, so these use its table. Skipping them rules out a deadlock with `enqueue`.
 */

/**
 * Frees the jobs that nobody is running, which the queue would leave locked for four hours: those
 * of silent workers, and this worker's own whose start or end was lost with a connection. Freeing
 * a slow worker's job by mistake only runs it twice, which every task allows.
 */
export async function repairQueue(
  { db }: Services,
  { workerId, inHand }: { workerId: string; inHand: string[] },
): Promise<void> {
  const silentSince = sql`now() - make_interval(secs => ${SILENCE_SECONDS})`;
  await sql`
    update graphile_worker._private_jobs set locked_at = null, locked_by = null
    where id in (
      select id from graphile_worker._private_jobs
      where locked_at < ${silentSince}
        and case when locked_by = ${workerId} then id::text <> all(${inHand}::text[])
          else locked_by not in (select id from workers where seen_at > ${silentSince}) end
      for update skip locked)`.execute(db);
  // A job that a twin replaced while it ran has lost its key and its attempts. The twin stands for it.
  await sql`
    delete from graphile_worker._private_jobs
    where id in (
      select id from graphile_worker._private_jobs
      where key is null and attempts >= max_attempts and locked_at is null
      for update skip locked)`.execute(db);
  await sql`delete from workers where seen_at < now() - interval '1 day'`.execute(db);
}

/** Well within the column's range, however short SWEEP_SECONDS is. */
const MOST_ATTEMPTS = 10_000;

/**
 * Gives each job that is backing off an extra attempt now, during its first day. Its wait grows to
 * six hours, and would otherwise outlast the outage that caused it.
 */
export async function retryFailedJobs({ db }: Services): Promise<void> {
  await sql`
    update graphile_worker._private_jobs set run_at = now(), max_attempts = max_attempts + 1
    where id in (
      select id from graphile_worker._private_jobs
      where is_available and last_error is not null and attempts > 0 and run_at > now()
        and created_at > now() - interval '1 day' and max_attempts < ${MOST_ATTEMPTS}
      for update skip locked)`.execute(db);
}
