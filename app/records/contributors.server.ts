import { sql } from "kysely";
import { listEmployments, loadCoverage } from "~/checks/coverage.server";
import { asOpener, decide, type CompanyState } from "~/checks/verdict";
import {
  keyOf,
  requireListInSight,
  type ApprovedList,
  type ListKey,
} from "~/companies/access.server";
import { coverageLabels } from "~/companies/labels";
import { shownMatches } from "~/companies/lists/contributors.server";
import type { SearchQuery } from "~/companies/schemas";
import type { Context, Services } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { eachPage, fetchPage } from "~/platform/paging.server";
import { streamCsv } from "~/platform/spreadsheet";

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
