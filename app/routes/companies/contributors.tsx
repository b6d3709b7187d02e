import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { isCompanyManager } from "~/companies/access.server";
import { idForm } from "~/companies/forms";
import { shutOutContributor } from "~/companies/lists/contributors.server";
import { getListOverview } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { listKeyOf } from "~/companies/pages/params.server";
import { companyPath, listPath } from "~/companies/paths";
import { searchQuerySchema } from "~/companies/schemas";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Contributors, ListTabs } from "~/records/contributors-table";
import { listContributors } from "~/records/contributors.server";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Contributors", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const key = listKeyOf(params);
  const { agreement, state, approval } = await getListOverview(context, key);
  const contributors = await listContributors(context, key, readQuery(request, searchQuerySchema));
  const canShutOut =
    !agreement.isDeleted && (await isCompanyManager(context, key.companyId, key.agreementId));
  return { key, title: agreement.title, state, approval, contributors, canShutOut };
});

export const action = byIntent({
  "shut-out": submit(idForm, async ({ id }, { context, params }) => {
    const key = listKeyOf(params);
    await shutOutContributor(context, key, id);
    return redirectWithNotice(`${listPath(key)}/contributors`, "They are shut out.");
  }),
});

export default function CoveredContributors(): ReactElement {
  const { key, title, state, approval, contributors, canShutOut } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title={title}
        breadcrumbs={[{ label: "Agreements", to: companyPath(key.companyId) }]}
        meta={<ListStateBadge state={state} approval={approval} />}
      />
      <ListTabs base={listPath(key)} current="contributors" />
      <Contributors list={key} contributors={contributors} canShutOut={canShutOut} />
    </Page>
  );
}
