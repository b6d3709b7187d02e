import { statfsSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import type { Database } from "./connect";
import { isOutage } from "./outage";

/** Where the data is. Without a `databaseUrl`, it is in the embedded Postgres below `dataDir`. */
export type Place = { databaseUrl: string | null; dataDir: string };

/** Why the database cannot be used, in words for its operator. */
export type Trouble = { kind: "full" | "read-only" | "access"; summary: string; remedy: string };

/** Postgres stops when it cannot add a file of this size to its write-ahead log. */
const NEEDED_MEGABYTES = 16;

export function describePlace({ databaseUrl, dataDir }: Place): string {
  if (!databaseUrl) return `the embedded Postgres in ${dataDir}`;
  const { host, pathname } = new URL(databaseUrl);
  return `the database at ${host}${pathname}`;
}

/** Null unless the embedded Postgres is in use and exists. */
export function freeMegabytes({ databaseUrl, dataDir }: Place): number | null {
  if (databaseUrl) return null;
  try {
    const { bavail, bsize } = statfsSync(join(dataDir, "postgres"));
    return Math.floor((bavail * bsize) / 2 ** 20);
  } catch {
    return null;
  }
}

const lacksRoom = (place: Place): boolean => (freeMegabytes(place) ?? Infinity) < NEEDED_MEGABYTES;

function fullDisk(place: Place): Trouble {
  const caution = place.databaseUrl
    ? ""
    : `, but keep the secret key and all of ${join(place.dataDir, "postgres")}`;
  return {
    kind: "full",
    summary: `The disk of ${describePlace(place)} is full.`,
    remedy: `Enlarge the disk or free some space on it${caution}. What was saved before is safe.`,
  };
}

function remedyFor(code: string, error: unknown, { databaseUrl, dataDir }: Place): string | null {
  if (/CERT|^UNABLE_TO_VERIFY/.test(code)) {
    return "Name the file of its certificate's authority with sslrootcert=FILE in DATABASE_URL, and use a host name that the certificate holds.";
  }
  if (code === "42704" && /configuration parameter/.test(String(error))) {
    return "Remove that parameter from DATABASE_URL.";
  }
  if (!databaseUrl && /^(EACCES|EPERM|EROFS|ENOTDIR)$/.test(code)) {
    return "Set DATA_DIR to a folder that this user can write to, or set DATABASE_URL.";
  }
  // Classes 28 and 3D: a wrong user, password or database name. 42501: too few rights.
  if (!isOutage(error) && !/^(28|3D|42501)/.test(code)) return null;
  return databaseUrl
    ? "Check DATABASE_URL, that its user owns the database, and that Postgres is running and has disk space."
    : `Its log says why: ${join(dataDir, "postgres", "postgres.log")}.`;
}

/** Null if the error is not about reaching the database, or about its disk. */
export function explainFailure(error: unknown, place: Place): Trouble | null {
  const { code = "", message = "" } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const saysFull = code === "53100" || /no space left on device|disk quota exceeded/i.test(message);
  // After a failed write Postgres restarts, and then says only that it is not ready.
  if (saysFull || (isOutage(error) && lacksRoom(place))) return fullDisk(place);
  const remedy = remedyFor(code, error, place);
  const summary = `Countersign cannot use ${describePlace(place)} (${message || code}).`;
  return remedy ? { kind: "access", summary, remedy } : null;
}

/** Null if the database could save something now. It changes no data, and throws in an outage. */
export async function findWriteTrouble(db: Database, place: Place): Promise<Trouble | null> {
  if (lacksRoom(place)) return fullDisk(place);
  return tryWriting(db, place).catch((error: unknown) => {
    const trouble = explainFailure(error, place);
    if (trouble?.kind === "full") return trouble;
    // The host's own limit on temporary files says nothing about the disk.
    if ((error as { code?: string }).code === "53400") return null;
    throw error;
  });
}

async function tryWriting(db: Database, place: Place): Promise<Trouble | null> {
  const { rows } = await sql<{ mode: string }>`
    select current_setting('transaction_read_only') as mode`.execute(db);
  if (rows[0]?.mode === "on") {
    return {
      kind: "read-only",
      summary: `Nothing can be saved, because ${describePlace(place)} is read-only.`,
      remedy:
        "Some hosts make a database read-only when its disk is nearly full, so check that. Check also that DATABASE_URL does not name a replica.",
    };
  }
  // Postgres does not tell its free space. This makes it write a temporary file of 1 MB.
  await db.transaction().execute(async (tx) => {
    await sql`set local work_mem = '64kB'`.execute(tx);
    await sql`select count(*) from unnest(array_fill(repeat('x', 1000), '{1000}'))`.execute(tx);
  });
  return null;
}
