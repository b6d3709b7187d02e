import { getAgreement } from "~/agreements/find.server";
import { transaction, type HasDb, type Services } from "~/platform/context";
import { enqueue, priorities } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import { applyImport, previewImport } from "./apply.server";
import type { SignatureFile } from "./files/types";
import { loadHolders, resolveNextBatch } from "./logins.server";
import { json, unpack, type Requester } from "./store.server";

/** After this many calls the job queues itself again, so that checks get their turn. */
const CALLS_PER_RUN = 20;
/** A fault of our own is tried this often before the import is given up. */
const ATTEMPTS = 3;
const RUNNING = ["resolving", "importing"] as const;

export function enqueueImport(tx: HasDb, importId: number): Promise<void> {
  return enqueue(tx, "advance-import", { importId }, { priority: priorities.bulk });
}

/** Ends an import whose logins are all resolved: with its preview, or by writing its rows. */
export function finishImport(services: Services, importId: number): Promise<void> {
  return transaction(services, async (tx) => {
    const stored = await tx.db
      .selectFrom("imports")
      .select(["agreementId", "dryRun", "fileName", "requester", "rows"])
      .where("id", "=", importId)
      .where("state", "in", RUNNING)
      .forUpdate()
      .executeTakeFirst();
    if (!stored?.rows) return;
    const { tenantId, ...request } = stored.requester as unknown as Requester;
    const resolved = {
      agreement: { ...(await getAgreement(tx, stored.agreementId)), accountId: tenantId },
      file: await unpack<SignatureFile>(stored.rows),
      holders: await loadHolders(tx, importId),
    };
    const result = stored.dryRun
      ? await previewImport(tx, resolved)
      : await applyImport({ ...tx, ...request }, resolved, stored.fileName);
    const end = stored.dryRun
      ? ({ state: "previewed" } as const)
      : ({ state: "done", file: null, rows: null } as const);
    await tx.db
      .updateTable("imports")
      .set({ ...end, result: json(result), problem: null, changedAt: new Date() })
      .where("id", "=", importId)
      .execute();
  });
}

/** The job: it asks GitHub about the logins that are still open, then finishes the import. */
export async function advanceImport(
  services: Services,
  importId: number,
  attempt: number,
): Promise<void> {
  const stored = await services.db
    .selectFrom("imports")
    .select("requester")
    .where("id", "=", importId)
    .where("state", "in", RUNNING)
    .executeTakeFirst();
  if (!stored) return;
  const { tenantId } = stored.requester as unknown as Requester;
  const running = services.db
    .updateTable("imports")
    .where("id", "=", importId)
    .where("state", "in", RUNNING);
  try {
    for (let calls = 0; calls < CALLS_PER_RUN; calls++) {
      if (!(await resolveNextBatch(services, tenantId, importId))) {
        return await finishImport(services, importId);
      }
    }
    await enqueueImport(services, importId);
  } catch (error) {
    const refusal = error instanceof Refusal ? error : null;
    if (refusal?.status === 503) {
      const problem = refusal.message.replace(/ Try again.*/, "");
      await running.set({ problem }).execute();
      throw error;
    }
    if (!refusal && attempt < ATTEMPTS) throw error;
    if (!refusal) services.log.error({ err: error, importId }, "Import failed");
    const problem =
      refusal?.message ??
      `The server failed while importing, and wrote nothing. Its operator finds the cause in the log, under import ${importId}.`;
    await running
      .set({ state: "failed", problem, file: null, rows: null, changedAt: new Date() })
      .execute();
  }
}
