import { sql, type RawBuilder, type SelectQueryBuilder } from "kysely";
import { requireInstanceAdmin } from "~/access/actor";
import { requireOrganization } from "~/access/organizations.server";
import { isAtLeast } from "~/access/roles";
import { requireRecords } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import { leftAsWideAgreement } from "~/agreements/fragments.server";
import type { Context, HasDb } from "~/platform/context";
import { fileResponse } from "~/platform/download.server";
import { DAY_MS } from "~/platform/durations";
import type { Page } from "~/platform/paging";
import { eachPage, fetchPage } from "~/platform/paging.server";
import { CSV_CONTENT_TYPE, streamCsv, type SpreadsheetColumn } from "~/platform/spreadsheet";
import type { DB } from "~db/schema";
import { describeEvent, type AuditEntry, type AuditLogPage, type AuditQuery } from "./entry";

/* Nothing here checks rights: the operations that call it do. */

/** Whose log to read. */
export type AuditLog =
  | { accountId: number; withInvitations: boolean }
  | { agreementId: number }
  | { companyId: number }
  | "instance";

const EXPORT_BATCH = 1_000;

/** A group's history goes with it, but the repositories that it governed, and their names, stay. */
const isFromFormerHolder = leftAsWideAgreement(
  sql.ref("audit_events.agreement_id"),
  sql.ref("audit_events.account_id"),
);
const isAboutRepositories = sql`(subject_type in ('repository', 'pull-request')
  or action = 'agreement.repositories_changed')`;
const isAboutFormerTeam = sql`(subject_type = 'exclusion' and coalesce(after, before) @> '{"type": "team"}'
  and audit_events.account_id <> (select account_id from agreements where id = audit_events.agreement_id))`;

function belongsTo(log: AuditLog): RawBuilder<boolean> {
  if (log === "instance") return sql`audit_events.subject_type = 'instance'`;
  if ("accountId" in log) {
    const own = sql<boolean>`audit_events.account_id = ${log.accountId}`;
    // Whoever has accepted is on the Members page anyway.
    return log.withInvitations
      ? own
      : sql`${own} and (subject_type <> 'invitation' or action = 'invitation.accepted')`;
  }
  if ("agreementId" in log) {
    return sql`audit_events.agreement_id = ${log.agreementId}
      and not (${isAboutRepositories} and ${isFromFormerHolder}) and ${isAboutFormerTeam} is not true`;
  }
  return sql`audit_events.company_id = ${log.companyId}`;
}

/** The start of any query for a log's events. It selects no column. */
export function selectEvents(
  { db }: HasDb,
  log: AuditLog,
): SelectQueryBuilder<DB, "auditEvents", object> {
  return db.selectFrom("auditEvents").where(belongsTo(log));
}

function afterIn(log: AuditLog): RawBuilder<unknown> {
  if (log === "instance" || !("agreementId" in log)) return sql`after`;
  return sql`case when action = 'agreement.created' and ${isFromFormerHolder}
    then after - 'repositories' else after end`;
}

function actedBy(actor: string): RawBuilder<boolean> {
  const start = actor.replace(/^@/, "").toLowerCase();
  return sql`(starts_with(lower(actor_label), ${start}) or via = 'system' and ${start} = 'system')`;
}

/** A page of a log, newest first. */
export async function listAuditEntries(
  { db }: HasDb,
  log: AuditLog,
  { action, actor, from, to, ...request }: AuditQuery,
): Promise<Page<AuditEntry>> {
  let query = selectEvents({ db }, log)
    .select(["auditEvents.id", "at", "action", "actorLabel as actor", "via", "requestId"])
    .select(["subjectType", "subjectId", "before", "agreementId", "accountId"])
    .select(afterIn(log).as("after"));
  if (action) query = query.where("action", "=", action);
  if (actor) query = query.where(actedBy(actor));
  if (from) query = query.where("at", ">=", new Date(from));
  if (to) query = query.where("at", "<", new Date(Date.parse(to) + DAY_MS));
  const page = await fetchPage(query, "auditEvents.id", request);

  const ids = [...new Set(page.items.flatMap(({ agreementId }) => agreementId ?? []))];
  const agreements = await selectAgreements({ db })
    .where(sql<boolean>`agreements.id = any(${ids}::bigint[])`)
    .execute();
  const items = page.items.map(({ agreementId, accountId, ...entry }) => {
    // What an agreement is called since it left for another organisation is not this one's to see.
    const agreement = agreements.find((it) => it.id === agreementId && it.accountId === accountId);
    return { ...entry, agreement: agreement?.title ?? null } as AuditEntry;
  });
  return { ...page, items };
}

/** Steps from one action to the next through the index, so a long log costs no more. */
async function listActions({ db }: HasDb, log: AuditLog): Promise<string[]> {
  const { rows } = await sql<{ action: string }>`
    with recursive found as (
      select min(action) as action from audit_events where ${belongsTo(log)}
      union all
      select (select min(action) from audit_events where ${belongsTo(log)} and action > found.action)
      from found where found.action is not null
    )
    select action from found where action is not null`.execute(db);
  return rows.map(({ action }) => action);
}

/** What the `AuditViewer` shows. */
async function readAuditLog(scope: HasDb, log: AuditLog, query: AuditQuery): Promise<AuditLogPage> {
  const [page, actions] = await Promise.all([
    listAuditEntries(scope, log, query),
    listActions(scope, log),
  ]);
  return { ...page, actions };
}

const columns: SpreadsheetColumn<AuditEntry>[] = [
  { header: "id", value: (entry) => entry.id },
  { header: "at", value: (entry) => entry.at },
  { header: "action", value: (entry) => entry.action },
  { header: "description", value: (entry) => describeEvent(entry) },
  { header: "actor", value: (entry) => entry.actor },
  { header: "via", value: (entry) => entry.via },
  { header: "agreement", value: (entry) => entry.agreement },
  { header: "subject_type", value: (entry) => entry.subjectType },
  { header: "subject_id", value: (entry) => entry.subjectId },
  { header: "before", value: ({ before }) => before && JSON.stringify(before) },
  { header: "after", value: ({ after }) => after && JSON.stringify(after) },
  { header: "request_id", value: (entry) => entry.requestId },
];

export type AuditFile = { filename: string; body: ReadableStream<Uint8Array> };

/** Every entry that the filters match, whatever page was asked for, in constant memory. */
function exportAuditLog(
  scope: HasDb,
  log: AuditLog,
  { action, actor, from, to }: AuditQuery,
  name: string,
): AuditFile {
  const batches = eachPage((after) =>
    listAuditEntries(scope, log, { action, actor, from, to, after, limit: EXPORT_BATCH }),
  );
  const filename = `${name.replace(/[^\w.-]+/g, "-")}-audit-log.csv`;
  return { filename, body: streamCsv(columns, batches) };
}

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
