import type { RequestHandler } from "express";
import { sql } from "kysely";
import type { Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { findWriteTrouble, type Trouble } from "~db/trouble";
import { databaseUnavailable } from "./errors";

const PATIENCE_MS = 2_000;
/** Anyone may ask, without limit, so the costlier half of the check is trusted for a while. */
const WRITABLE_MS = 10_000;

function cannotSave({ kind }: Trouble): Refusal {
  const cause = kind === "full" ? "The database's disk is full" : "The database is read-only";
  const message = `${cause}, so nothing can be saved. “countersign doctor” tells the operator what to do.`;
  return new Refusal("unavailable", message);
}

function inTime<T>(work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const tooSlow = new Promise<never>((_, reject) => (timer = setTimeout(reject, PATIENCE_MS)));
  return Promise.race([work, tooSlow]).finally(() => clearTimeout(timer));
}

export async function pingDatabase({ db }: Pick<Services, "db">): Promise<void> {
  await inTime(sql`select 1`.execute(db)).catch((error: unknown) => {
    throw databaseUnavailable(error);
  });
}

/** The check throws unless the database answers, and can save. */
export function createHealthCheck({ db, config }: Services): () => Promise<void> {
  let writableUntil = 0;
  return async () => {
    if (Date.now() < writableUntil) return pingDatabase({ db });
    const trouble = await inTime(findWriteTrouble(db, config)).catch((error: unknown) => {
      throw databaseUnavailable(error);
    });
    if (trouble) throw cannotSave(trouble);
    writableUntil = Date.now() + WRITABLE_MS;
  };
}

export function serveHealth(services: Services): RequestHandler {
  const check = createHealthCheck(services);
  return (_req, res, next) =>
    void check().then(
      () => res.setHeader("Cache-Control", "no-store").json({ data: { status: "ok" } }),
      next,
    );
}
