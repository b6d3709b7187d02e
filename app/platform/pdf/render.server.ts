import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { Refusal } from "../refusal";
import { startThread } from "../threads.server";
import type { AgreementDocument, SignatureDocument } from "./documents";
import type { Layout } from "./layout";
import { agreementLayout, signatureLayout } from "./page-layouts";

const TIME_LIMIT_SECONDS = 120;
const HEAP_LIMIT_MB = 1024;
const IDLE_SECONDS = 10;

let worker: Worker | undefined;
let idleTimer: NodeJS.Timeout | undefined;
let queue: Promise<unknown> = Promise.resolve();

function startWorker(): Worker {
  const started = startThread("typeset", {
    // Kept out of the log, which is JSON: the renderer warns in plain text of a damaged logo.
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB, maxYoungGenerationSizeMb: 16 },
  });
  // A thread that fails between documents is replaced, and must not take the process with it.
  return started.on("error", () => {
    if (worker === started) stopWorker();
  });
}

function stopWorker(): void {
  void worker?.terminate();
  worker = undefined;
}

async function run(layout: Layout): Promise<Buffer> {
  clearTimeout(idleTimer);
  const current = (worker ??= startWorker());
  const signal = AbortSignal.timeout(TIME_LIMIT_SECONDS * 1000);
  try {
    current.ref();
    current.postMessage(layout);
    const [pdf] = (await once(current, "message", { signal })) as [Uint8Array];
    current.unref();
    idleTimer = setTimeout(stopWorker, IDLE_SECONDS * 1000).unref();
    return Buffer.from(pdf);
  } catch (cause) {
    stopWorker();
    if ((cause as { code?: unknown }).code === "TOO_LONG") {
      throw new Refusal(
        "conflict",
        "This is too long for a PDF, which holds 15,000 plain lines, or fewer with much formatting. Print its page instead.",
      );
    }
    const reason = signal.aborted ? `it took over ${TIME_LIMIT_SECONDS} seconds` : String(cause);
    throw new Error(`The PDF could not be typeset: ${reason}`, { cause });
  }
}

/**
 * A long text takes seconds, so the work is done in a thread, which ends when idle and gives its
 * memory back. Documents take turns, because the renderer's fonts are global.
 */
function typesetInWorker(layout: Layout): Promise<Buffer> {
  const reply = queue.then(() => run(layout));
  queue = reply.then(
    () => undefined,
    () => undefined,
  );
  return reply;
}

export type { AgreementDocument, SignatureDocument };

/** A damaged logo shows only when it is decoded, and must not cost anyone their copy. */
async function render<Input extends AgreementDocument>(
  document: Input,
  layOut: (document: Input) => Layout,
): Promise<Buffer> {
  try {
    return await typesetInWorker(layOut(document));
  } catch (error) {
    const { logo, ...branding } = document.branding;
    if (!logo || error instanceof Refusal) throw error;
    return typesetInWorker(layOut({ ...document, branding }));
  }
}

export function renderAgreementPdf(document: AgreementDocument): Promise<Buffer> {
  return render(document, agreementLayout);
}

/** The record of a signature, and then the exact text that was signed. */
export function renderSignaturePdf(document: SignatureDocument): Promise<Buffer> {
  return render(document, signatureLayout);
}
