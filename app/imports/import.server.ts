import type { RawBuilder } from "kysely";
import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { listVersionRefs } from "~/agreements/versions.server";
import { transaction, type Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { enqueueImport, finishImport } from "./advance.server";
import { applyImport, previewImport } from "./apply.server";
import { excerpt } from "./files/errors";
import type { SignatureFile } from "./files/types";
import { loadHistory } from "./history.server";
import { loadHolders, queueLogins, resolveInRequest, storeHolders } from "./logins.server";
import { listOpenLogins, type Holders } from "./plan.server";
import { readUploadAside } from "./read-aside.server";
import { unsettled, type ReadFile } from "./read.server";
import type {
  ImportOptions,
  ImportResult,
  ImportStatus,
  ReadingOptions,
  StoredImport,
} from "./status";
import {
  json,
  loadImport,
  makeRoom,
  noSuchImport,
  pack,
  requesterOf,
  unpack,
} from "./store.server";

/** A confirmed preview of more rows than this is written by a job, behind a progress page. */
const ROWS_IN_REQUEST = 2_000;

/** How far a request got. Without a `result`, the `open` logins are left to a job. */
type Attempt = { holders: Holders; open: string[]; result: ImportResult | null };

async function readFor(
  context: Context,
  agreement: Agreement,
  bytes: Uint8Array,
  options: ReadingOptions,
): Promise<ReadFile> {
  const versions = await listVersionRefs(context, agreement.id);
  const materialChanges = versions.filter(({ major, minor }) => major > 1 && minor === 0);
  return readUploadAside(bytes, { ...options, materialChanges });
}

async function attempt(
  context: Context,
  agreement: Agreement,
  file: SignatureFile | null,
  dryRun: boolean,
  known: Holders = new Map(),
): Promise<Attempt> {
  if (!file) return { holders: new Map(), open: [], result: null };
  const hasLogins = file.rows.some(({ accountId, login }) => accountId === null && login);
  const history = hasLogins ? await loadHistory(context, agreement.id) : undefined;
  const open = history ? listOpenLogins(file, history).filter((login) => !known.has(login)) : [];
  const holders = await resolveInRequest(context, agreement.accountId, open);
  if (!holders) return { holders: new Map(), open, result: null };
  const resolved = { agreement, file, holders: new Map([...known, ...holders]) };
  const result = dryRun
    ? await previewImport(context, resolved, history)
    : await applyImport(context, resolved, null);
  return { holders, open: [], result };
}

/** The columns of `imports` that follow from reading a file. */
type ReadColumns = {
  state: "resolving" | "previewed";
  options: RawBuilder<never>;
  reading: RawBuilder<never>;
  rows: Buffer | null;
  result: RawBuilder<never> | null;
  changedAt: Date;
};

async function toColumns(
  { reading, file }: ReadFile,
  options: ReadingOptions,
  { open, result }: Attempt,
): Promise<ReadColumns> {
  return {
    state: open.length > 0 ? "resolving" : "previewed",
    options: json(options),
    reading: json(reading),
    rows: file && (await pack(file)),
    result: result && json(result),
    changedAt: new Date(),
  };
}

async function keepLogins(tx: Context, id: number, { holders, open }: Attempt): Promise<void> {
  await storeHolders(tx, id, holders);
  if (open.length === 0) return;
  await queueLogins(tx, id, open);
  await enqueueImport(tx, id);
}

/**
 * Imports a file, or with `dryRun` says what that would do. If its logins need a job, the status
 * has an `id` to poll with `getImport` and no `result` yet.
 *
 * `keepAs` names a dry run's file and keeps it, for `rereadImport` and `confirmImport`. A question
 * about the file is then part of the stored import, not a refusal.
 */
export async function importSignatures(
  context: Context,
  address: AgreementAddress,
  bytes: Uint8Array,
  { dryRun = false, keepAs, ...options }: ImportOptions & { keepAs?: string } = {},
): Promise<ImportStatus> {
  const agreement = await requireManaged(context, address);
  const keeps = dryRun && keepAs !== undefined;
  const read = await readFor(context, agreement, bytes, options);
  if (!read.file && !keeps) throw unsettled(read.reading);
  const tried = await attempt(context, agreement, read.file, dryRun);
  if (tried.result && !keeps) {
    const progress = { resolved: tried.holders.size, total: tried.holders.size };
    return {
      id: null,
      state: dryRun ? "previewed" : "done",
      progress,
      problem: null,
      result: tried.result,
    };
  }
  const values = {
    ...(await toColumns(read, options, tried)),
    agreementId: agreement.id,
    dryRun,
    requester: requesterOf(context, agreement.accountId),
    ...(keeps && { fileName: excerpt(keepAs, 200), file: await pack(bytes) }),
  };
  return transaction(context, async (tx) => {
    await makeRoom(tx, agreement.id);
    const { id } = await tx.db
      .insertInto("imports")
      .values(values)
      .returning("id")
      .executeTakeFirstOrThrow();
    await keepLogins(tx, id, tried);
    const { state, progress, problem, result } = await loadImport(tx, agreement.id, id);
    return { id, state, progress, problem, result };
  });
}

export async function getImport(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<StoredImport> {
  const agreement = await requireManaged(context, address, { evenIfDeleted: true });
  return loadImport(context, agreement.id, id);
}

export type OpenImport = Pick<StoredImport, "id" | "state" | "fileName"> & { createdAt: Date };

/** The imports that are running, or that wait to be confirmed. */
export async function listOpenImports(
  context: Context,
  address: AgreementAddress,
): Promise<OpenImport[]> {
  const agreement = await requireManaged(context, address);
  return context.db
    .selectFrom("imports")
    .select(["id", "state", "fileName", "createdAt"])
    .where("agreementId", "=", agreement.id)
    .where("state", "in", ["resolving", "previewed", "importing"])
    .orderBy("id", "desc")
    .execute();
}

function notAPreview(): Refusal {
  return new Refusal("conflict", "This import is no longer at the preview step. Reload the page.");
}

/** Reads a kept file again, with `changes` laid over its earlier options. */
export async function rereadImport(
  context: Context,
  address: AgreementAddress,
  id: number,
  changes: ReadingOptions,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  const stored = await context.db
    .selectFrom("imports")
    .select(["file", "options", "state"])
    .where("id", "=", id)
    .where("agreementId", "=", agreement.id)
    .executeTakeFirst();
  if (!stored) throw noSuchImport();
  if (!stored.file || stored.state !== "previewed") throw notAPreview();
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const options = { ...(stored.options as ReadingOptions), ...Object.fromEntries(given) };
  const read = await readFor(context, agreement, await unpack<Uint8Array>(stored.file), options);
  const tried = await attempt(context, agreement, read.file, true, await loadHolders(context, id));
  const values = await toColumns(read, options, tried);
  await transaction(context, async (tx) => {
    const { numUpdatedRows } = await tx.db
      .updateTable("imports")
      .set(values)
      .where("id", "=", id)
      .where("state", "=", "previewed")
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) throw notAPreview();
    await keepLogins(tx, id, tried);
  });
}

/** Imports what a preview showed. Confirming twice imports once. */
export async function confirmImport(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<StoredImport> {
  const agreement = await requireManaged(context, address);
  return transaction(context, async (tx) => {
    const { numUpdatedRows } = await tx.db
      .updateTable("imports")
      .set({
        state: "importing",
        dryRun: false,
        requester: requesterOf(context, agreement.accountId),
        changedAt: new Date(),
      })
      .where("id", "=", id)
      .where("agreementId", "=", agreement.id)
      .where("state", "=", "previewed")
      .where("result", "is not", null)
      .executeTakeFirstOrThrow();
    const stored = await loadImport(tx, agreement.id, id);
    if (stored.state !== "importing" && stored.state !== "done") {
      throw new Refusal(
        "conflict",
        "This import has no finished preview to confirm. Reload the page.",
      );
    }
    if (numUpdatedRows === 0n) return stored;
    if ((stored.result?.imported ?? 0) > ROWS_IN_REQUEST) await enqueueImport(tx, id);
    else await finishImport(tx, id);
    return loadImport(tx, agreement.id, id);
  });
}

/** Forgets a file and stops its job. Signatures that it has written stay. */
export async function discardImport(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<void> {
  const agreement = await requireManaged(context, address, { evenIfDeleted: true });
  await transaction(context, async (tx) => {
    const discarded = await tx.db
      .deleteFrom("imports")
      .where("id", "=", id)
      .where("agreementId", "=", agreement.id)
      .returning("state")
      .executeTakeFirst();
    if (!discarded) throw noSuchImport();
    if (discarded.state === "done") {
      throw new Refusal(
        "conflict",
        "The import had already finished, so its signatures are recorded.",
      );
    }
  });
}
