import { requireRecords } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { requireInstanceAdmin } from "~/auth/actor";
import { requireOrganization } from "~/organizations/access.server";
import { isAtLeast } from "~/organizations/roles";
import type { Context } from "~/platform/context";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
import type { AuditLogPage } from "./entry";
import { exportAuditLog, readAuditLog, type AuditLog } from "./query.server";
import type { AuditQuery } from "./schemas";

export type AuditAddress = { organization: string } | { agreement: AgreementAddress } | "instance";

async function requireLog(
  context: Context,
  address: AuditAddress,
): Promise<{ log: AuditLog; name: string }> {
  if (address === "instance") {
    requireInstanceAdmin(context);
    return { log: "instance", name: "instance" };
  }
  if ("organization" in address) {
    const { id, login, role } = await requireOrganization(context, address.organization, "member");
    return { log: { accountId: id, withInvitations: isAtLeast(role, "admin") }, name: login };
  }
  const { agreement } = await requireRecords(context, address.agreement);
  return { log: { agreementId: agreement.id }, name: `${agreement.owner}/${agreement.repo}` };
}

export async function getAuditLog(
  context: Context,
  address: AuditAddress,
  query: AuditQuery,
): Promise<AuditLogPage> {
  return readAuditLog(context, (await requireLog(context, address)).log, query);
}

/** The matching entries as a CSV download. */
export async function downloadAuditLog(
  context: Context,
  address: AuditAddress,
  query: AuditQuery,
): Promise<Response> {
  const { log, name } = await requireLog(context, address);
  const { filename, body } = exportAuditLog(context, log, query, name);
  return fileResponse({ filename, contentType: CSV_CONTENT_TYPE, content: body });
}
