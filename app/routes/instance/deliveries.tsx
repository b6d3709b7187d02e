import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { requiredEvents } from "~/github/manifest";
import { listDeliveries } from "~/instance/deliveries.server";
import { deliveryQuerySchema } from "~/instance/schemas";
import { page, readQuery } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Time } from "~/ui/time";

const events = [
  { value: "", label: "All events" },
  ...[...requiredEvents, "installation", "installation_repositories", "ping"]
    .sort()
    .map((value) => ({ value, label: value })),
];

const states = [
  { value: "", label: "Any" },
  { value: "waiting", label: "Waiting" },
  { value: "processed", label: "Handled" },
];

export const meta: MetaFunction = (args) => pageTitle(args, "Deliveries", "Admin");

export const loader = page(({ context, request }) =>
  listDeliveries(context, readQuery(request, deliveryQuerySchema)),
);

export default function Deliveries(): ReactElement {
  const { items, previous, next } = useLoaderData<typeof loader>();
  const isFiltered = [...useSearchParams()[0].values()].some(Boolean);
  return (
    <Page>
      <PageHeader
        title="Deliveries"
        lead={
          <>
            The webhooks accepted in the last 30 days. Those that were refused or never arrived are
            known only to GitHub; <Link to="/admin">Health</Link> asks it about them.
          </>
        }
      />
      <SearchForm label="Account or delivery GUID">
        <FilterSelect name="event" label="Event" options={events} />
        <FilterSelect name="state" label="Status" options={states} />
      </SearchForm>
      <Table
        caption="Deliveries"
        rows={items}
        rowKey={({ id }) => id}
        empty={
          <EmptyState icon="search" title={isFiltered ? "No delivery matches" : "None has arrived"}>
            {isFiltered
              ? "Give the whole login or GUID, or clear the filters."
              : "Install the App or open a pull request, and GitHub sends one."}
          </EmptyState>
        }
        columns={[
          {
            header: "Event",
            cell: ({ id, event, action }) => (
              <>
                <span className="whitespace-nowrap">
                  <Link to={`/admin/deliveries/${id}`}>{event}</Link>
                </span>
                {action && <Muted>{action}</Muted>}
              </>
            ),
          },
          { header: "Account", cell: ({ account }) => account ?? "None" },
          {
            header: "Outcome",
            cell: ({ outcome }) => outcome ?? <Badge icon="clock">Waiting</Badge>,
          },
          {
            header: "Received",
            cell: ({ receivedAt }) => <Time value={receivedAt} format="age" />,
          },
        ]}
      />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
