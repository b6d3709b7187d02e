import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { allowAction } from "~/instance/allow-action.server";
import { InstallationTable } from "~/instance/installation-table";
import { listInstallations } from "~/instance/installations.server";
import { installationQuerySchema } from "~/instance/schemas";
import { byIntent, page, readQuery } from "~/platform/web.server";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Installations", "Admin");

export const loader = page(({ context, request }) =>
  listInstallations(context, readQuery(request, installationQuerySchema)),
);

export const action = byIntent({ allow: allowAction("/admin/installations") });

export default function Installations(): ReactElement {
  const { items, previous, next } = useLoaderData<typeof loader>();
  const [parameters] = useSearchParams();
  return (
    <Page>
      <PageHeader
        title="Installations"
        lead="Every account that has installed the App, newest first. Each has an hourly quota of its own, shown as GitHub last reported it."
      />
      <SearchForm label="Find an account" />
      <InstallationTable
        installations={items}
        empty={
          parameters.get("q") ? (
            <EmptyState icon="search" title="No account matches">
              Try a shorter part of its login.
            </EmptyState>
          ) : (
            <EmptyState icon="repository" title="The App is not installed anywhere">
              <Link to="/setup/install">Install it</Link> on an account.
            </EmptyState>
          )
        }
      />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
