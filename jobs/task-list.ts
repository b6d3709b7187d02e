import { parseCronItems, type ParsedCronItem, type TaskList } from "graphile-worker";
import * as v from "valibot";
import type { Services } from "~/platform/context";
import { enqueue, priorities, type JobPayloads, type Priority } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import type { Task } from "./task";
import { checkTasks } from "./tasks/checks";
import { mailTasks } from "./tasks/mail";
import { recordTasks } from "./tasks/records";
import { sweepTasks } from "./tasks/sweeps";

/** Queued jobs hold these names, so a name stays for good. */
const byName = { ...checkTasks, ...sweepTasks, ...mailTasks, ...recordTasks };

type Payloads = { [Name in keyof typeof byName]: v.InferInput<(typeof byName)[Name]["payload"]> };

declare module "~/platform/jobs.server" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merged into the queue's type
  interface JobPayloads extends Payloads {}
}

const tasks = Object.entries<Task>(byName).map(([name, task]) => ({
  name: name as keyof JobPayloads,
  task,
}));

export function createTaskList(services: Services): TaskList {
  const list: TaskList = {};
  for (const { name, task } of tasks) {
    list[name] = async (payload, { job }) => {
      const log = services.log.child({ task: name, jobId: job.id });
      const priority = job.priority as Priority;
      try {
        const info = { priority, attempt: job.attempts };
        await task.run({ ...services, log }, v.parse(task.payload, payload), info);
      } catch (error) {
        if (!(error instanceof Refusal))
          log.error({ err: error, attempt: job.attempts }, "A job failed");
        if (!(error instanceof Refusal) || !error.retryAt) throw error;
        // A rate limit is nobody's failure: the job starts afresh when it ends, with every attempt.
        await enqueue(services, name, payload as never, { priority, runAt: error.retryAt });
        log.info({ retryAt: error.retryAt }, "Job paused by a rate limit");
      }
    };
  }
  return list;
}

export function createCrontab(): ParsedCronItem[] {
  const options = { priority: priorities.background, backfillPeriod: 60 * 60 * 1000 };
  return parseCronItems(
    tasks.flatMap(({ name, task }) =>
      task.schedule ? [{ task: name, match: task.schedule, options }] : [],
    ),
  );
}
