import { setTimeout as sleep } from "node:timers/promises";
import { runOnce } from "graphile-worker";
import { sql } from "kysely";
import pg from "pg";
import { discardQueued, enqueue, priorities } from "~/platform/jobs.server";
import { passingOf } from "../bench/passing-time";
import { createSandboxClient } from "../sandbox/client";
import { createTaskList } from "../jobs/task-list";
import { queueLogger } from "../jobs/worker";

/** Far more than any test needs, unless a job and a webhook set each other off for ever. */
const DRAIN_ROUNDS = 200;
const LOOK_AGAIN_MS = 5;

/** Runs an instance's jobs when a test asks, in place of a worker. */
export function driveQueue({ services, sandbox, databaseUrl, signerCopies }) {
  // The queue would otherwise connect anew for each round of jobs.
  const pgPool = new pg.Pool({ connectionString: databaseUrl, max: 6 });
  const ignore = () => {};
  pgPool.on("error", ignore).on("connect", (client) => client.on("error", ignore));

  const jobs = async () =>
    (
      await sql`select *, run_at <= now() as is_due from graphile_worker.jobs order by id`.execute(
        services.db,
      )
    ).rows;

  /**
   * The jobs that can be taken, or none once the queue is at rest. A locked job is waited for:
   * another caller runs it, or it has ended, and the queue writes that after `runOnce` returns.
   */
  async function nextJobs() {
    for (;;) {
      await sandbox.settled();
      const queued = await jobs();
      const due = queued.filter(
        (job) => job.isDue && !job.lockedAt && job.attempts < job.maxAttempts,
      );
      if (due.length > 0 || queued.every((job) => !job.lockedAt)) return due;
      await sleep(LOOK_AGAIN_MS);
    }
  }

  /** Runs the jobs that are due, and those that they add; failures stay in the queue. */
  async function work({ concurrency = 4 } = {}) {
    const taskList = createTaskList(services);
    if (!signerCopies) delete taskList["mail-signer"];
    const logger = queueLogger(services);
    for (let round = 0; round < DRAIN_ROUNDS; round++) {
      const due = await nextJobs();
      if (due.length === 0) return;
      const unwanted = due.filter((job) => !signerCopies && job.taskIdentifier === "mail-signer");
      const ids = unwanted.map(({ id }) => id);
      if (ids.length > 0) await discardQueued(services, ids);
      await runOnce({ pgPool, taskList, concurrency, logger, noHandleSignals: true });
    }
    throw new Error("Jobs keep adding jobs.");
  }

  /** Lets time pass for the queue: whatever waits for a retry or a pause becomes due. */
  async function skipWaits() {
    await sql`update installations set paused_until = null`.execute(services.db);
    await sql`select graphile_worker.reschedule_jobs(array_agg(id), run_at := now())
      from graphile_worker.jobs`.execute(services.db);
  }

  /** Lets time pass for waiting jobs and comments, for the sweep, and on GitHub. */
  async function pass(seconds) {
    await createSandboxClient(sandbox.url).age(seconds);
    await sql.raw(passingOf(seconds)).execute(services.db);
  }

  /** Works until the queue is idle. A failed job fails the test, unless it may be `retried`. */
  async function drain({ retried = false, ...options } = {}) {
    for (let round = 0; ; round++) {
      await work(options);
      // A job that a twin replaced while it ran is marked as out of attempts.
      const failed = (await jobs()).filter(
        (job) => job.lastError && !(retried && job.key === null),
      );
      if (failed.length === 0) return;
      if (!retried || round === 20) {
        throw new Error(`${failed[0].taskIdentifier} failed: ${failed[0].lastError}`);
      }
      await skipWaits();
    }
  }

  async function sweep(options) {
    await enqueue(services, "sweep", {}, { priority: priorities.background });
    await drain(options);
  }

  return { jobs, work, skipWaits, pass, drain, sweep, close: () => pgPool.end() };
}
