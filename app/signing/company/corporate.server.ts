import { sql } from "kysely";
import * as v from "valibot";
import { listProvenAddresses } from "~/access/users.server";
import { versionLabel, type Agreement, type AgreementAddress } from "~/agreements/agreement";
import type { Field } from "~/agreements/fields/schemas";
import { listFields } from "~/agreements/fields/store.server";
import { getCurrentMajors } from "~/agreements/versions.server";
import { decideAccount, listEmployments, type Employment } from "~/checks/coverage.server";
import type { PullRequestStatus } from "~/checks/pull-request-status";
import { getPullRequestStatus } from "~/checks/pull-request-status.server";
import { noSuchCompany, type Company } from "~/companies/access.server";
import { provesDomain } from "~/companies/lists/domains.server";
import { fetchSummaries, type ListState } from "~/companies/overview.server";
import type { RequestKind } from "~/companies/schemas";
import { searchCompanies, type FoundCompany } from "~/companies/search.server";
import {
  listOwnCompanies,
  readCorporateAgreement,
  requireCorporateAgreement,
  requireCorporateText,
} from "~/companies/signing/access.server";
import { mandateOfManager } from "~/companies/signing/mandate.server";
import type { Context } from "~/platform/context";
import { nullIfRefused } from "~/platform/refusal";
import { line, recordId } from "~/platform/schemas";
import { renderMarkdown } from "~/ui/markdown.server";

/* What the pages of an agreement's corporate path show. */

export const corporateQuery = v.object({
  pull: v.fallback(v.optional(recordId), undefined),
  company: v.optional(recordId),
  name: v.optional(line("a name")),
  q: v.optional(line("a search")),
});

type CorporateQuery = v.InferOutput<typeof corporateQuery>;

export type CorporateText = {
  version: string;
  sha256: string;
  changelog: string | null;
  html: string;
  fields: Field[];
  needsApproval: boolean;
};

export type Involvement = {
  employments: Employment[];
  needsOwnSignature: boolean;
  own: (Company & {
    state: ListState;
    hasList: boolean;
    waitingDomains: number;
    askedEmails: string[];
    maySign: boolean;
  })[];
  requests: { id: number; kind: RequestKind; state: string; companyName: string }[];
  found: FoundCompany[];
};

export async function loadCorporateText(
  context: Context,
  agreement: Agreement,
): Promise<CorporateText> {
  const version = await requireCorporateText(context, agreement);
  const fields = await listFields(context, agreement.id, "corporate");
  return {
    version: versionLabel(version),
    sha256: version.sha256,
    changelog: version.changelog,
    html: renderMarkdown(version.text),
    fields: fields.filter(({ enabled }) => enabled),
    needsApproval: agreement.companiesNeedApproval,
  };
}

async function loadInvolvement(
  context: Context,
  agreement: Agreement,
  search: string | undefined,
): Promise<Involvement | null> {
  const { actor, db } = context;
  if (!actor) return null;
  const { accountId, userId } = actor;
  const companies = await listOwnCompanies(context, agreement);
  const ownHere = sql<boolean>`agreement_id = ${agreement.id}
    and company_id = any(${companies.map(({ id }) => id)}::bigint[])`;
  const [listed, summaries, asked, requests, found] = await Promise.all([
    listEmployments(context, agreement, accountId === null ? [] : [accountId]),
    fetchSummaries(context, ownHere),
    db
      .selectFrom("signatoryRequests")
      .select(["companyId", "email"])
      .where(ownHere)
      .where("state", "=", "open")
      .execute(),
    db
      .selectFrom("companyRequests")
      .innerJoin("companies", "companies.id", "companyRequests.companyId")
      .select(["companyRequests.id", "kind", "state", "companies.name as companyName"])
      .where((row) => row.and({ userId, agreementId: agreement.id }))
      .orderBy("companyRequests.id", "desc")
      .limit(5)
      .execute(),
    searchCompanies(context, agreement, search),
  ]);
  const verdict = accountId === null ? null : await decideAccount(context, agreement, accountId);
  const mandates = await Promise.all(
    companies.map(({ id }) =>
      mandateOfManager(context, { companyId: id, agreementId: agreement.id }, actor),
    ),
  );
  const own = companies.map((company, index) => {
    const summary = summaries.find(({ companyId }) => companyId === company.id);
    const askedEmails = asked
      .filter(({ companyId }) => companyId === company.id)
      .map(({ email }) => email);
    return {
      ...company,
      state: summary?.state ?? "unsigned",
      hasList: !!summary,
      waitingDomains: summary?.waitingDomains ?? 0,
      askedEmails,
      maySign: mandates[index] !== null,
    };
  });
  const employments = listed.filter(({ state }) => state !== "shut_out");
  const shownAbove = [...own.map(({ id }) => id), ...employments.map(({ companyId }) => companyId)];
  return {
    employments,
    needsOwnSignature: verdict?.reason === "individual_signature_needed",
    own,
    requests,
    found: search ? found : found.filter(({ id }) => !shownAbove.includes(id)),
  };
}

export async function loadCorporateStart(
  context: Context,
  address: AgreementAddress,
  { pull, q }: CorporateQuery,
): Promise<{
  agreementId: number;
  hasIndividualText: boolean;
  title: string;
  text: CorporateText;
  status: PullRequestStatus | null;
  involvement: Involvement | null;
}> {
  const agreement = await readCorporateAgreement(context, address);
  const [text, involvement, status] = await Promise.all([
    loadCorporateText(context, agreement),
    loadInvolvement(context, agreement, q),
    pull ? getPullRequestStatus(context, address, pull).catch(nullIfRefused) : null,
  ]);
  const hasIndividualText =
    (await getCurrentMajors(context, agreement.id)).individual !== undefined;
  return {
    hasIndividualText,
    agreementId: agreement.id,
    title: agreement.title,
    text,
    status,
    involvement,
  };
}

/** For signing, or asking someone to, in the name of the caller's own company or a new one. */
export async function loadCompanyChoice(
  context: Context,
  address: AgreementAddress,
  query: CorporateQuery,
): Promise<{
  agreement: Agreement;
  company: { id?: number; name: string };
  /** The domains of the caller's verified addresses that could go on a list. */
  heldDomains: string[];
}> {
  const agreement = await requireCorporateAgreement(context, address);
  await requireCorporateText(context, agreement);
  const own = (await listOwnCompanies(context, agreement)).find(({ id }) => id === query.company);
  if (query.company && !own) throw noSuchCompany();
  const addresses = await listProvenAddresses(context, context.actor ? [context.actor.userId] : []);
  const held = addresses.flatMap((email) => {
    const domain = email.slice(email.lastIndexOf("@") + 1);
    return provesDomain(email, domain) ? domain : [];
  });
  return { agreement, company: own ?? { name: query.name ?? "" }, heldDomains: [...new Set(held)] };
}
