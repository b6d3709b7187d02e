import { sql, type RawBuilder, type Selectable } from "kysely";
import { getCurrentMajors } from "~/agreements/versions.server";
import { knownHolderId } from "~/companies/access.server";
import { getApprovedLists } from "~/companies/lists/export.server";
import type { HasDb } from "~/platform/context";
import { approvalOf } from "~/signatures/fragments.server";
import type { DB } from "~db/schema";
import type { FormerHolding } from "./transfer/holdings.server";

/** Notes how each of an agreement's signatures stands now, for the account that it is leaving. */
export async function keepSignatures(
  tx: HasDb,
  holdingId: number,
  agreementId: number,
): Promise<void> {
  const majors = await getCurrentMajors(tx, agreementId);
  const companies = await tx.db
    .selectFrom("signatures")
    .select("companyId")
    .distinct()
    .where((row) => row.and({ agreementId, kind: "corporate" }))
    .execute();
  const companyIds = companies.flatMap(({ companyId }) => companyId ?? []);
  const lists = Object.fromEntries(await getApprovedLists(tx, agreementId, companyIds));
  await sql`
    insert into kept_signatures (holding_id, signature_id, account_id, holder_id, outdated,
      approval, revoked_at, revoke_reason, approved_list)
    select ${holdingId}, id, account_id, ${knownHolderId},
      major <> (${JSON.stringify(majors)}::text::jsonb ->> kind)::int,
      ${approvalOf("signatures")}, revoked_at, revoke_reason, lists.value
    from signatures
    left join jsonb_each(${JSON.stringify(lists)}::text::jsonb) lists on lists.key = company_id::text
    where agreement_id = ${agreementId}`.execute(tx.db);
}

/**
 * Does to what former holders kept what an erasure has just done to these signatures. The person
 * also leaves their copies of approved lists, which no manager can edit.
 */
export async function eraseKept(
  { db }: HasDb,
  agreementId: number,
  ids: number[],
  identifiers: string[],
): Promise<void> {
  const erased = identifiers.map((identifier) => identifier.toLowerCase());
  const without = (part: string): RawBuilder<unknown> => sql`${part}::text, (
    select coalesce(jsonb_agg(entry), '[]') from jsonb_array_elements_text(approved_list -> ${part}::text) entry
    where lower(regexp_replace(entry, '=\\d+$', '')) <> all(${erased}::text[]))`;
  await sql`
    update kept_signatures set approved_list = approved_list
      || jsonb_build_object(${sql.join(["emails", "logins", "shutOut", "accountIds"].map(without))})
    from signatures
    where id = signature_id and agreement_id = ${agreementId} and approved_list is not null`.execute(
    db,
  );
  await sql`
    update kept_signatures kept set revoke_reason = null, 
      holder_id = case kind when 'individual' then kept.holder_id end,
      account_id = case kind when 'individual' then kept.account_id end,
      revoked_at = coalesce(kept.revoked_at, case kind when 'individual' then erased_at end)
    from signatures where id = signature_id and id = any(${ids}::bigint[])`.execute(db);
}

type Kept = Selectable<DB["keptSignatures"]>;

/** Those of `signatures` that the holder kept, each changed by `restore`. */
export async function asKept<Signature extends { id: number }>(
  { db }: HasDb,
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
