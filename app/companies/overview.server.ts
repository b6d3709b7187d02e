import { sql, type RawBuilder } from "kysely";
import { requireRecords } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import type { Context, HasDb } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { approvalOf, corporateSignatures } from "~/signatures/fragments.server";
import type { Approval } from "~/signatures/record";
import { requireCompany, requireReadableList, type ListKey } from "./access.server";
import type { Hold, listStateLabels } from "./labels";
import { shownMatches } from "./lists/contributors.server";
import type { SearchQuery } from "./schemas";
import { getKnownAgreements } from "./sight/sight.server";

export type ListState = keyof typeof listStateLabels;

/** Where a company stands under one agreement. */
export type ListSummary = ListKey & {
  companyName: string;
  state: ListState;
  signatureId: number | null;
  version: string | null;
  signedAt: Date | null;
  approval: Approval | null;
  entries: number;
  waitingDomains: number;
  hasManager: boolean;
};

export type CorporateSignature = {
  id: number;
  version: string;
  name: string | null;
  title: string | null;
  source: "online" | "api" | "manual" | "imported";
  signedAt: Date;
  revokedAt: Date | null;
  revokeReason: string | null;
  state: Exclude<ListState, "unsigned">;
  approval: Approval;
  /** Why it does not count until it is approved. */
  waitsFor: Hold | null;
};

export type ListOverview = ListSummary & {
  agreement: AgreementAddress & { title: string; isDeleted: boolean; isHidden: boolean };
  signatures: CorporateSignature[];
  signatoryRequests: { id: number; email: string; createdAt: Date }[];
};

/** The signatures, with their version and state. */
const signed = sql`(
  select s.*, s.major || '.' || v.minor as version, case
    when revoked_at is not null then 'revoked'
    when s.major < (select max(major) from agreement_versions
      where agreement_id = s.agreement_id and kind = 'corporate') then 'outdated'
    when approval = 'pending' then 'approval_pending'
    else 'in_force' end as state, approval
  from ${corporateSignatures} s join agreement_versions v on v.id = s.version_id,
    lateral (select ${approvalOf("s")} as approval) said)`;

const summaries = sql`(
  select l.company_id, l.agreement_id, companies.name as company_name,
    coalesce(latest.state, 'unsigned') as state, latest.id as signature_id, version, signed_at,
    approval, entries, waiting_domains,
    exists (select from list_managers m
      where m.company_id = l.company_id and m.agreement_id = l.agreement_id) as has_manager
  from approved_lists l join companies on companies.id = l.company_id
  left join lateral (
    select * from ${signed} s where s.company_id = l.company_id and s.agreement_id = l.agreement_id
    order by major desc, revoked_at is not null, id desc limit 1
  ) latest on true
  cross join lateral (
    select count(*)::int as entries,
      count(*) filter (where type = 'domain' and effective_at is null)::int as waiting_domains
    from approved_rules r
    where r.company_id = l.company_id and r.agreement_id = l.agreement_id and removed_at is null
  ) counted)`;

/** The companies with a signature or a domain that waits for a maintainer. */
function waitingCompanies(agreementId: number): RawBuilder<unknown> {
  return sql`(
    select company_id from approved_rules where agreement_id = ${agreementId}
      and type = 'domain' and effective_at is null and removed_at is null
    union
    select s.company_id from unapproved_signatures u join ${signed} s on s.id = u.signature_id
    where s.agreement_id = ${agreementId} and state = 'approval_pending')`;
}

/** Every admin page shows it. It checks nobody's rights. */
export async function countWaitingCompanies({ db }: HasDb, agreementId: number): Promise<number> {
  const counted = await sql<{ count: number }>`
    select count(*)::int from ${waitingCompanies(agreementId)} waiting`.execute(db);
  return counted.rows[0]?.count ?? 0;
}

/** It checks nobody's rights. */
export async function fetchSummaries(
  { db }: HasDb,
  where: RawBuilder<unknown>,
): Promise<ListSummary[]> {
  const query = sql<ListSummary>`select * from ${summaries} summary where ${where}
    order by company_id desc, agreement_id desc`;
  return (await query.execute(db)).rows;
}

/** Each under the name by which the caller may know it. */
export async function getAgreementTitles(
  context: Context,
  items: { agreementId: number | null }[],
): Promise<Map<number | null, string>> {
  const known = await getKnownAgreements(context, items);
  return new Map([...known].map(([id, { title }]) => [id, title]));
}

/** For a manager: the agreements of the company that they manage. */
export async function listCompanyAgreements(
  context: Context,
  companyId: number,
): Promise<(ListSummary & { agreementTitle: string })[]> {
  const { agreementIds } = await requireCompany(context, companyId);
  const lists = await fetchSummaries(
    context,
    sql`company_id = ${companyId} and agreement_id = any(${agreementIds}::bigint[])`,
  );
  const titles = await getAgreementTitles(context, lists);
  return lists.map((list) => ({ ...list, agreementTitle: titles.get(list.agreementId) ?? "" }));
}

/** For maintainers. `q` is part of a company's name, or the login of someone whom it lists. */
export async function listAgreementCompanies(
  context: Context,
  address: AgreementAddress,
  { q, waiting, ...request }: SearchQuery & { waiting?: boolean },
): Promise<Page<ListSummary>> {
  const { agreement } = await requireRecords(context, address);
  let query = context.db
    .selectFrom("companies")
    .innerJoin("approvedLists", "approvedLists.companyId", "companies.id")
    .select("companies.id")
    .where("agreementId", "=", agreement.id);
  if (q) {
    const holders = sql`array(select id from accounts where lower(login) = lower(ltrim(${q}, '@')))`;
    query = query.where(sql<boolean>`(strpos(lower(name), lower(${q})) > 0 or companies.id in (
      select company_id from ${shownMatches} shown
      where agreement_id = ${agreement.id} and account_id = any(${holders})
      union all
      select company_id from approved_rules
      where agreement_id = ${agreement.id} and github_id = any(${holders})
        and type = 'user' and removed_at is null))`);
  }
  if (waiting) {
    query = query.where(sql<boolean>`companies.id in ${waitingCompanies(agreement.id)}`);
  }
  const page = await fetchPage(query, "companies.id", request);
  const ids = page.items.map(({ id }) => id);
  const where = sql`agreement_id = ${agreement.id} and company_id = any(${ids}::bigint[])`;
  return { ...page, items: await fetchSummaries(context, where) };
}

/** For the list's managers and the agreement's maintainers. */
export async function getListOverview(context: Context, key: ListKey): Promise<ListOverview> {
  const {
    owner,
    repo,
    title,
    deletedAt,
    isHidden = false,
  } = (await requireReadableList(context, key)).agreement;
  const here = sql`company_id = ${key.companyId} and agreement_id = ${key.agreementId}`;
  const [[summary], signatures, signatoryRequests] = await Promise.all([
    fetchSummaries(context, here),
    sql<CorporateSignature>`
      select id, version, name, title, source, signed_at, revoked_at, revoke_reason, state,
        approval, (select waits_for from unapproved_signatures
          where signature_id = s.id and approval = 'pending')
      from ${signed} s where ${here} order by id desc`.execute(context.db),
    context.db
      .selectFrom("signatoryRequests")
      .select(["id", "email", "createdAt"])
      .where((row) => row.and({ ...key, state: "open" }))
      .orderBy("id")
      .execute(),
  ]);
  return {
    ...(summary as ListSummary),
    agreement: { owner, repo, title, isDeleted: deletedAt !== null, isHidden },
    signatures: signatures.rows,
    signatoryRequests,
  };
}
