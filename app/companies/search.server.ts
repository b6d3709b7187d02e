import { sql, type RawBuilder } from "kysely";
import { requireActor } from "~/access/actor";
import type { Agreement } from "~/agreements/agreement";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { corporateSignatures } from "~/signatures/fragments.server";

export type FoundCompany = {
  id: number;
  name: string;
  /** Where its signatory or a manager held a verified address. It tells namesakes apart. */
  provenDomains: string[];
  /** Whether it has a signature in force on some version of this agreement. */
  hasSigned: boolean;
};

const RESULTS = 20;

const provenRules = sql`approved_rules r
  where r.company_id = companies.id and proof = 'address' and removed_at is null`;

/**
 * Only a company that has signed can be found; on paper or in an import, that is one agreement's
 * own record. Those with proof come first.
 */
async function find(
  context: Context,
  agreement: Agreement,
  condition: RawBuilder<unknown>,
): Promise<FoundCompany[]> {
  requireActor(context);
  const { rows } = await sql<FoundCompany>`
    select * from (
      select id, name,
        array(select distinct ltrim(value, '*.') from ${provenRules} order by 1 limit 3)
          as proven_domains,
        exists (select from ${corporateSignatures} s where company_id = companies.id
          and agreement_id = ${agreement.id} and revoked_at is null) as has_signed
      from companies
      where (${condition}) and exists (select from ${corporateSignatures} s
        where company_id = companies.id
          and (source in ('online', 'api') or agreement_id = ${agreement.id}))
    ) found
    order by proven_domains = '{}', has_signed desc, length(name), id limit ${RESULTS}
  `.execute(context.db);
  return rows;
}

/** By part of a name, or by a proven domain. Without a search: by the caller's own addresses. */
export function searchCompanies(
  context: Context,
  agreement: Agreement,
  search: string | undefined,
): Promise<FoundCompany[]> {
  const condition = search
    ? sql`strpos(lower(name), lower(${search})) > 0 or exists (select from ${provenRules}
        and value = any(domain_rules_for('@' || lower(${search}))))`
    : sql`id in (select company_id from rule_matches m
        where account_id = ${requireActor(context).accountId}::bigint and type = 'domain'
          and exists (select from approved_rules
            where id = m.rule_id and proof = 'address' and removed_at is null))`;
  return find(context, agreement, condition);
}

export async function getFindableCompany(
  context: Context,
  agreement: Agreement,
  id: number,
): Promise<FoundCompany> {
  const [company] = await find(context, agreement, sql`id = ${id}`);
  if (company) return company;
  throw new Refusal("not_found", "There is no such company. Search for it again.");
}
