import { sql, type Expression, type RawBuilder } from "kysely";
import { oldestAddressProof } from "~/access/users.server";
import { knownMemberLists } from "~/installations/fragments.server";
import type { MemberList } from "~/installations/member-lists.server";
import type { Config } from "~/platform/config";
import type { HasDb } from "~/platform/context";
import { approvalOf, corporateSignatures } from "~/signatures/fragments.server";
import { hasActed } from "./fragments.server";
import type { Listing } from "./listing";

const LISTS_AT_ONCE = 200;

export type AccountListing = Listing & {
  accountId: number;
  companyId: number;
  acknowledgedAt: Date | null;
};

/** Each company with an unrevoked signature whose list matches one of these accounts. */
export function listingsOf(
  config: Config,
  agreementId: number,
  accountIds: Expression<number[]>,
): RawBuilder<AccountListing> {
  return sql`
    select listed.account_id as "accountId", listed.company_id as "companyId",
      companies.name as "companyName", entries, ${approvalOf("signed")} as approval,
      case when signed.major < (select max(major) from agreement_versions
        where agreement_id = ${agreementId} and kind = 'corporate')
        then 'outdated' else 'current' end as signature,
      case when implied then 'implied' when not implied then 'explicit' end as confirmation,
      case when not implied then acknowledged_at end as "acknowledgedAt",
      ${hasActed(sql`listed.account_id`, sql`${agreementId}`)} as "hasActed"
    from (
      select account_id, company_id, json_agg(json_build_object(
        'type', type,
        'isExpired', (verified_at <= ${oldestAddressProof(config)}) is true,
        'predatesVouching', (rule_id <= trusted_through_rule_id) is true)) as entries
      from rule_matches join approved_lists using (company_id, agreement_id)
      where account_id = any(${accountIds}) and agreement_id = ${agreementId}
        and effective_at is not null and removed_at is null
      group by account_id, company_id
    ) listed
    join companies on companies.id = listed.company_id
    join lateral (
      select id, agreement_id, major from ${corporateSignatures} s
      where company_id = listed.company_id and agreement_id = ${agreementId} and revoked_at is null
      order by major desc limit 1
    ) signed on true
    left join acknowledgements own on own.agreement_id = ${agreementId}
      and own.account_id = listed.account_id and own.company_id = listed.company_id
    order by acknowledged_at desc nulls last, listed.company_id`;
}

export function membersOf(organizationId: number): MemberList {
  return { kind: "members", githubId: organizationId, organizationId };
}

/**
 * The organisations on approved lists that an account's agreements use, or that are the account. A
 * deleted agreement counts, since it can be restored. Anyone can list thousands, so they take turns.
 */
export async function listApprovedMemberLists(
  { db }: HasDb,
  accountId: number,
): Promise<MemberList[]> {
  const { rows } = await sql<{ githubId: number }>`
    select listed.github_id from (
      select distinct github_id from approved_rules join agreements on agreements.id = agreement_id
      where type = 'organization' and github_id is not null and removed_at is null
        and ${accountId}::bigint in (account_id, github_id)
    ) listed
    left join ${knownMemberLists} known on known.kind = 'members' and known.github_id = listed.github_id
    order by listed.github_id = ${accountId} desc, synced_at nulls first
    limit ${LISTS_AT_ONCE}`.execute(db);
  return rows.map(({ githubId }) => membersOf(githubId));
}
