import { redirect } from "@remix-run/node";
import { Link, Outlet, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireRecords } from "~/agreements/access.server";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { countWaitingCompanies } from "~/companies/overview.server";
import { page } from "~/platform/web.server";
import { countOpenErasureRequests } from "~/privacy/erasure-requests.server";
import { AreaLayout } from "~/ui/area-layout";
import { Notice } from "~/ui/notice";

const sections = [
  { label: "Overview", path: "" },
  { group: "Records", label: "Signatures", path: "/signatures" },
  { group: "Records", label: "Companies", path: "/companies" },
  { group: "Records", label: "Pull requests", path: "/pull-requests" },
  { group: "Records", label: "Erasure requests", path: "/erasures" },
  { group: "Records", label: "Audit log", path: "/audit" },
  { group: "Terms", label: "Text", path: "/text", changes: true },
  { group: "Terms", label: "Fields", path: "/fields", changes: true },
  { group: "Terms", label: "Exclusions", path: "/exclusions" },
  { group: "Manage", label: "Import", path: "/import", changes: true },
  { group: "Manage", label: "Mail", path: "/mail" },
  { group: "Manage", label: "Settings", path: "/settings", changes: true },
];

export const loader = page(async ({ context, params, request }) => {
  const { agreement, canManage } = await requireRecords(context, addressOf(params));
  const base = `${agreementPath(agreement)}/admin`;
  // Old names, and repositories under a wider agreement, lead to the agreement's own address.
  if (params.owner !== agreement.owner || params.repo !== agreement.repo) {
    const { pathname, search } = new URL(request.url);
    throw redirect([base, ...pathname.split("/").slice(5)].join("/") + search);
  }
  const isDeleted = agreement.deletedAt !== null;
  const waiting: Record<string, number> = {
    "/companies": isDeleted ? 0 : await countWaitingCompanies(context, agreement.id),
    "/erasures": await countOpenErasureRequests(context, agreement.id),
  };
  return { base, canManage, title: agreement.title, isDeleted, waiting };
});

export default function AgreementAdmin(): ReactElement {
  const { base, canManage, title, isDeleted, waiting } = useLoaderData<typeof loader>();
  const visible = sections
    .filter(({ changes }) => canManage || !changes)
    .map(({ group, label, path }) => ({ group, label, to: base + path, count: waiting[path] }));
  return (
    <AreaLayout kind="Agreement" title={title} sections={visible}>
      {isDeleted && (
        <div className="mb-6">
          <Notice tone="warning" title="This agreement is deleted">
            <p>
              Its records can still be read and exported.{" "}
              {canManage && <Link to={`${base}/settings`}>Restore it in the settings.</Link>}
            </p>
          </Notice>
        </div>
      )}
      <Outlet />
    </AreaLayout>
  );
}
