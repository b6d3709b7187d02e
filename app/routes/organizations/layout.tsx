import { Outlet, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireView } from "~/organizations/dashboard/view.server";
import { organizationPath } from "~/organizations/paths";
import { page } from "~/platform/web.server";
import { AreaLayout } from "~/ui/area-layout";

const sections = [
  { label: "Overview", path: "" },
  { label: "Repositories", path: "/repositories" },
  { label: "Members", path: "/members", needsRole: true },
  { label: "Audit log", path: "/audit", needsRole: true },
];

export const loader = page(async ({ context, params: { owner = "" } }) => {
  const { tenant, role } = await requireView(context, owner);
  return { login: tenant.login, isPersonal: tenant.type === "User", hasRole: role !== null };
});

export default function OrganizationArea(): ReactElement {
  const { login, isPersonal, hasRole } = useLoaderData<typeof loader>();
  const visible = sections
    .filter(({ needsRole }) => hasRole || !needsRole)
    .map(({ label, path }) => ({ label, to: organizationPath(login) + path }));
  return (
    <AreaLayout
      kind={isPersonal ? "Personal account" : "Organisation"}
      title={login}
      sections={visible}
    >
      <Outlet />
    </AreaLayout>
  );
}
