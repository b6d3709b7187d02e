import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireRecords } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { listPullRequests, recheckAllPullRequests } from "~/checks/oversight/pull-requests.server";
import { pullRequestQuery, type OpenPullRequest } from "~/checks/oversight/schemas";
import { VerdictBadge } from "~/checks/oversight/verdict-badge";
import { withTallRows } from "~/platform/paging";
import { page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { plural } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader } from "~/ui/page";
import { FilterSelect, SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, "Pull requests");

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const { agreement, canManage } = await requireRecords(context, address);
  const query = withTallRows(readQuery(request, pullRequestQuery));
  return {
    canChange: canManage && !agreement.deletedAt,
    isFiltered: query.verdict !== undefined,
    pullRequests: await listPullRequests(context, address, query),
  };
});

export const action = submit(v.object({}), async (_, { context, params }) => {
  const address = addressOf(params);
  const count = await recheckAllPullRequests(context, address);
  return redirectWithNotice(
    `${agreementPath(address)}/admin/pull-requests`,
    `Re-checking ${plural(count, "pull request")}, and looking for any that were missed.`,
  );
});

const verdicts = [
  { value: "", label: "All" },
  { value: "failure", label: "Blocked" },
  { value: "success", label: "Passing" },
];

const BLOCKERS_NAMED = 3;

function describeBlockers({ verdict, blockers, problem }: OpenPullRequest): string {
  if (verdict === "success") return "Nobody";
  if (problem) return "The commits could not all be read";
  const named = blockers.slice(0, BLOCKERS_NAMED).join(", ");
  return blockers.length > BLOCKERS_NAMED ? `${named} and others` : named;
}

export default function PullRequests(): ReactElement {
  const { canChange, isFiltered, pullRequests } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Open pull requests"
        lead="Choose one to see what each person should do, to re-check it, or to override its check."
        actions={canChange && <ActionButton>Re-check all</ActionButton>}
      />
      {(isFiltered || pullRequests.items.length > 0) && (
        <SearchForm>
          <FilterSelect name="verdict" label="Verdict" options={verdicts} />
        </SearchForm>
      )}
      <Table
        caption="Open pull requests"
        rows={pullRequests.items}
        rowKey={({ id }) => id}
        columns={[
          {
            header: "Pull request",
            cell: ({ repository, number, title, openerLogin, draft }) => (
              <>
                <Link to={`${repository}/${number}`}>{title}</Link>
                <Muted>
                  {repository}#{number} by {openerLogin ?? "a deleted account"}
                  {draft && ", draft"}
                </Muted>
              </>
            ),
          },
          { header: "Verdict", cell: (pullRequest) => <VerdictBadge {...pullRequest} /> },
          { header: "Blocked by", cell: describeBlockers },
          {
            header: "Since",
            cell: ({ verdictSince }) => <Time value={verdictSince} format="age" />,
          },
        ]}
        empty={
          <EmptyState
            icon="pullRequest"
            title={isFiltered ? "No pull request matches" : "No pull request is open"}
          >
            {isFiltered
              ? "Choose “All” to see the others."
              : "Each one appears here within seconds of being opened."}
          </EmptyState>
        }
      />
      <Pagination previous={pullRequests.previous} next={pullRequests.next} />
    </Page>
  );
}
