import type { MetaFunction } from "@remix-run/node";
import { useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { getListOverview } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { requireAdminList } from "~/companies/pages/params.server";
import { adminPath } from "~/companies/paths";
import { searchQuerySchema } from "~/companies/schemas";
import { page, readQuery } from "~/platform/web.server";
import { Contributors, ListTabs } from "~/records/contributors-table";
import { listContributors } from "~/records/contributors.server";
import { Page, PageHeader } from "~/ui/page";

export const meta: MetaFunction<typeof loader> = (args) =>
  adminTitle(args, "Contributors", args.data?.companyName);

export const loader = page(async (args) => {
  const { context, request } = args;
  const { key } = await requireAdminList(args);
  const { companyName, state, approval } = await getListOverview(context, key);
  const contributors = await listContributors(context, key, readQuery(request, searchQuerySchema));
  return { key, companyName, state, approval, contributors };
});

export default function CompanyContributors(): ReactElement {
  const { key, companyName, state, approval, contributors } = useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  return (
    <Page>
      <PageHeader
        title={companyName}
        breadcrumbs={[{ label: "Companies", to: adminPath(address) }]}
        meta={<ListStateBadge state={state} approval={approval} />}
      />
      <ListTabs base={adminPath(address, key.companyId)} current="contributors" />
      <Contributors list={key} contributors={contributors} />
    </Page>
  );
}
