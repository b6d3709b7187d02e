import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import type * as web from "node:stream/web";
import { Refusal } from "~/platform/refusal";

export const FORM_MEGABYTES = 2;
const MEGABYTE = 1024 * 1024;

/** The body's bytes as they were sent. Past the limit it refuses at once and keeps nothing. */
export function readBody(req: IncomingMessage, megabytes: number): Promise<Buffer<ArrayBuffer>> {
  const limit = megabytes * MEGABYTE;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    function refuse(): void {
      chunks.length = 0;
      // The rest is discarded, not cut off: a client that is still sending would miss the answer.
      req.off("data", collect).off("end", finish).resume();
      const message = `The request is larger than the limit of ${megabytes} MB. Send less at a time.`;
      reject(new Refusal("too_large", message));
    }
    function collect(chunk: Buffer): void {
      size += chunk.length;
      if (size > limit) refuse();
      else chunks.push(chunk);
    }
    function finish(): void {
      resolve(Buffer.concat(chunks.splice(0)));
    }
    function abandon(): void {
      reject(new Refusal("bad_request", "The request broke off. Send it again."));
    }
    if (req.destroyed) abandon();
    else if (Number(req.headers["content-length"]) > limit) refuse();
    else req.on("data", collect).once("end", finish).once("error", abandon);
  });
}

/** Sends `body` at the client's pace. A client that leaves cancels it, which is no failure. */
export function sendStream(res: ServerResponse, body: ReadableStream): Promise<void> {
  if (res.destroyed) return body.cancel();
  return new Promise((resolve, reject) => {
    const source = Readable.fromWeb(body as web.ReadableStream);
    res.once("close", () => source.destroy());
    source.once("error", reject).once("close", resolve).pipe(res);
  });
}

/**
 * `body`, read only as fast as the client takes it, and no further once the client has left.
 * Remix's adapter does neither, so it would hold a whole export in memory for a slow client.
 */
export function atClientPace(res: ServerResponse, body: ReadableStream): ReadableStream {
  const { socket } = res.req;
  const ended = new AbortController();
  const { signal } = ended;
  if (res.destroyed) ended.abort();
  else res.once("close", () => ended.abort());
  const paced = new TransformStream({
    async transform(chunk, next) {
      if (socket.writableNeedDrain) await once(socket, "drain", { signal });
      next.enqueue(chunk);
    },
  });
  return body.pipeThrough(paced, { signal });
}
