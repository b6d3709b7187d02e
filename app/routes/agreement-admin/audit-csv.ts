import { addressOf } from "~/agreements/agreement";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { downloadAuditLog } from "~/audit-viewer/query.server";
import { page, readQuery } from "~/platform/web.server";

export const loader = page(({ context, params, request }) =>
  downloadAuditLog(context, { agreement: addressOf(params) }, readQuery(request, auditQuerySchema)),
);
