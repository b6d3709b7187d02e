import { on } from "node:events";
import { parentPort } from "node:worker_threads";
import type { Layout } from "../layout";
import { typeset } from "./typeset";

// Answers each layout with its PDF. A failure ends the thread.
for await (const [layout] of on(parentPort!, "message")) {
  parentPort!.postMessage(await typeset(layout as Layout));
}
