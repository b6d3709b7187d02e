import { sql } from "kysely";
import type { HasDb } from "~/platform/context";

type ExportedList = Record<(typeof parts)[keyof typeof parts] | "accountIds", string[]>;

const parts = {
  domain: "domains",
  email: "emails",
  user: "logins",
  organization: "organizations",
  shut_out: "shutOut",
} as const;

export function emptyList(): ExportedList {
  return { domains: [], emails: [], logins: [], organizations: [], shutOut: [], accountIds: [] };
}

/** Each company's rules under today's logins. A domain that nobody has approved yet is left out. */
export async function getApprovedLists(
  { db }: HasDb,
  agreementId: number,
  companyIds: number[],
): Promise<Map<number, ExportedList>> {
  const lists = new Map<number, ExportedList>();
  if (companyIds.length === 0) return lists;
  const rules = await db
    .selectFrom("approvedRules as rules")
    .leftJoin("accounts", "accounts.id", "rules.githubId")
    .select(["rules.companyId", "rules.type", "rules.value", "rules.githubId", "accounts.login"])
    .where("agreementId", "=", agreementId)
    .where(sql<boolean>`company_id = any(${companyIds}::bigint[])`)
    .where("removedAt", "is", null)
    .where((rule) => rule("effectiveAt", "is not", null).or("rules.type", "!=", "domain"))
    .orderBy("rules.id")
    .execute();
  for (const { companyId, type, value, githubId, login } of rules) {
    const list = lists.get(companyId) ?? emptyList();
    list[parts[type]].push(login ?? value);
    if (githubId && type !== "organization") list.accountIds.push(`${login ?? value}=${githubId}`);
    lists.set(companyId, list);
  }
  return lists;
}
