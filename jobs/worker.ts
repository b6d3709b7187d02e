import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Logger, run, type WorkerEvents } from "graphile-worker";
import { sql } from "kysely";
import pg from "pg";
import { transaction, type Services } from "~/platform/context";
import { enqueue, priorities } from "~/platform/jobs.server";
import { readAddress } from "~db/address";
import { beat, HEARTBEAT_MS, repairQueue, retryFailedJobs } from "./repair-queue";
import { createCrontab, createTaskList } from "./task-list";

const CONNECT_MS = 10_000;
const CLOSE_MS = 5_000;

/**
 * The queue's connections. A pool of its own making has no time limit, and is dropped with queries
 * waiting and without its error handlers: Postgres stopping just then would crash the process.
 */
function createQueuePool({ log }: Services, url: string, size: number): pg.Pool {
  const pool = new pg.Pool({
    ...readAddress(url),
    max: size,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  });
  const onError = (err: Error): void => log.debug({ err }, "The queue lost a connection");
  return pool.on("error", onError).on("connect", (client) => client.on("error", onError));
}

/** The queue does not await the queries that record its last jobs' ends, so this does. */
async function closeQueuePool(pool: pg.Pool): Promise<void> {
  const deadline = Date.now() + CLOSE_MS;
  while (pool.waitingCount > 0 && Date.now() < deadline) await sleep(10);
  await Promise.race([pool.end(), sleep(CLOSE_MS, undefined, { ref: false })]);
}

/** Jobs mostly wait for GitHub, so more can run than there are cores. */
const CONCURRENCY = 8;
/** Repairs scan the queue, so they run at each beat only when a worker has just fallen silent. */
const BEATS_PER_REPAIR = 5;
/** An idle worker asks for a job every second. */
const BEATS_UNTIL_STALLED = 4;

export type Worker = {
  /** Resolves, with the reason, if the worker has given up taking jobs and must be replaced. */
  broken: Promise<string>;
  /** Finishes the jobs in hand. It never rejects. */
  stop(): Promise<void>;
};

export function queueLogger({ log }: Services): Logger {
  return new Logger(() => (level, message) => {
    if (level === "error" || level === "warning") log.warn(message);
    else log.debug(message);
  });
}

/** Whichever worker first finds the sweep due enqueues it, so more workers cost no more quota. */
function sweepIfDue(services: Services, afterSeconds: number): Promise<void> {
  return transaction(services, async (tx) => {
    const claimed = await sql`update instance_settings set swept_at = now()
      where swept_at <= now() - make_interval(secs => ${afterSeconds}) returning 1`.execute(tx.db);
    if (claimed.rows.length === 0) return;
    await enqueue(tx, "sweep", {}, { priority: priorities.background });
    await retryFailedJobs(tx);
  });
}

/** Runs `work` now and then at intervals, never twice at once. Returns how to stop. */
function repeat({ log }: Services, ms: number, work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | null = null;
  const tick = (): void => {
    running ??= work()
      .catch((error: unknown) => log.warn({ err: error }, "The worker's upkeep failed"))
      .finally(() => (running = null));
  };
  const timer = setInterval(tick, ms);
  tick();
  return async () => {
    clearInterval(timer);
    await running;
  };
}

/** Beats for the runner that emits `events`, and repairs the queue. Returns how to stop. */
function keepWatch(
  services: Services,
  events: WorkerEvents,
  onStall: () => void,
): () => Promise<void> {
  const inHand = new Map<string, string>();
  let beats = 0;
  let beatsSinceAnswer = 0;
  let stop: (() => Promise<void>) | undefined;
  events.on("worker:getJob:empty", () => (beatsSinceAnswer = 0));
  events.on("job:start", ({ worker, job }) => {
    beatsSinceAnswer = 0;
    inHand.set(worker.workerId, job.id);
  });
  events.on("job:complete", ({ worker }) => inHand.delete(worker.workerId));
  events.once("pool:create", ({ workerPool: { id: workerId } }) => {
    services.log.info({ workerId }, "the worker started");
    stop = repeat(services, HEARTBEAT_MS, async () => {
      const anotherIsSilent = await beat(services, workerId);
      // The database answers us but not the queue, which can back off for minutes, or for good.
      if (inHand.size < CONCURRENCY && ++beatsSinceAnswer > BEATS_UNTIL_STALLED) onStall();
      if (beats++ % BEATS_PER_REPAIR === 0 || anotherIsSilent) {
        await repairQueue(services, { workerId, inHand: [...inHand.values()] });
      }
    });
  });
  return async () => stop?.();
}

export async function startWorker(services: Services, databaseUrl: string): Promise<Worker> {
  const { config, log } = services;
  await sweepIfDue(services, 0);
  let onBroken!: (reason: string) => void;
  const broken = new Promise<string>((resolve) => (onBroken = resolve));
  const events = new EventEmitter() as WorkerEvents;
  // One more listens for new jobs, and one keeps the schedule.
  const pgPool = createQueuePool(services, databaseUrl, CONCURRENCY + 2);
  const stopWatch = keepWatch(services, events, () => onBroken("it no longer asks for jobs"));
  const release = (): Promise<void> => stopWatch().then(() => closeQueuePool(pgPool));
  const runner = await run({
    pgPool,
    noPreparedStatements: !readAddress(databaseUrl).prepare,
    concurrency: CONCURRENCY,
    pollInterval: 1_000,
    noHandleSignals: true,
    taskList: createTaskList(services),
    parsedCronItems: createCrontab(),
    logger: queueLogger(services),
    events,
  }).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  const onEnd = (): void => onBroken("it stopped by itself");
  runner.promise.then(onEnd, onEnd);
  const stopSweeps = repeat(services, Math.min(config.sweepSeconds * 1000, HEARTBEAT_MS), () =>
    sweepIfDue(services, config.sweepSeconds),
  );

  async function stop(): Promise<void> {
    await stopSweeps();
    await runner.stop().catch((err: unknown) => log.warn({ err }, "the worker stopped badly"));
    await release();
  }
  let stopping: Promise<void> | undefined;
  return { broken, stop: () => (stopping ??= stop()) };
}
