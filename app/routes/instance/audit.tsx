import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { AuditViewer } from "~/audit-viewer/audit-viewer";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { getAuditLog } from "~/audit-viewer/query.server";
import { withTallRows } from "~/platform/paging";
import { page, readQuery } from "~/platform/web.server";
import { pageTitle } from "~/ui/page";

export const meta: MetaFunction = (args) => pageTitle(args, "Audit log", "Admin");

export const loader = page(({ context, request }) =>
  getAuditLog(context, "instance", withTallRows(readQuery(request, auditQuerySchema))),
);

export default function InstanceAudit(): ReactElement {
  return (
    <AuditViewer
      log={useLoaderData<typeof loader>()}
      lead="What this instance's admins changed. Organisations have logs of their own."
    />
  );
}
