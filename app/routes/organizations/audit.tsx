import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { AuditViewer } from "~/audit-viewer/audit-viewer";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { getAuditLog } from "~/audit-viewer/query.server";
import { withTallRows } from "~/platform/paging";
import { page, readQuery } from "~/platform/web.server";
import { pageTitle } from "~/ui/page";

export const meta: MetaFunction = (args) => pageTitle(args, "Audit log", args.params.owner);

export const loader = page(({ context, params, request }) =>
  getAuditLog(
    context,
    { organization: params.owner ?? "" },
    withTallRows(readQuery(request, auditQuerySchema)),
  ),
);

export default function OrganizationAudit(): ReactElement {
  return (
    <AuditViewer
      log={useLoaderData<typeof loader>()}
      lead="Every change in this organisation and its agreements. Open an event to see what changed."
      showAgreement
    />
  );
}
