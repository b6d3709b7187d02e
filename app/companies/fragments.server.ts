import { sql, type RawBuilder } from "kysely";
import { people } from "~/access/fragments.server";
import type { Actor } from "~/platform/context";
import { witnessedSigners } from "~/signatures/fragments.server";

/** Whether an account has itself done something under an agreement. Being named is not enough. */
export function hasActed(
  accountId: RawBuilder<unknown>,
  agreementId: RawBuilder<unknown>,
): RawBuilder<boolean> {
  // Each branch has the condition, so that Postgres looks the account up by index. Around the
  // whole union, it would read every signature.
  const theirs = sql`acts.account_id = ${accountId} and acts.agreement_id = ${agreementId}`;
  const withAccounts = (source: RawBuilder<unknown>): RawBuilder<unknown> => sql`(
    select people.account_id, done.agreement_id
    from ${source} done join ${people} people on people.id = done.user_id)`;
  return sql`exists (
    select from ${pullRequestOpeners} acts where ${theirs}
    union all select from acknowledgements acts where ${theirs}
    union all select from ${withAccounts(witnessedSigners)} acts where ${theirs}
    union all select from ${withAccounts(sql`company_requests`)} acts where ${theirs})`;
}

export function companyTraces({ userId, accountId }: Actor): Record<string, RawBuilder<unknown>> {
  return {
    companiesManaged: sql`select name as company, agreement_id, company_managers.created_at
      from company_managers join companies on companies.id = company_id where user_id = ${userId}`,
    companyRequests: sql`select name as company, agreement_id, kind, message, state,
        company_requests.created_at
      from company_requests join companies on companies.id = company_id where user_id = ${userId}`,
    acknowledgements: sql`select name as company, agreement_id, acknowledged_at
      from acknowledgements join companies on companies.id = company_id where account_id = ${accountId}`,
  };
}

/** Who has opened a pull request, with the agreement under which it was last decided. */
const pullRequestOpeners = sql`(select opener_id as account_id, agreement_id from pull_requests)`;
