import { Outlet } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireInstanceAdmin } from "~/access/actor";
import { page } from "~/platform/web.server";
import { AreaLayout } from "~/ui/area-layout";
import { useRootData } from "~/ui/shell/root-data";

const sections = [
  { label: "Health", to: "/admin" },
  { label: "Installations", to: "/admin/installations" },
  { label: "Allowed accounts", to: "/admin/accounts" },
  { label: "Jobs", to: "/admin/jobs" },
  { label: "Deliveries", to: "/admin/deliveries" },
  { label: "Admins", to: "/admin/admins" },
  { label: "Audit log", to: "/admin/audit" },
];

export const loader = page(({ context }) => {
  requireInstanceAdmin(context);
  return null;
});

export default function InstanceAdmin(): ReactElement {
  return (
    <AreaLayout kind="Instance" title={useRootData().branding.name} sections={sections}>
      <Outlet />
    </AreaLayout>
  );
}
