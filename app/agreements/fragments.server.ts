import { sql, type RawBuilder } from "kysely";

/** Whether a group or an account-wide agreement other than these would govern the repository. */
export function hasWiderAgreement(
  accountId: number,
  repositoryId: RawBuilder<unknown>,
  exceptIds: number[],
): RawBuilder<boolean> {
  // A group governs what it lists, and an account-wide agreement what it does not.
  return sql`exists (
    select from agreements other
    where other.account_id = ${accountId} and other.deleted_at is null
      and other.scope <> 'repository' and other.id <> all(${exceptIds}::bigint[])
      and (other.scope = 'group') = exists (select from agreement_repositories named
        where named.agreement_id = other.id and named.repository_id = ${repositoryId}))`;
}

/** Whether the agreement left this account as a group's or a whole account's. */
export function leftAsWideAgreement(
  agreementId: RawBuilder<unknown>,
  accountId: RawBuilder<unknown>,
): RawBuilder<boolean> {
  return sql`exists (select from former_holdings held
    where held.agreement_id = ${agreementId} and held.account_id = ${accountId}
      and held.repository_id is null)`;
}
