import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireRecords } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { sectionEntries } from "~/agreements/settings";
import { sectionValues, SettingsFields } from "~/agreements/settings-fields";
import { updateSettings } from "~/agreements/settings.server";
import { getCurrentMajors } from "~/agreements/versions.server";
import { paperSignatureForm } from "~/companies/forms";
import { listAgreementCompanies } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { signedColumn } from "~/companies/pages/columns";
import { PaperForm } from "~/companies/pages/paper-form";
import { adminPath, corporatePath } from "~/companies/paths";
import { searchQuerySchema } from "~/companies/schemas";
import { recordPaperSignature } from "~/companies/signing/maintainer.server";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Account } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { plural } from "~/ui/format";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { Section } from "~/ui/section";
import { EmptyState, Pagination, Table } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const query = v.object({ ...searchQuerySchema.entries, show: v.optional(v.literal("waiting")) });

const companySettings = v.object(sectionEntries("companies"));

const filters = [
  { value: "", label: "All" },
  { value: "waiting", label: "Waiting for a maintainer" },
];

export const meta: MetaFunction = (args) => adminTitle(args, "Companies");

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const { show, ...search } = readQuery(request, query);
  const { agreement, canManage } = await requireRecords(context, address);
  const [companies, waiting, majors] = await Promise.all([
    listAgreementCompanies(context, address, { ...search, waiting: show === "waiting" }),
    listAgreementCompanies(context, address, { waiting: true, limit: 1 }),
    getCurrentMajors(context, agreement.id),
  ]);
  return {
    title: agreement.title,
    companies,
    hasWaiting: !show && waiting.items.length > 0,
    isFiltered: Boolean(show ?? search.q),
    canManage: canManage && !agreement.deletedAt,
    hasCorporateText: majors.corporate !== undefined,
    hasIndividualText: majors.individual !== undefined,
    settings: sectionValues("companies", agreement),
  };
});

export const action = byIntent({
  settings: submit(companySettings, async (input, { context, params }) =>
    redirectWithNotice(
      adminPath(await updateSettings(context, addressOf(params), input)),
      "The rules for companies are saved.",
    ),
  ),
  paper: submit(paperSignatureForm, async (input, { context, params }) => {
    const { companyId } = await recordPaperSignature(context, addressOf(params), input);
    return redirectWithNotice(
      adminPath(addressOf(params), companyId ?? undefined),
      "The signature is recorded.",
    );
  }),
});

export default function AgreementCompanies(): ReactElement {
  const {
    companies,
    hasWaiting,
    isFiltered,
    canManage,
    hasCorporateText,
    hasIndividualText,
    settings,
  } = useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  return (
    <Page>
      <PageHeader
        title="Companies"
        lead="A company signs once, and its own managers decide whom that covers."
      />
      {hasWaiting && (
        <Notice tone="warning" title="A signature or a domain is waiting for a maintainer">
          <p>
            It covers nobody until then. <Link to="?show=waiting">Show what is waiting</Link>.
          </p>
        </Notice>
      )}
      {(isFiltered || companies.items.length > 0) && (
        <SearchForm label="Company, or a contributor's login">
          <FilterSelect name="show" label="Show" options={filters} />
        </SearchForm>
      )}
      <Table
        caption="Companies"
        rows={companies.items}
        rowKey={({ companyId }) => companyId}
        empty={
          hasCorporateText ? (
            <EmptyState
              icon="company"
              title={isFiltered ? "No company matches" : "No company has signed yet"}
            >
              {isFiltered ? (
                "Try part of a name, or a whole login."
              ) : (
                <>
                  Companies start on{" "}
                  <Link to={corporatePath(address)}>the corporate signing page</Link>.
                </>
              )}
            </EmptyState>
          ) : (
            <EmptyState
              icon="company"
              title="Companies cannot sign yet"
              action={
                canManage && (
                  <ButtonLink
                    to={`${agreementPath(address)}/admin/text?kind=corporate`}
                    variant="primary"
                  >
                    Publish a corporate text
                  </ButtonLink>
                )
              }
            >
              This agreement has no corporate text.
            </EmptyState>
          )
        }
        columns={[
          {
            header: "Company",
            cell: ({ companyId, companyName, hasManager }) => (
              <Account
                name={companyName}
                to={adminPath(address, companyId)}
                detail={!hasManager && "No manager"}
              />
            ),
          },
          {
            header: "Status",
            cell: ({ state, approval }) => <ListStateBadge state={state} approval={approval} />,
          },
          signedColumn,
          {
            header: "List",
            cell: ({ entries, waitingDomains }) => (
              <>
                {plural(entries, "entry", "entries")}{" "}
                {waitingDomains > 0 && (
                  <Badge tone="warning">{plural(waitingDomains, "domain")} to approve</Badge>
                )}
              </>
            ),
          },
        ]}
      />
      <Pagination previous={companies.previous} next={companies.next} />
      {canManage && hasCorporateText && <PaperForm />}
      {canManage && hasCorporateText && (
        <Section title="Rules for companies" lead="Saving checks the open pull requests again.">
          <Form id="settings" intent="settings" defaultValue={settings}>
            <SettingsFields
              section="companies"
              hints={
                hasIndividualText
                  ? {}
                  : {
                      employeesSignIndividually:
                        "Publish an individual text first, or no employee can pass.",
                    }
              }
            />
            <div>
              <SubmitButton>Save the rules</SubmitButton>
            </div>
          </Form>
        </Section>
      )}
    </Page>
  );
}
