import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { deserialize } from "node:v8";
import { Refusal } from "~/platform/refusal";
import { startThread } from "~/platform/threads.server";
import type { SignatureRow } from "./files/types";
import type { Reply, Task } from "./read-upload.thread";
import { readUpload, type ReadFile, type UploadOptions } from "./read.server";

/** A smaller file is read in less time than a thread takes to start. */
const THREAD_FROM_BYTES = 256 * 1024;

let queue: Promise<unknown> = Promise.resolve();

async function readInThread(task: Task): Promise<ReadFile> {
  const thread = startThread("read-upload", {
    workerData: task,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
  const [reply] = (await once(thread, "message")) as [Reply];
  await thread.terminate();
  if ("code" in reply) throw new Refusal(reply.code, reply.message);
  const { reading, file, batches } = reply;
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    file?.rows.push(...(deserialize(batch) as SignatureRow[]));
    await nextTurn();
  }
  return { reading, file };
}

/**
 * `readUpload`, without keeping webhooks and health checks waiting for the seconds that a large
 * file takes. Such files take turns, which bounds the memory.
 */
export async function readUploadAside(
  bytes: Uint8Array,
  options: UploadOptions,
): Promise<ReadFile> {
  if (bytes.byteLength < THREAD_FROM_BYTES) return readUpload(bytes, options);
  const read = queue.then(() => readInThread({ bytes, options }));
  queue = Promise.allSettled([read]).then(() => undefined);
  return read;
}
