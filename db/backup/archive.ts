import { createHash, randomUUID } from "node:crypto";
import { createReadStream, createWriteStream, rmSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";

/*
 * A backup is one gzip stream: a line that names the format, then frames of a kind byte, a 32-bit
 * length and a body. The last frame holds the SHA-256 of everything before it.
 */

const SIGNATURE = "countersign backup ";
const FORMAT = 1;
const HEADING = Buffer.from(`${SIGNATURE}${FORMAT}\n`);
const KINDS = ["manifest", "rows", "end-of-table", "checksum"] as const;
const FRAME_HEAD_BYTES = 5;
const MAX_FRAME_BYTES = 1024 * 1024;

export type Frame = { kind: (typeof KINDS)[number]; body: Buffer };

function encode(kind: Frame["kind"], body: Buffer): Buffer {
  const head = Buffer.alloc(FRAME_HEAD_BYTES, KINDS.indexOf(kind));
  head.writeUInt32BE(body.length, 1);
  return Buffer.concat([head, body]);
}

async function* encodeAll(frames: AsyncIterable<Frame>): AsyncGenerator<Buffer> {
  const hash = createHash("sha256").update(HEADING);
  yield HEADING;
  for await (const { kind, body } of frames) {
    let offset = 0;
    do {
      const bytes = encode(kind, body.subarray(offset, (offset += MAX_FRAME_BYTES)));
      hash.update(bytes);
      yield bytes;
    } while (offset < body.length);
  }
  yield encode("checksum", hash.digest());
}

function fileError(cause: unknown, message: string): unknown {
  const { code, path } = cause as NodeJS.ErrnoException;
  const aboutFile = path !== undefined || ["ENOSPC", "EISDIR", "EDQUOT"].includes(code ?? "");
  return aboutFile ? new Error(message.replace("CODE", String(code)), { cause }) : cause;
}

/** `file` appears, or is replaced, only once the whole of it is on disk. */
export async function writeArchive(file: string, frames: AsyncIterable<Frame>): Promise<void> {
  const draft = `${file}.${randomUUID()}.partial`;
  const discard = (): void => rmSync(draft, { force: true });
  process.once("exit", discard);
  try {
    const output = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
    await pipeline(encodeAll(frames), createGzip(), output);
    await rename(draft, file);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    const remedy = "Name a file in a folder that has room, and that this user can write to.";
    const isFull = ["ENOSPC", "EDQUOT"].includes((cause as NodeJS.ErrnoException).code ?? "");
    const reason = isFull ? ": its disk is full" : " (CODE)";
    throw fileError(cause, `The backup cannot be written${reason}. ${remedy}`);
  } finally {
    process.off("exit", discard);
  }
}

function checkHeading(file: string, heading: Buffer): void {
  if (heading.equals(HEADING)) return;
  throw new Error(
    heading.toString().startsWith(SIGNATURE)
      ? `${file} was made by a newer release of Countersign. Restore it with that release or a later one.`
      : `${file} is not a Countersign backup. Name a file that \`countersign backup\` wrote.`,
  );
}

/** Yields frames as it reads, so they can be trusted only once it has ended without an error. */
export async function* readArchive(file: string): AsyncGenerator<Frame, void> {
  const damaged = new Error(`${file} is cut short or damaged. Use another copy of the backup.`);
  const input = createReadStream(file);
  const unzipped = input.pipe(createGunzip());
  input.on("error", (error) => unzipped.destroy(error));
  const chunks: AsyncIterator<Buffer> = unzipped[Symbol.asyncIterator]();
  const hash = createHash("sha256");
  let rest: Buffer = Buffer.alloc(0);

  async function take(length: number): Promise<Buffer> {
    const parts = [rest];
    for (let size = rest.length; size < length;) {
      const chunk = await chunks.next();
      if (chunk.done) break;
      size += chunk.value.length;
      parts.push(chunk.value);
    }
    const bytes = parts.length > 1 ? Buffer.concat(parts) : rest;
    rest = bytes.subarray(length);
    return bytes.subarray(0, length);
  }

  try {
    const heading = await take(HEADING.length).catch((error: Error) => {
      if (error.message === "incorrect header check") return Buffer.alloc(0);
      throw error;
    });
    checkHeading(file, heading);
    hash.update(heading);
    for (;;) {
      const head = await take(FRAME_HEAD_BYTES);
      const kind = head.length === FRAME_HEAD_BYTES ? KINDS[head.readUInt8()] : undefined;
      if (!kind || head.readUInt32BE(1) > MAX_FRAME_BYTES) throw damaged;
      const body = await take(head.readUInt32BE(1));
      if (body.length < head.readUInt32BE(1)) throw damaged;
      if (kind === "checksum") {
        if (!hash.digest().equals(body) || (await take(1)).length > 0) throw damaged;
        return;
      }
      hash.update(head).update(body);
      yield { kind, body };
    }
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code?.startsWith("Z_")) throw damaged;
    throw fileError(cause, "The backup cannot be read (CODE). Check its path and permissions.");
  } finally {
    input.destroy();
    unzipped.destroy();
  }
}
