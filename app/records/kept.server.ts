import { sql, type RawBuilder } from "kysely";
import { asKept } from "~/lifecycle/kept-signatures.server";
import { readableHoldings } from "~/lifecycle/transfer/holding-access.server";
import { selectHoldings, type FormerHolding } from "~/lifecycle/transfer/holdings.server";
import type { Context, HasDb } from "~/platform/context";
import { loadRecords } from "~/signatures/find.server";
import type { Evidence } from "~/signatures/receipts/evidence.server";
import type { SignatureRecord, SignatureState } from "~/signatures/record";

/* Signatures as a former holder sees them: the record itself, in the state that it had then. */

/** The condition, in a query of `signatures`, that the holder kept one, and in which state. */
export function wasKept(holding: FormerHolding, state?: SignatureState): RawBuilder<boolean> {
  const states = {
    current: sql`kept.revoked_at is null and not outdated`,
    outdated: sql`kept.revoked_at is null and outdated`,
    revoked: sql`kept.revoked_at is not null`,
  };
  return sql`signatures.id in (select signature_id from kept_signatures kept
    where holding_id = ${holding.id} and ${state ? states[state] : sql`true`})`;
}

/** Like `loadRecords`. It checks no rights. */
export async function loadKeptRecords(
  scope: HasDb,
  holding: FormerHolding,
  ids: number[],
): Promise<SignatureRecord[]> {
  const records = await loadRecords(scope, holding.agreementId, ids);
  return asKept(scope, holding, records, ({ company }, kept): Partial<SignatureRecord> => ({
    state: kept.revokedAt ? "revoked" : kept.outdated ? "outdated" : "current",
    approval: company && kept.approval,
    ...(kept.accountId === null && { presentLogin: null, avatarUrl: null }),
  }));
}

/** The record as it stood, and under the address that it had, if the caller's account kept it. */
export async function findKeptEvidence(
  context: Context,
  record: Evidence,
): Promise<Evidence | null> {
  const query = selectHoldings(context).where("agreementId", "=", record.agreementId);
  for (const holding of await readableHoldings(context, query)) {
    const { owner, repo, title } = holding;
    const agreement = { ...record.agreement, owner, repo, title };
    const [kept] = await asKept(context, holding, [record], () => ({ agreement }));
    if (kept) return kept;
  }
  return null;
}
