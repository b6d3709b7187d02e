import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireActor } from "~/access/actor";
import { roleNames } from "~/access/roles";
import { describeApp } from "~/github/installations.server";
import {
  listOrganizationSummaries,
  type OrganizationSummary,
} from "~/organizations/dashboard/my-organizations.server";
import { organizationPath } from "~/organizations/paths";
import { organizationQuerySchema } from "~/organizations/schemas";
import { HealthBadge, NextStepButton } from "~/organizations/status/indicators";
import { nameList } from "~/organizations/wizards/wizard-form";
import { page, readQuery, submit } from "~/platform/web.server";
import { Account, Muted } from "~/ui/account";
import { AutoRefresh } from "~/ui/auto-refresh";
import { Badge } from "~/ui/badge";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { SearchForm } from "~/ui/search-form";
import { EmptyState, Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

/** Fewer organisations than this are taken in at a glance. */
const SEARCH_FROM = 7;

export const meta: MetaFunction = (args) => pageTitle(args, "Organisations");

export const loader = page(async ({ context, request }) => {
  const { q } = readQuery(request, organizationQuerySchema);
  return { organizations: await listOrganizationSummaries(context, { q }), q };
});

// Only GitHub knows the App's address, and the list should not wait to ask for it.
export const action = submit(v.object({}), async (_, { context }) => {
  requireActor(context);
  return redirect(`${(await describeApp(context)).url}/installations/new`, 303);
});

function summaryOf({ role, repositories }: OrganizationSummary): string | null {
  if (role) return roleNames[role];
  return repositories.length > 0 ? `Admin of ${nameList(repositories, 3)}` : null;
}

function StatusCell({ health, checkedAt }: OrganizationSummary): ReactElement {
  if (!health) return <Badge icon="lock">No access</Badge>;
  return (
    <>
      <HealthBadge health={health} />
      {checkedAt && (
        <Muted>
          Checked <Time value={checkedAt} format="age" />
        </Muted>
      )}
    </>
  );
}

export default function Organizations(): ReactElement {
  const { organizations, q } = useLoaderData<typeof loader>();
  const isNew = organizations.length === 0 && !q;
  const install = (
    <ActionButton reloadDocument icon="plus" variant={isNew ? "primary" : "secondary"}>
      {isNew ? "Install the App on GitHub" : "Add an organisation"}
    </ActionButton>
  );
  return (
    <Page>
      <PageHeader
        title="Organisations"
        lead="The GitHub accounts where the App is installed and you have a role or administer a repository."
        actions={!isNew && install}
      />
      {(q || organizations.length >= SEARCH_FROM) && <SearchForm label="Search by name" />}
      <Table
        caption="Your organisations"
        rows={organizations}
        rowKey={({ id }) => id}
        empty={
          isNew ? (
            <EmptyState title="No organisation yet" icon="company" action={install}>
              Install the App on your account or on an organisation that you own, or ask an owner to
              invite you. If you only came to sign, you need none of this.
            </EmptyState>
          ) : (
            <EmptyState title="No organisation matches" icon="search">
              Try a shorter part of its name.
            </EmptyState>
          )
        }
        columns={[
          {
            header: "Organisation",
            cell: (row) => (
              <Account
                name={row.login}
                avatarUrl={row.avatarUrl}
                detail={summaryOf(row)}
                to={row.health ? organizationPath(row.login) : undefined}
              />
            ),
          },
          { header: "Status", cell: (row) => <StatusCell {...row} /> },
          {
            header: "Next step",
            cell: ({ next, login, health }) =>
              next ? (
                <div className="max-w-sm">
                  <NextStepButton next={next} subject={login} size="small" />
                </div>
              ) : (
                <Muted>{health === "healthy" ? "Nothing to do" : "Waiting for GitHub"}</Muted>
              ),
          },
        ]}
      />
      {organizations.some(({ isRefreshing }) => isRefreshing) && <AutoRefresh />}
    </Page>
  );
}
