import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { historyLabels } from "~/companies/history";
import { listHistory } from "~/companies/history.server";
import { pageEntries } from "~/platform/paging";
import { page, readId, readQuery } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Time } from "~/ui/time";

const labels: Record<string, string | undefined> = historyLabels;

export const meta: MetaFunction = (args) => pageTitle(args, "History");

export const loader = page(({ context, params, request }) =>
  listHistory(context, readId(params.companyId), readQuery(request, v.object(pageEntries))),
);

export default function History(): ReactElement {
  const { items, previous, next } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="History"
        lead="Every change to the company's signatures, lists and managers."
      />
      <Table
        caption="History"
        rows={items}
        rowKey={({ id }) => id}
        empty={
          <EmptyState icon="clock" title="Nothing has happened yet">
            Changes to the lists will show here.
          </EmptyState>
        }
        columns={[
          {
            header: "What",
            cell: ({ action, detail }) => (
              <>
                {labels[action] ?? action}
                {detail && <Muted>{detail}</Muted>}
              </>
            ),
          },
          { header: "Agreement", cell: ({ agreementTitle }) => agreementTitle ?? "All" },
          { header: "Who", cell: ({ actor }) => actor ?? "The system" },
          { header: "When", cell: ({ at }) => <Time value={at} format="date-time" /> },
        ]}
      />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
