import { promisify } from "node:util";
import { deserialize, serialize } from "node:v8";
import { gunzip, gzip } from "node:zlib";
import { sql, type RawBuilder } from "kysely";
import type { Context, HasDb } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { Refusal } from "~/platform/refusal";
import { countLogins } from "./logins.server";
import type { ImportResult, Reading, ReadingOptions, StoredImport } from "./status";

/** Who asked for an import, and whose agreement it was then. */
export type Requester = Pick<Context, "actor" | "ip" | "requestId"> & { tenantId: number };

const OPEN_AT_ONCE = 3;
const KEPT_HOURS = 24;

export function json(value: object): RawBuilder<never> {
  return sql<never>`${JSON.stringify(value)}::text::jsonb`;
}

export function requesterOf(
  { actor, ip, requestId }: Context,
  tenantId: number,
): RawBuilder<never> {
  return json({ actor, ip, requestId, tenantId } satisfies Requester);
}

/** Unpacking a file's rows takes a fraction of the time that reading the file again would. */
export function pack(value: unknown): Promise<Buffer> {
  return promisify(gzip)(serialize(value), { level: 1 });
}

export async function unpack<Value>(packed: Buffer): Promise<Value> {
  return deserialize(await promisify(gunzip)(packed)) as Value;
}

/** Inside a transaction. The oldest previews give way; imports that are running do not. */
export async function makeRoom(tx: HasDb, agreementId: number): Promise<void> {
  await lock(tx, `open imports:${agreementId}`);
  const open = await tx.db
    .selectFrom("imports")
    .select(["id", "state"])
    .where("agreementId", "=", agreementId)
    .where("state", "in", ["resolving", "previewed", "importing"])
    .orderBy("changedAt")
    .execute();
  if (open.length < OPEN_AT_ONCE) return;
  const idle = open.find(({ state }) => state === "previewed");
  if (!idle) {
    throw new Refusal(
      "conflict",
      `This agreement has ${OPEN_AT_ONCE} imports under way. Wait for one to finish, or discard one.`,
    );
  }
  await tx.db
    .deleteFrom("imports")
    .where("id", "=", idle.id)
    .where("state", "=", "previewed")
    .execute();
}

export function noSuchImport(): Refusal {
  return new Refusal(
    "not_found",
    `This import is no longer here: uploads are kept for ${KEPT_HOURS} hours, and newer ones can replace a preview sooner. Upload the file again; nothing is imported twice.`,
  );
}

/** JSON has no dates. */
function revive(result: ImportResult): ImportResult {
  const signatures = result.signatures.map((signature) => ({
    ...signature,
    signedAt: new Date(signature.signedAt),
    revokedAt: signature.revokedAt && new Date(signature.revokedAt),
  }));
  return { ...result, signatures };
}

export async function loadImport(
  scope: HasDb,
  agreementId: number,
  id: number,
): Promise<StoredImport> {
  const stored = await scope.db
    .selectFrom("imports")
    .select(["id", "state", "fileName", "options", "reading", "result", "problem"])
    .select(sql<boolean>`file is not null`.as("hasFile"))
    .where("id", "=", id)
    .where("agreementId", "=", agreementId)
    .executeTakeFirst();
  if (!stored) throw noSuchImport();
  return {
    ...stored,
    options: stored.options as ReadingOptions,
    reading: stored.reading as unknown as Reading,
    result: stored.result ? revive(stored.result as unknown as ImportResult) : null,
    progress: await countLogins(scope, id),
  };
}

/** Files hold personal data, so nothing of one stays once it is imported or abandoned. */
export async function pruneImports({ db }: HasDb): Promise<void> {
  const cutoff = new Date(Date.now() - KEPT_HOURS * 3_600_000);
  await db.deleteFrom("imports").where("changedAt", "<", cutoff).execute();
}
