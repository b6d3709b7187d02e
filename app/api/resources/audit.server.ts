import * as v from "valibot";
import { auditQuerySchema } from "~/audit-viewer/entry";
import { downloadAuditLog, getAuditLog } from "~/audit-viewer/query.server";
import { endpoint, type Resource } from "../endpoint";
import { AGREEMENT, ORGANIZATION } from "../path-parameters";
import { file, paged } from "../replies";
import { described, integer, moment, shape, text, textOrNull } from "../shapes/parts";

const filterSchema = v.omit(auditQuerySchema, ["after", "before", "limit"]);
const snapshot = v.nullable(v.record(text, v.unknown()));

const entryShape = shape("AuditEntry", {
  id: integer,
  at: moment,
  action: text,
  actor: described(textOrNull, "Null when the system acted, or the person's data was erased."),
  via: v.picklist(["session", "key", "system"]),
  subjectType: text,
  subjectId: text,
  agreement: textOrNull,
  before: described(snapshot, "For people to read: its fields may change between releases."),
  after: snapshot,
  requestId: textOrNull,
});

export const auditLogs: Resource = {
  name: "Audit log",
  description:
    "`actor` is the start of a login or an address. `from` and `to` are days in UTC, such as `2026-03-05`.",
  endpoints: [
    endpoint({
      id: "listAgreementAudit",
      method: "GET",
      path: `${AGREEMENT}/audit`,
      summary: "Read an agreement's log",
      query: auditQuerySchema,
      reply: paged(entryShape),
      handle: ({ context, params, query }) => getAuditLog(context, { agreement: params }, query),
    }),
    endpoint({
      id: "exportAgreementAudit",
      method: "GET",
      path: `${AGREEMENT}/audit.csv`,
      summary: "Export an agreement's log as CSV",
      query: filterSchema,
      reply: file("text/csv"),
      handle: ({ context, params, query }) =>
        downloadAuditLog(context, { agreement: params }, query),
    }),
    endpoint({
      id: "listOrganizationAudit",
      method: "GET",
      path: `${ORGANIZATION}/audit`,
      summary: "Read an organisation's log",
      query: auditQuerySchema,
      reply: paged(entryShape),
      handle: ({ context, params, query }) =>
        getAuditLog(context, { organization: params.owner }, query),
    }),
    endpoint({
      id: "exportOrganizationAudit",
      method: "GET",
      path: `${ORGANIZATION}/audit.csv`,
      summary: "Export an organisation's log as CSV",
      query: filterSchema,
      reply: file("text/csv"),
      handle: ({ context, params, query }) =>
        downloadAuditLog(context, { organization: params.owner }, query),
    }),
    endpoint({
      id: "listInstanceAudit",
      method: "GET",
      path: "/api/admin/audit",
      summary: "Read the instance's log",
      access: "account",
      query: auditQuerySchema,
      reply: paged(entryShape),
      handle: ({ context, query }) => getAuditLog(context, "instance", query),
    }),
    endpoint({
      id: "exportInstanceAudit",
      method: "GET",
      path: "/api/admin/audit.csv",
      summary: "Export the instance's log as CSV",
      access: "account",
      query: filterSchema,
      reply: file("text/csv"),
      handle: ({ context, query }) => downloadAuditLog(context, "instance", query),
    }),
  ],
};
