import { addressOf } from "~/agreements/agreement";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { downloadAuditLog } from "~/audit-viewer/query.server";
import { readQuery, resource } from "~/platform/web.server";

export const loader = resource(({ context, params, request }) =>
  downloadAuditLog(context, { agreement: addressOf(params) }, readQuery(request, auditQuerySchema)),
);
