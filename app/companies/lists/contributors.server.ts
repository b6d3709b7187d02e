import { sql, type RawBuilder } from "kysely";
import { loadCoverage } from "~/checks/coverage.server";
import { asOpener, decide, type CompanyState } from "~/checks/verdict";
import type { Context, Services } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { eachPage, fetchPage } from "~/platform/paging.server";
import { Refusal } from "~/platform/refusal";
import { streamCsv } from "~/platform/spreadsheet";
import {
  keyOf,
  requireListInSight,
  requireManagedList,
  type ApprovedList,
  type ListKey,
} from "../access.server";
import { changeCompany } from "../change.server";
import { hasActed } from "../fragments.server";
import { coverageLabels } from "../labels";
import type { SearchQuery } from "../schemas";
import { listEmployments } from "../standing.server";
import { insertRules } from "./store.server";

export type Contributor = {
  /** GitHub's id for the account. */
  id: number;
  login: string;
  avatarUrl: string | null;
  state: CompanyState | "individual_signature_needed" | "unsigned";
  matchedBy: string[];
  listedSince: Date;
  acknowledgedAt: Date | null;
};

/**
 * The matches in force that may be shown. Anyone can list any address, domain or organisation, so
 * a list must not be a way to learn which accounts are behind one.
 */
export const shownMatches: RawBuilder<unknown> = sql`(
  select * from rule_matches m
  where effective_at is not null and removed_at is null and type <> 'shut_out'
    and ${hasActed(sql`m.account_id`, sql`m.agreement_id`)})`;

async function lackIndividualSignature(
  services: Services,
  { agreement }: ApprovedList,
  ids: number[],
): Promise<(number | null)[]> {
  if (!agreement.employeesSignIndividually) return [];
  const openers = ids.map(asOpener);
  return decide(openers, await loadCoverage(services, agreement, openers))
    .filter(({ covered }) => !covered)
    .map(({ accountId }) => accountId);
}

async function fetchContributors(
  services: Services,
  list: ApprovedList,
  { q, ...request }: SearchQuery,
): Promise<Page<Contributor>> {
  const { companyId, agreementId } = keyOf(list);
  const matched = sql<{ accountId: number; matchedBy: string[]; listedSince: Date }>`(
    select account_id, array_agg(distinct value) as matched_by, min(effective_at) as listed_since
    from ${shownMatches} shown where company_id = ${companyId} and agreement_id = ${agreementId}
    group by account_id)`.as("matched");
  let query = services.db
    .selectFrom("accounts")
    .innerJoin(matched, (join) => join.onRef("matched.accountId", "=", "accounts.id"))
    .select(["accounts.id", "login", "avatarUrl", "matchedBy", "listedSince"]);
  if (q) query = query.where(sql<boolean>`strpos(lower(login), lower(${q})) > 0`);
  const page = await fetchPage(query, "accounts.id", request);

  const ids = page.items.map(({ id }) => id);
  const employments = await listEmployments(services, list.agreement, ids);
  const here = employments.filter((employment) => employment.companyId === companyId);
  const byAccount = new Map(here.map((employment) => [employment.accountId, employment]));
  const unsigned = new Set(await lackIndividualSignature(services, list, ids));
  const items = page.items.map((account): Contributor => {
    const { state = "unsigned" as const, acknowledgedAt = null } = byAccount.get(account.id) ?? {};
    const needsOwn = state === "covered" && unsigned.has(account.id);
    return { ...account, acknowledgedAt, state: needsOwn ? "individual_signature_needed" : state };
  });
  return { ...page, items };
}

/** The known accounts that a list matches, and whether the company covers each. */
export async function listContributors(
  context: Context,
  key: ListKey,
  query: SearchQuery,
): Promise<Page<Contributor>> {
  return fetchContributors(context, await requireListInSight(context, key), query);
}

/** By the account's id: the login on the page may have passed to someone else since. */
export async function shutOutContributor(
  context: Context,
  key: ListKey,
  accountId: number,
): Promise<void> {
  const list = await requireManagedList(context, key);
  await changeCompany(context, key.companyId, async (tx) => {
    const { rows } = await sql<{ login: string }>`
      select login from accounts where id = ${accountId} and exists (select from ${shownMatches} shown
        where company_id = ${key.companyId} and agreement_id = ${key.agreementId}
          and account_id = ${accountId})`.execute(tx.db);
    if (!rows[0])
      throw new Refusal("not_found", "This list has no such contributor. Reload the page.");
    await insertRules(tx, list, [{ type: "shut_out", value: rows[0].login, githubId: accountId }]);
  });
}

export async function exportContributors(
  context: Context,
  key: ListKey,
): Promise<ReadableStream<Uint8Array>> {
  const list = await requireListInSight(context, key);

  return streamCsv<Contributor>(
    [
      { header: "Company", value: () => list.company.name },
      { header: "Agreement", value: () => list.agreement.title },
      { header: "GitHub login", value: ({ login }) => login },
      { header: "GitHub id", value: ({ id }) => id },
      { header: "Status", value: ({ state }) => coverageLabels[state] },
      { header: "Matched by", value: ({ matchedBy }) => matchedBy.join(" ") },
      { header: "Listed since", value: ({ listedSince }) => listedSince },
      { header: "Acknowledged", value: ({ acknowledgedAt }) => acknowledgedAt },
    ],
    eachPage((after) => fetchContributors(context, list, { after, limit: 2_000 })),
  );
}
