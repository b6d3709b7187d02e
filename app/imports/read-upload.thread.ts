import { serialize } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { Refusal, type RefusalCode } from "~/platform/refusal";
import { readUpload, type ReadFile, type UploadOptions } from "./read.server";

/* The program of the thread that reads a large upload. */

export type Task = { bytes: Uint8Array; options: UploadOptions };

/** The rows travel apart, in batches, so that taking them in does not stall the server either. */
export type Reply = (ReadFile & { batches: Uint8Array[] }) | { code: RefusalCode; message: string };

const BATCH_SIZE = 2_000;

function answer({ bytes, options }: Task): Reply {
  try {
    const { reading, file } = readUpload(bytes, options);
    const batches: Uint8Array[] = [];
    while (file?.rows.length) batches.push(serialize(file.rows.splice(0, BATCH_SIZE)));
    return { reading, file, batches };
  } catch (error) {
    if (error instanceof Refusal) return { code: error.code, message: error.message };
    throw error;
  }
}

const reply = answer(workerData as Task);
const moved = "batches" in reply ? reply.batches.map(({ buffer }) => buffer as ArrayBuffer) : [];
parentPort?.postMessage(reply, moved);
