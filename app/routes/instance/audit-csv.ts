import { auditQuerySchema } from "~/audit-viewer/entry";
import { downloadAuditLog } from "~/audit-viewer/query.server";
import { readQuery, resource } from "~/platform/web.server";

export const loader = resource(({ context, request }) =>
  downloadAuditLog(context, "instance", readQuery(request, auditQuerySchema)),
);
