import { sql } from "kysely";
import { listExcludedMemberLists } from "~/agreements/exclusions/match.server";
import { findActiveInstallationId } from "~/installations/accounts.server";
import { forgetMemberList } from "~/installations/member-lists.server";
import type { Context, HasDb, Services } from "~/platform/context";
import { enqueue, enqueueEach, priorities, type Priority } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { keyOf, type ApprovedList, type ListKey } from "../access.server";
import { auditCompany } from "../change.server";
import { membersOf } from "../listings.server";
import { listHeldAddresses } from "../representatives.server";
import { revocationsInForce } from "../revocations.server";
import { overlaps, provesDomain } from "./domains.server";
import type { Entry, Proof } from "./entries.server";

/**
 * Tells which domains only a maintainer can put on a list: those that overlap one that was refused,
 * or one that another company had when it was revoked.
 */
export async function loadBarredDomains(
  { db }: HasDb,
  { companyId, agreementId }: ListKey,
): Promise<(domain: string) => boolean> {
  const isOwn = sql`company_id = ${companyId}`;
  const { rows } = await sql<{ value: string }>`
    select value from approved_rules
    where agreement_id = ${agreementId}
      and (refused_for = 'agreement' or refused_for = 'company' and ${isOwn})
    union
    select value from approved_rules
    join ${revocationsInForce(agreementId)} revoked using (company_id, agreement_id)
    where type = 'domain' and effective_at is not null and not (${isOwn})
      and (removed_at is null or removed_at > revoked_at)`.execute(db);
  return (domain) => rows.some(({ value }) => overlaps(domain, value));
}

/* The writes that every way onto a list shares. Callers check rights and hold the company. */

type Tx = Services | Context;

export const LIST_LIMIT = 20_000;
const ROWS_PER_INSERT = 2_000;

/** Re-checks the pull requests of those whom the list, or some of its rules, match or matched. */
export function recheckList(tx: Services, key: ListKey, ruleIds?: number[]): Promise<void> {
  return enqueue(tx, "recheck-company", { ...key, ruleIds }, { priority: priorities.interactive });
}

/** It runs after the change has committed, so someone who signs in meanwhile is not missed. */
export async function recheckMatches(
  services: Services,
  { companyId, agreementId, ruleIds }: ListKey & { ruleIds?: number[] },
  priority: Priority,
): Promise<void> {
  const { rows } = await sql<{ accountId: number }>`
    select distinct account_id from rule_matches
    where company_id = ${companyId} and agreement_id = ${agreementId}
      and ${ruleIds ? sql`rule_id = any(${ruleIds}::bigint[])` : sql`removed_at is null`}
  `.execute(services.db);
  const accountIds = rows.map(({ accountId }) => accountId);
  await recheckPeople(services, { agreementId, accountIds, priority });
}

/** A member list is kept current only while a rule uses it, so it may name people who have left. */
async function forgetUnusedMembers(
  tx: Services,
  organizationId: number,
  newRuleIds: number[],
): Promise<void> {
  const other = await tx.db
    .selectFrom("approvedRules")
    .select("id")
    .where((row) => row.and({ type: "organization", githubId: organizationId }))
    .where("removedAt", "is", null)
    .where(sql<boolean>`id <> all(${newRuleIds}::bigint[])`)
    .limit(1)
    .executeTakeFirst();
  if (other) return;
  const excluded = await listExcludedMemberLists(tx, organizationId);
  if (excluded.some(({ kind }) => kind === "members")) return;
  await forgetMemberList(tx, membersOf(organizationId));
}

/** Starts what newly effective rules need: their organisations' members, and a re-check. */
export async function applyRules(
  tx: Services,
  list: ApprovedList,
  rules: { id: number; type: string; githubId: number | null }[],
): Promise<void> {
  if (rules.length === 0) return;
  const ruleIds = rules.map(({ id }) => id);
  await recheckList(tx, keyOf(list), ruleIds);
  const installationId = await findActiveInstallationId(tx, list.agreement.accountId);
  if (installationId === null) return;
  const payloads = rules.flatMap(({ type, githubId }) =>
    type === "organization" && githubId ? [{ roster: membersOf(githubId), installationId }] : [],
  );
  for (const { roster } of payloads) await forgetUnusedMembers(tx, roster.githubId, ruleIds);
  await enqueueEach(tx, "sync-roster", payloads);
}

/** Puts into effect the waiting domains at which a signatory or a manager holds an address. */
export async function proveDomains(tx: Tx, list: ApprovedList): Promise<void> {
  const key = keyOf(list);
  const waiting = await tx.db
    .selectFrom("approvedRules")
    .select(["id", "type", "value", "githubId"])
    .where((row) => row.and({ ...key, type: "domain", effectiveAt: null, removedAt: null }))
    .execute();
  if (waiting.length === 0) return;

  const isBarred = await loadBarredDomains(tx, key);
  const held = await listHeldAddresses(tx, key);
  const proofOf = (value: string): Proof | undefined =>
    (["address", "appointee"] as const).find((proof) =>
      held[proof].some((address) => provesDomain(address, value)),
    );
  const proven = waiting.filter(({ value }) => proofOf(value) && !isBarred(value));
  if (proven.length === 0) return;

  for (const proof of ["address", "appointee"] as const) {
    const ids = proven.filter(({ value }) => proofOf(value) === proof).map(({ id }) => id);
    await tx.db
      .updateTable("approvedRules")
      .set({ proof, effectiveAt: new Date() })
      .where(sql<boolean>`id = any(${ids}::bigint[])`)
      .execute();
  }
  const values = proven.map(({ value }) => value);
  await auditCompany(tx, list, "company.domain-proven", { after: { values } });
  await applyRules(tx, list, proven);
}

function isEffective({ type, proof, githubId }: Entry): boolean {
  return type === "email" || (type === "domain" ? proof : githubId) !== undefined;
}

/** Adds the entries that the list lacks, and returns the ids of those. */
export async function insertRules(tx: Tx, list: ApprovedList, entries: Entry[]): Promise<number[]> {
  const key = keyOf(list);
  const added = [];
  for (let start = 0; start < entries.length; start += ROWS_PER_INSERT) {
    const rows = entries
      .slice(start, start + ROWS_PER_INSERT)
      .map((entry) => ({ ...key, ...entry, effectiveAt: isEffective(entry) ? new Date() : null }));
    const inserted = await tx.db
      .insertInto("approvedRules")
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .returning(["id", "type", "value", "githubId", "effectiveAt"])
      .execute();
    added.push(...inserted);
  }
  if (added.length > 0) {
    const { size } = await tx.db
      .selectFrom("approvedRules")
      .select(sql<number>`count(*)::int`.as("size"))
      .where((row) => row.and(key))
      .where("removedAt", "is", null)
      .executeTakeFirstOrThrow();
    if (size > LIST_LIMIT) {
      throw new Refusal(
        "conflict",
        `A list holds at most ${LIST_LIMIT.toLocaleString("en")} entries. Use a domain or an organisation instead.`,
      );
    }
    const values = added.map(({ value }) => value);
    await auditCompany(tx, list, "company.rules-added", { after: { values } });
    const effective = added.filter(({ effectiveAt }) => effectiveAt);
    await applyRules(tx, list, effective);
    if (added.some(({ type, effectiveAt }) => type !== "domain" && !effectiveAt)) {
      await enqueue(tx, "resolve-company-logins", key, { priority: priorities.bulk });
    }
  }
  await proveDomains(tx, list);
  return added.map(({ id }) => id);
}
