import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { listCompanyAgreements } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { copyColumn, signedColumn } from "~/companies/pages/columns";
import { listPath } from "~/companies/paths";
import { page, readId } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { plural } from "~/ui/format";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { EmptyState, Table } from "~/ui/table";

export const meta: MetaFunction = (args) => pageTitle(args, "The company's agreements");

export const loader = page(async ({ context, params }) => ({
  lists: await listCompanyAgreements(context, readId(params.companyId)),
}));

export default function CompanyAgreements(): ReactElement {
  const { lists } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Agreements"
        lead="Each agreement has its own list of the people whom it covers."
      />
      <Table
        caption="Agreements"
        rows={lists}
        rowKey={({ agreementId }) => agreementId}
        empty={
          <EmptyState title="No agreement to manage">
            Open a project's signing page and choose to contribute for a company.
          </EmptyState>
        }
        columns={[
          {
            header: "Agreement",
            cell: (list) => <Link to={listPath(list)}>{list.agreementTitle}</Link>,
          },
          { header: "Status", cell: ({ state }) => <ListStateBadge state={state} /> },
          signedColumn,
          {
            header: "List",
            cell: ({ entries, waitingDomains }) => (
              <>
                {plural(entries, "entry", "entries")}
                {waitingDomains > 0 && <Muted>{waitingDomains} awaiting a maintainer</Muted>}
              </>
            ),
          },
          copyColumn,
        ]}
      />
    </Page>
  );
}
