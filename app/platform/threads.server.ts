import { createRequire } from "node:module";
import { Worker, type WorkerOptions } from "node:worker_threads";

/**
 * Runs the file `NAME.thread.ts` in a thread. Node cannot run TypeScript, so vite.threads.config.ts
 * builds each such file, and `imports` in package.json says where to.
 */
export function startThread(name: string, options: WorkerOptions): Worker {
  const program = createRequire(import.meta.url).resolve(`#threads/${name}`);
  return new Worker(program, { execArgv: [], ...options });
}
