import { Outlet, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireCompany } from "~/companies/access.server";
import { companyPath } from "~/companies/paths";
import { countOpenRequests } from "~/companies/requests/requests.server";
import { page, readId } from "~/platform/web.server";
import { AreaLayout } from "~/ui/area-layout";

export const loader = page(async ({ context, params }) => {
  const company = await requireCompany(context, readId(params.companyId));
  return {
    id: company.id,
    name: company.name,
    openRequests: await countOpenRequests(context, company),
  };
});

export default function CompanyArea(): ReactElement {
  const { id, name, openRequests } = useLoaderData<typeof loader>();
  const base = companyPath(id);
  const sections = [
    { label: "Agreements", to: base },
    { label: "Requests", to: `${base}/requests`, count: openRequests },
    { label: "CLA managers", to: `${base}/managers` },
    { label: "History", to: `${base}/history` },
  ];
  return (
    <AreaLayout kind="Company" title={name} sections={sections}>
      <Outlet />
    </AreaLayout>
  );
}
