import { sql } from "kysely";
import type { Context } from "~/platform/context";
import type { FileFormat } from "../files/types";
import { writeSignatures, type NewSignature } from "../write.server";
import { loadDigester, rowName, signerName } from "./keys.server";
import { originOf } from "./origin";
import { signingDate } from "./place-version";
import type { PlannedRow, SkippedRow } from "./plan.server";

const BATCH_SIZE = 2_000;

/** Returns how many were written: someone who signs at this very moment needs no imported row. */
export async function insertIndividuals(
  tx: Context,
  agreementId: number,
  format: FileFormat,
  planned: PlannedRow[],
): Promise<number> {
  const digest = await loadDigester(tx, agreementId);
  let written = 0;
  for (let start = 0; start < planned.length; start += BATCH_SIZE) {
    const batch = planned
      .slice(start, start + BATCH_SIZE)
      .map(({ row, written: asWritten, place: { version, major } }): NewSignature => ({
        text: { ...version, major, sha256: major < 1 ? (row.textHash ?? "") : version.sha256 },
        accountId: row.accountId,
        holderId: row.holderId,
        login: row.login,
        name: row.name,
        email: row.email,
        answers: row.answers,
        source: "imported",
        ip: row.ip,
        signedAt: signingDate(row),
        recordedBy: tx.actor?.userId,
        revokedAt: row.revokedAt,
        revokeReason: row.revokeReason,
        origin: originOf(row, format),
        importKey: digest(rowName(asWritten)),
        signerKey: digest(signerName(row)),
      }));
    written += (await writeSignatures(tx, agreementId, batch)).length;
  }
  // Until autovacuum comes round, the lists would be planned for a table that was nearly empty.
  if (written >= BATCH_SIZE) await sql`analyze (skip_locked) signatures`.execute(tx.db);
  return written;
}

export async function rememberSkipped(
  tx: Context,
  agreementId: number,
  skipped: SkippedRow[],
): Promise<void> {
  if (skipped.length === 0) return;
  const digest = await loadDigester(tx, agreementId);
  for (let start = 0; start < skipped.length; start += BATCH_SIZE) {
    const rows = skipped
      .slice(start, start + BATCH_SIZE)
      .map(({ written, accountId }) => ({ agreementId, key: digest(rowName(written)), accountId }));
    await tx.db
      .insertInto("skippedRows")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
