import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { AuditViewer } from "~/audit-viewer/audit-viewer";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { getAuditLog } from "~/audit-viewer/query.server";
import { withTallRows } from "~/platform/paging";
import { page, readQuery } from "~/platform/web.server";

export const meta: MetaFunction = (args) => adminTitle(args, "Audit log");

export const loader = page(({ context, params, request }) =>
  getAuditLog(
    context,
    { agreement: addressOf(params) },
    withTallRows(readQuery(request, auditQuerySchema)),
  ),
);

export default function AgreementAudit(): ReactElement {
  return (
    <AuditViewer
      log={useLoaderData<typeof loader>()}
      lead="Every change to this agreement and its signatures. Open an event to see what changed."
    />
  );
}
