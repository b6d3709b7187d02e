import { sql, type RawBuilder } from "kysely";
import type { Services } from "~/platform/context";
import { corporateSignatures } from "~/signatures/fragments.server";
import { keyOf, type ApprovedList } from "./access.server";
import { approvalOf } from "./fragments.server";
import { comparableName } from "./names";

/** The revoked signatures that no later one of the same company has made good, by approval. */
export function standingRevocations(agreementId: number): RawBuilder<unknown> {
  return sql`(
    select * from ${corporateSignatures} revoked
    where agreement_id = ${agreementId} and revoked_at is not null and not exists (
      select from ${corporateSignatures} later
      where later.company_id = revoked.company_id and later.agreement_id = ${agreementId}
        and later.id > revoked.id and later.revoked_at is null
        and ${approvalOf("later")} = 'approved'))`;
}

/** Whether the company was revoked here: as itself, under its name, or with any of its people. */
export async function followsRevocation(
  { db }: Pick<Services, "db">,
  list: ApprovedList,
): Promise<boolean> {
  const { companyId, agreementId } = keyOf(list);
  const { rows } = await sql<{ name: string; isRelated: boolean }>`
    with people as (
      select company_id, user_id::text as person from list_managers where agreement_id = ${agreementId}
      union
      select company_id, unnest(array[user_id::text, email]) from ${corporateSignatures} s
      where agreement_id = ${agreementId}
    )
    select companies.name, companies.id = ${companyId} or exists (
      select from people theirs join people ours using (person)
      where theirs.company_id = companies.id and ours.company_id = ${companyId}) as is_related
    from companies
    where id in (select company_id from ${standingRevocations(agreementId)} revoked)`.execute(db);
  const ownName = comparableName(list.company.name);
  return rows.some(({ name, isRelated }) => isRelated || comparableName(name) === ownName);
}
