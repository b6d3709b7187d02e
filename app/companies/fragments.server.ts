import { sql, type RawBuilder } from "kysely";
import { people } from "~/auth/fragments.server";
import { pullRequestOpeners } from "~/checks/fragments.server";
import type { Approval } from "~/checks/verdict";
import type { Actor } from "~/platform/context";
import { witnessedSigners } from "~/signatures/fragments.server";

/** What a maintainer has said of a corporate signature. `signature` is its row's name in the query. */
export function approvalOf(signature: string): RawBuilder<Approval> {
  return sql`coalesce((
    select case when waits_for <> 'setting' or waits_for = 'setting' and (
        select companies_need_approval from agreements
        where agreements.id = ${sql.ref(`${signature}.agreement_id`)})
      then 'pending' else 'unreviewed' end
    from unapproved_signatures where signature_id = ${sql.ref(`${signature}.id`)}), 'approved')`;
}

/** Whether an account has itself done something under an agreement. Being named is not enough. */
export function hasActed(
  accountId: RawBuilder<unknown>,
  agreementId: RawBuilder<unknown>,
): RawBuilder<boolean> {
  return sql`exists (
    select from (
      select account_id, agreement_id from ${pullRequestOpeners} opened
      union all
      select account_id, agreement_id from acknowledgements
      union all
      select account_id, agreement_id
      from ${witnessedSigners} signed join ${people} people on people.id = user_id
      union all
      select account_id, agreement_id
      from company_requests join ${people} people on people.id = user_id
    ) acts
    where acts.account_id = ${accountId} and acts.agreement_id = ${agreementId})`;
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
