import { sql, type Expression, type RawBuilder } from "kysely";
import { knownMemberLists, memberListEntries } from "~/installations/fragments.server";
import type { MemberList } from "~/installations/member-lists.server";
import type { HasDb } from "~/platform/context";
import type { Agreement } from "../agreement";

export type ExclusionMatch =
  { type: "user" | "team" | "members"; accountId: number } | { type: "pattern"; value: string };

/** The agreement's patterns, and which of these accounts its other exclusions name. */
export function exclusionsOf(
  agreement: Agreement,
  accountIds: Expression<number[]>,
): RawBuilder<ExclusionMatch> {
  return sql`
    select type, github_id as "accountId", value from exclusions
    where agreement_id = ${agreement.id}
      and (type = 'pattern' or type = 'user' and github_id = any(${accountIds}))
    union all
    select type, member.account_id, value from exclusions
    join ${knownMemberLists} lists on lists.kind = type and lists.github_id = exclusions.github_id
    join ${memberListEntries} member on member.kind = type and member.github_id = exclusions.github_id
    where agreement_id = ${agreement.id} and member.account_id = any(${accountIds})
      -- After a transfer, the former owner's teams no longer speak for the agreement.
      and lists.organization_id = ${agreement.accountId}`;
}

/** The teams and the member list that an organisation's agreements exclude. */
export async function listExcludedMemberLists(
  { db }: HasDb,
  organizationId: number,
): Promise<MemberList[]> {
  const lists = await sql<MemberList>`
    select distinct kind, lists.github_id, organization_id from ${knownMemberLists} lists
    join exclusions on type = kind and exclusions.github_id = lists.github_id
    where organization_id = ${organizationId}`.execute(db);
  return lists.rows;
}
