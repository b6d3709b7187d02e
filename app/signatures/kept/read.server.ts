import { sql, type RawBuilder, type Selectable } from "kysely";
import { readableHoldings } from "~/agreements/transfer/holding-access.server";
import { selectHoldings, type FormerHolding } from "~/agreements/transfer/holdings.server";
import { emptyList } from "~/companies/lists/export.server";
import type { Context, Services } from "~/platform/context";
import type { DB } from "~db/schema";
import type { Selection } from "../export/stream.server";
import type { Evidence } from "../receipts/evidence.server";
import { loadRecords } from "../records/find.server";
import type { SignatureRecord, SignatureState } from "../records/record";

/* Signatures as a former holder sees them: the record itself, in the state that it had then. */

type Scope = Pick<Services, "db">;
type Kept = Selectable<DB["keptSignatures"]>;

/** Those of `signatures` that the holder kept, each changed by `restore`. */
async function asKept<Signature extends { id: number }>(
  { db }: Scope,
  holding: FormerHolding,
  signatures: Signature[],
  restore: (signature: Signature, kept: Kept) => Partial<Signature>,
): Promise<Signature[]> {
  const rows = await db
    .selectFrom("keptSignatures")
    .selectAll()
    .where("holdingId", "=", holding.id)
    .where(sql<boolean>`signature_id = any(${signatures.map(({ id }) => id)}::bigint[])`)
    .execute();
  const byId = new Map(rows.map((kept) => [kept.signatureId, kept]));
  return signatures.flatMap((signature) => {
    const kept = byId.get(signature.id);
    if (!kept) return [];
    const { accountId, revokedAt, revokeReason } = kept;
    return [{ ...signature, accountId, revokedAt, revokeReason, ...restore(signature, kept) }];
  });
}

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
  scope: Scope,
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

/** Narrows an export to what the holder kept. It checks no rights. */
export async function selectKept(scope: Scope, holding: FormerHolding): Promise<Selection> {
  const { last } = await scope.db
    .selectFrom("keptSignatures")
    .select(sql<number>`coalesce(max(signature_id), 0)`.as("last"))
    .where("holdingId", "=", holding.id)
    .executeTakeFirstOrThrow();
  return {
    throughId: last,
    revise: (batch) =>
      asKept(
        scope,
        holding,
        batch,
        ({ company }, { outdated, holderId, approval, approvedList }) => ({
          outdated,
          holderId,
          company: company && {
            ...company,
            approval,
            ...((approvedList as object | null) ?? emptyList()),
          },
        }),
      ),
  };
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
