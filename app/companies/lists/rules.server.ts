import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { knownMemberLists } from "~/installations/fragments.server";
import type { Context, HasDb, Services } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import {
  keyOf,
  requireManagedList,
  requireReadableList,
  type ApprovedList,
  type ListKey,
} from "../access.server";
import { tellMaintainers } from "../approval-mail.server";
import { auditCompany, changeCompany } from "../change.server";
import { implyConfirmation } from "../requests/acknowledge.server";
import type { NewRules, RuleQuery, RuleType } from "../schemas";
import { refuseProblems, requireEntries, type Entry, type Proof } from "./entries.server";
import { resolveLogin } from "./logins.server";
import { insertRules, recheckList } from "./store.server";

export type Rule = {
  id: number;
  type: RuleType;
  /** For a user or an organisation, the login that it has now. */
  value: string;
  githubId: number | null;
  state: "active" | "awaiting_approval" | "looking_up" | "removed";
  proof: Proof | null;
  /** True for an organisation whose private members the App cannot see. */
  publicOnly: boolean;
  createdAt: Date;
  effectiveAt: Date | null;
  removedAt: Date | null;
  note: string | null;
};

/** More logins than this are looked up in a job, so that no page waits long for GitHub. */
const LOGINS_AT_ONCE = 10;

const ruleColumns = [
  "approvedRules.id",
  "approvedRules.type",
  sql<string>`coalesce(accounts.login, unicode_value, value)`.as("value"),
  "approvedRules.githubId",
  sql<Rule["state"]>`case when removed_at is not null then 'removed'
    when effective_at is not null then 'active'
    when approved_rules.type = 'domain' then 'awaiting_approval' else 'looking_up' end`.as("state"),
  "proof",
  sql<boolean>`approved_rules.type = 'organization' and exists (select from ${knownMemberLists} r
    where kind = 'members' and r.github_id = approved_rules.github_id and public_only)`.as(
    "publicOnly",
  ),
  "createdAt",
  "effectiveAt",
  "removedAt",
  "note",
] as const;

/** It checks nobody's rights. */
export function fetchRules(
  { db }: HasDb,
  key: ListKey,
  { q, show = "current", ids, ...request }: RuleQuery & { ids?: number[] },
): Promise<Page<Rule>> {
  let query = db
    .selectFrom("approvedRules")
    .leftJoin("accounts", "accounts.id", "approvedRules.githubId")
    .select(ruleColumns)
    .where((row) => row.and(key))
    .where("removedAt", show === "removed" ? "is not" : "is", null);
  if (show === "waiting") query = query.where("effectiveAt", "is", null);
  if (ids) query = query.where(sql<boolean>`approved_rules.id = any(${ids}::bigint[])`);
  if (q) {
    query = query.where(
      sql<boolean>`strpos(lower(concat_ws(' ', accounts.login, unicode_value, value)), lower(${q})) > 0`,
    );
  }
  return fetchPage(query, "approvedRules.id", request);
}

export async function listRules(
  context: Context,
  key: ListKey,
  query: RuleQuery,
): Promise<Page<Rule>> {
  await requireReadableList(context, key);
  return fetchRules(context, key, query);
}

/** Anyone can become a manager, and look-ups spend the project's quota: so they are rationed. */
async function resolveFew(context: Context, list: ApprovedList, logins: Entry[]): Promise<Entry[]> {
  if (logins.length > LOGINS_AT_ONCE) {
    const key = list.agreement.accountId;
    await spend(context, { name: "long-login-list", key, points: 4, seconds: 3_600 });
    return logins;
  }
  const key = requireActor(context).userId;
  await spend(context, { name: "short-login-list", key, points: 100, seconds: 3_600 });
  const outcomes = await Promise.all(logins.map((login) => resolveLogin(context, list, login)));
  refuseProblems(
    "values",
    outcomes.flatMap((outcome) => ("problem" in outcome ? outcome.problem : [])),
  );
  return outcomes.flatMap((outcome) => ("problem" in outcome ? [] : outcome));
}

/** All or nothing. Returns the rules that are new; those already listed are left as they are. */
export async function addRules(
  context: Context,
  key: ListKey,
  { type, values }: NewRules,
): Promise<Rule[]> {
  const list = await requireManagedList(context, key);
  const read = requireEntries(type, values, "values");
  const isLogin = type !== "domain" && type !== "email";
  const entries = isLogin ? await resolveFew(context, list, read) : read;
  return changeCompany(context, key.companyId, async (tx) => {
    const ids = await insertRules(tx, list, entries);
    const own = entries.find(({ githubId }) => githubId === context.actor?.accountId);
    if (type === "user" && own?.githubId) await implyConfirmation(tx, list, own.githubId);
    const { items } = await fetchRules(tx, key, { ids, limit: ids.length });
    if (items.some(({ state }) => state === "awaiting_approval"))
      await tellMaintainers(tx, keyOf(list));
    return items.reverse();
  });
}

/** Undefined for one that has been removed. */
export async function getRule(tx: Services, key: ListKey, id: number): Promise<Rule | undefined> {
  const [rule] = (await fetchRules(tx, key, { ids: [id] })).items;
  if (rule || (await fetchRules(tx, key, { ids: [id], show: "removed" })).items[0]) return rule;
  throw new Refusal("not_found", "This list has no such entry. Reload the page.");
}

/** Ends a rule and keeps its record. Removing it twice changes nothing. */
export async function removeRule(context: Context, key: ListKey, id: number): Promise<void> {
  const list = await requireManagedList(context, key);
  await changeCompany(context, key.companyId, async (tx) => {
    const rule = await getRule(tx, key, id);
    if (!rule) return;
    const removedAt = new Date();
    await tx.db.updateTable("approvedRules").set({ removedAt }).where("id", "=", id).execute();
    const before = { type: rule.type, value: rule.value };
    await auditCompany(tx, list, "company.rule-removed", { before });
    await recheckList(tx, key, [id]);
  });
}
