import { auditQuerySchema } from "~/audit-viewer/entry";
import { downloadAuditLog } from "~/audit-viewer/query.server";
import { page, readQuery } from "~/platform/web.server";

export const loader = page(({ context, request }) =>
  downloadAuditLog(context, "instance", readQuery(request, auditQuerySchema)),
);
