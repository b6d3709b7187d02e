import type * as v from "valibot";
import type { Services } from "~/platform/context";
import type { Priority } from "~/platform/jobs.server";

/** Jobs that a job adds should inherit its `priority`. */
export type JobInfo = { priority: Priority; attempt: number };

export type Task<Schema extends v.GenericSchema = v.GenericSchema> = {
  /** Checked when the job runs: jobs outlive releases, so a schema may only ever be widened. */
  payload: Schema;
  /** A crontab time in UTC, for a task that runs by itself. It runs once however many workers do. */
  schedule?: string;
  run(services: Services, payload: v.InferOutput<Schema>, job: JobInfo): Promise<unknown>;
};

export function defineTask<Schema extends v.GenericSchema>(task: Task<Schema>): Task<Schema> {
  return task;
}
