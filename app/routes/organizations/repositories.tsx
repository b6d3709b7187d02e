import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { RepositoriesTable } from "~/organizations/dashboard/repositories-table";
import { listRepositories } from "~/organizations/dashboard/repositories.server";
import { organizationPath } from "~/organizations/paths";
import { repositoryQuerySchema } from "~/organizations/schemas";
import { StatusAge, StatusProblem } from "~/organizations/status/indicators";
import { refreshStatus } from "~/organizations/status/request.server";
import { page, readQuery, submit } from "~/platform/web.server";
import { formatNumber } from "~/ui/format";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const filters = [
  { value: "governed", label: "With an agreement" },
  { value: "ungoverned", label: "Without an agreement" },
  { value: "unenforced", label: "Check not required" },
  { value: "orphaned", label: "Repository missing" },
] as const;

export const meta: MetaFunction = (args) => pageTitle(args, "Repositories", args.params.owner);

export const loader = page(async ({ context, request, params: { owner = "" } }) => {
  const query = readQuery(request, repositoryQuerySchema);
  const { status, ...list } = await listRepositories(context, owner, query);
  const { facts, coverage, checkedAt, isRefreshing, problem } = status;
  const { login, installationUrl } = facts;
  return {
    ...list,
    login,
    installationUrl,
    coverage,
    freshness: { checkedAt, isRefreshing, problem },
  };
});

export const action = submit(v.object({}), async (_, { context, request, params }) => {
  const { owner = "" } = params;
  await refreshStatus(context, owner);
  return redirect(`${organizationPath(owner)}/repositories${new URL(request.url).search}`, 303);
});

export default function Repositories(): ReactElement {
  const { items, previous, next, canManage, login, installationUrl, coverage, freshness } =
    useLoaderData<typeof loader>();
  const total = coverage.governed + coverage.ungoverned + coverage.orphaned;
  const options = [
    { value: "", label: `All (${formatNumber(total)})` },
    ...filters.map(({ value, label }) => ({
      value,
      label: `${label} (${formatNumber(coverage[value])})`,
    })),
  ];
  return (
    <Page>
      <PageHeader
        title="Repositories"
        lead="A repository uses its own agreement if it has one, otherwise its group's, otherwise the account's."
        actions={<StatusAge {...freshness} />}
      />
      <StatusProblem {...freshness} />
      <SearchForm label="Search by name">
        <FilterSelect name="show" label="Show" options={options} />
      </SearchForm>
      <RepositoriesTable
        login={login}
        rows={items}
        canManage={canManage}
        empty={
          <EmptyState
            title={total > 0 ? "No repository matches" : "No repository yet"}
            icon="repository"
          >
            Only the repositories to which the App has access are listed. An owner chooses them in{" "}
            <a href={installationUrl}>the App's settings on GitHub</a>.
          </EmptyState>
        }
      />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
