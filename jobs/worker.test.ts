import { sql } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { enqueue } from "~/platform/jobs.server";
import { exclusively } from "~/platform/locks.server";
import { isOutage } from "~db/outage";
import { withCleanup } from "../server/lifetime";
import { superviseWorker } from "../server/worker";
import { commitBy, REPO, startProject } from "../test/project";
import { beat, repairQueue, retryFailedJobs } from "./repair-queue";
import { startWorker } from "./worker";

/** Leaves the queue as a worker does that is killed with its jobs in hand. */
function lockJobs({ db }, workerId, secondsAgo) {
  return sql`update graphile_worker._private_jobs set locked_by = ${workerId}, attempts = 1,
    locked_at = now() - make_interval(secs => ${secondsAgo})`.execute(db);
}

async function withWaitingPull() {
  const app = await startProject();
  const author = await app.github.createUser({ login: "author" });
  const pull = await app.github.openPull(REPO, { opener: "author", commits: [commitBy(author)] });
  return { app, author, pull };
}

test("a silent worker's jobs are freed within half a minute, and a living one's never", async () => {
  const { app, pull } = await withWaitingPull();
  const { services } = app;
  const holders = async () => [...new Set((await app.jobs()).map(({ lockedBy }) => lockedBy))];
  await beat(services, "other");
  await lockJobs(services, "other", 600);

  expect(await beat(services, "this")).toBe(false);
  await repairQueue(services, { workerId: "this", inHand: [] });
  expect(await holders()).toEqual(["other"]);

  await sql`update workers set seen_at = now() - interval '26 seconds'`.execute(services.db);
  expect(await beat(services, "this")).toBe(true);
  await repairQueue(services, { workerId: "this", inHand: [] });
  expect(await holders()).toEqual([null]);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test("a worker frees a job that it holds but does not run, and drops one that a twin replaced", async () => {
  const { services, jobs } = await startProject();
  for (const deliveryId of [1, 2, 3]) await enqueue(services, "process-delivery", { deliveryId });
  await beat(services, "this");
  await lockJobs(services, "this", 30);
  await enqueue(services, "process-delivery", { deliveryId: 3 });
  const [running, forgotten, , twin] = await jobs();

  await repairQueue(services, { workerId: "this", inHand: [String(running.id)] });

  expect(await jobs()).toMatchObject([
    { id: running.id, lockedBy: "this" },
    { id: forgotten.id, lockedBy: null },
    { id: twin.id, lockedBy: null },
  ]);
});

test("a job that is backing off gets a free attempt in its first day, and a paused one waits", async () => {
  const { services, jobs } = await startProject();
  const runAt = new Date(Date.now() + 6 * 60 * 60 * 1000);
  for (const deliveryId of [1, 2, 3]) {
    await enqueue(services, "process-delivery", { deliveryId }, { runAt });
  }
  const [recent, old] = await jobs();
  await sql`update graphile_worker._private_jobs set attempts = 10, last_error = 'Bad gateway',
    created_at = now() - case id when ${old.id} then interval '25 hours' else interval '9 hours' end
    where id in (${recent.id}, ${old.id})`.execute(services.db);

  await retryFailedJobs(services);

  expect(await jobs()).toMatchObject([
    { isDue: true, attempts: 10, maxAttempts: 26 },
    { isDue: false, maxAttempts: 25 },
    { isDue: false, maxAttempts: 25 },
  ]);
});

test("work whose lock was lost fails, so that its job runs again", async () => {
  const { services } = await startProject({ agreement: null });
  const work = exclusively(services, "sample", () =>
    sql`select pg_terminate_backend(pid, 5000) from pg_locks where locktype = 'advisory'
      and database = (select oid from pg_database where datname = current_database())`.execute(
      services.db,
    ),
  );
  await expect(work).rejects.toSatisfy(isOutage);
});

test("a worker that stops by itself is replaced, and the next one stops cleanly", async () => {
  const { services, databaseUrl, jobs } = await startProject({ agreement: null });
  const workers = () => services.db.selectFrom("workers").select("id").execute();
  const patience = { timeout: 60_000, interval: 200 };
  onTestFinished(() => void (process.exitCode = undefined));

  await withCleanup(async (defer) => {
    await superviseWorker(services, databaseUrl, defer);
    await vi.waitFor(async () => {
      if ((await workers()).length > 1) return;
      // The queue's own signal to stand down.
      await sql`select pg_notify('worker:migrate', '{"breaking":true}')`.execute(services.db);
      throw new Error("It was not replaced yet.");
    }, patience);
    await enqueue(services, "process-delivery", { deliveryId: 1_000 });
    await vi.waitFor(async () => expect(await jobs()).toEqual([]), patience);
  });
});

test("workers resume a killed one's delivery, and sweep at their start", async () => {
  const { app, author, pull } = await withWaitingPull();
  await lockJobs(app.services, "killed", 30);
  await app.github.setFaults({ dropWebhooks: true });
  const unannounced = await app.github.openPull(REPO, {
    opener: "author",
    commits: [commitBy(author)],
  });

  const workers = await Promise.all([1, 2].map(() => startWorker(app.services, app.databaseUrl)));
  onTestFinished(() => Promise.all(workers.map((worker) => worker.stop())));

  await vi.waitFor(
    async () => {
      const waiting = await app.services.db
        .selectFrom("deliveries")
        .select("id")
        .where("processedAt", "is", null)
        .execute();
      expect(waiting).toEqual([]);
      for (const { headSha, number } of [pull, unannounced]) {
        expect(await app.github.checks(REPO, headSha)).toMatchObject([{ conclusion: "failure" }]);
        expect(await app.github.comments(REPO, number)).toHaveLength(1);
      }
    },
    { timeout: 60_000, interval: 200 },
  );
});
