import { createHash } from "node:crypto";
import { sql } from "kysely";
import type { HasDb } from "./context";

/** `jobs/task-list.ts` adds each task's name and payload here, so that enqueueing is type-checked. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface JobPayloads {}

/** Lower runs first: someone waits for `interactive`, nobody for `background`. */
export const priorities = { interactive: 0, webhook: 10, bulk: 20, background: 30 } as const;

export type Priority = (typeof priorities)[keyof typeof priorities];
export type JobOptions = {
  priority?: Priority;
  runAt?: Date;
  /** Leaves an equal job alone during this many first attempts: a new one would count from zero. */
  sparedAttempts?: number;
  /** An equal job that has not been tried keeps its time, and so its place in the queue. */
  keepsPlace?: boolean;
};

export function enqueue<Name extends keyof JobPayloads>(
  scope: HasDb,
  name: Name,
  payload: JobPayloads[Name],
  options?: JobOptions,
): Promise<void> {
  return enqueueEach(scope, name, [payload], options);
}

/** Adds jobs in the caller's transaction. An equal job that is still waiting is replaced. */
export async function enqueueEach<Name extends keyof JobPayloads>(
  { db }: HasDb,
  name: Name,
  payloads: JobPayloads[Name][],
  { priority = priorities.webhook, runAt, sparedAttempts, keepsPlace = false }: JobOptions = {},
): Promise<void> {
  const missing = new Map(
    payloads.map((payload) => {
      const digest = createHash("sha256").update(JSON.stringify(payload)).digest("base64url");
      return [`${name}:${priority}:${digest}`, payload];
    }),
  );
  if (sparedAttempts && missing.size > 0) {
    const spared = await sql<{ key: string }>`
      select key from graphile_worker.jobs
      where key = any(${[...missing.keys()]}::text[]) and attempts between 1 and ${sparedAttempts}
    `.execute(db);
    for (const { key } of spared.rows) missing.delete(key);
  }
  // The queue skips a job whose twin a worker takes at that very moment; adding it again works.
  while (missing.size > 0) {
    // One order of keys keeps two transactions from deadlocking.
    const specs = [...missing.keys()].sort().map((key) => ({
      identifier: name,
      payload: missing.get(key),
      job_key: key,
      priority,
      run_at: runAt,
    }));
    const added = await sql<{ key: string }>`
      select key from graphile_worker.add_jobs(array(
        select json_populate_recordset(null::graphile_worker.job_spec, ${JSON.stringify(specs)}::text::json)
      ), ${keepsPlace}::boolean)`.execute(db);
    for (const { key } of added.rows) missing.delete(key);
  }
}

/** The queued jobs of one task, each with its payload as JSON. */
export async function listQueued(
  { db }: HasDb,
  name: keyof JobPayloads,
): Promise<{ id: number; payload: string }[]> {
  // The queue's public view leaves the payload out.
  const { rows } = await sql<{ id: number; payload: string }>`
    select id, payload::text
    from graphile_worker.jobs join graphile_worker._private_jobs using (id)
    where task_identifier = ${name}`.execute(db);
  return rows;
}

/** Those that a worker has taken run on. */
export async function discardQueued({ db }: HasDb, ids: number[]): Promise<void> {
  await sql`select from graphile_worker.complete_jobs(${ids}::bigint[])`.execute(db);
}
