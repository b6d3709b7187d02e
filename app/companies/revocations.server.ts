import { sql, type RawBuilder } from "kysely";
import type { HasDb } from "~/platform/context";
import { approvalOf, corporateSignatures } from "~/signatures/fragments.server";
import { keyOf, type ApprovedList } from "./access.server";
import { comparableName } from "./labels";

/** The revoked signatures that no later one of the same company has made good, by approval. */
export function revocationsInForce(agreementId: number): RawBuilder<unknown> {
  return sql`(
    select * from ${corporateSignatures} revoked
    where agreement_id = ${agreementId} and revoked_at is not null and not exists (
      select from ${corporateSignatures} later
      where later.company_id = revoked.company_id and later.agreement_id = ${agreementId}
        and later.id > revoked.id and later.revoked_at is null
        and ${approvalOf("later")} = 'approved'))`;
}

/**
 * Whether the company was revoked here: as itself, under its name, or with any of its people,
 * who include the one about to sign.
 */
export async function followsRevocation(
  { db }: HasDb,
  list: ApprovedList,
  { userId = null, email = null }: { userId?: number | null; email?: string | null },
): Promise<boolean> {
  const { companyId, agreementId } = keyOf(list);
  const { rows } = await sql<{ name: string; isRelated: boolean }>`
    with people as (
      select company_id, user_id::text as person from list_managers where agreement_id = ${agreementId}
      union
      select company_id, unnest(array[user_id::text, email]) from ${corporateSignatures} s
      where agreement_id = ${agreementId}
      union
      select ${companyId}::bigint, unnest(array[${userId}::bigint::text, ${email}::text])
    )
    select companies.name, companies.id = ${companyId} or exists (
      select from people theirs join people ours using (person)
      where theirs.company_id = companies.id and ours.company_id = ${companyId}) as is_related
    from companies
    where id in (select company_id from ${revocationsInForce(agreementId)} revoked
      -- An export that is being imported has already said who waited there, and who did not.
      where company_id = ${companyId} or recorded_at <> now())`.execute(db);
  const ownName = comparableName(list.company.name);
  if (rows.some(({ name, isRelated }) => isRelated || comparableName(name) === ownName))
    return true;

  // Approving someone else's signature for the company says nothing in this signatory's favour.
  const last = await db
    .selectFrom(corporateSignatures.as("signed"))
    .select("revokedAt")
    .where((row) => row.and({ companyId, agreementId }))
    .where(sql<boolean>`(user_id = ${userId}::bigint or email = ${email}::text)`)
    .orderBy("id", "desc")
    .executeTakeFirst();
  return Boolean(last?.revokedAt);
}
