import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { authTraces, organizationTraces } from "~/access/fragments.server";
import { getVerifiedEmails } from "~/access/users.server";
import { agreementPath } from "~/agreements/agreement";
import { auditTraces } from "~/audit/fragments.server";
import { checkTraces } from "~/checks/fragments.server";
import { companyTraces } from "~/companies/fragments.server";
import { getKnownAgreements, type KnownAgreement } from "~/companies/sight/sight.server";
import type { Actor, Context } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { listOwnSignatureIds } from "~/signatures/own-signatures.server";
import { loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";
import { issueReceipts } from "~/signatures/receipts/issue.server";
import type { OwnAgreement, OwnData, OwnRecord } from "./own-data";

function requirePerson(context: Context): Actor {
  const actor = requireActor(context);
  if (actor.key?.accountId == null) return actor;
  throw new Refusal(
    "forbidden",
    "A key that is limited to one organisation cannot read an account.",
  );
}

async function profileOf(context: Context, actor: Actor): Promise<OwnData["profile"]> {
  const { accountId, login, name, email } = actor;
  const verified = await getVerifiedEmails(context, accountId === null ? [] : [accountId]);
  return { accountId, login, name, email, verifiedEmails: [...verified.values()].flat() };
}

function ownRecord(record: Evidence): OwnRecord {
  const { id, kind, version, source, signedAt, revokedAt, revokeReason, erasedAt } = record;
  const { name, login, email, ip, companyName, title, answers } = record;
  const details = { name, login, email, ip, companyName, title, answers };
  return { id, kind, version, source, signedAt, revokedAt, revokeReason, erasedAt, ...details };
}

/** A maintainer's record in a private project tells its signer neither the name nor the text. */
function isWithheld({ recordedInPrivate }: Evidence, known?: KnownAgreement): boolean {
  return recordedInPrivate && known?.isHidden === true;
}

/** What the account page shows: the caller's signatures by agreement, the latest first. */
export async function getOwnData(context: Context): Promise<OwnData> {
  const actor = requirePerson(context);
  const records = await loadEvidence(context, await listOwnSignatureIds(context, actor));
  const requests = await context.db
    .selectFrom("erasureRequests")
    .select(["agreementId", "state", "requestedAt", "declineReason"])
    .where("userId", "=", actor.userId)
    .orderBy("id", "desc")
    .execute();
  const majors = await context.db
    .selectFrom("agreementVersions")
    .select(({ fn }) => ["agreementId", "kind", fn.max("major").as("major")])
    .where(
      sql<boolean>`agreement_id = any(${records.map(({ agreementId }) => agreementId)}::bigint[])`,
    )
    .groupBy(["agreementId", "kind"])
    .execute();

  const known = await getKnownAgreements(context, records);
  const agreements = new Map<number, OwnAgreement>();
  for (const record of records.reverse()) {
    const { kind, major } = record;
    const agreement = known.get(record.agreementId);
    if (!agreement) continue;
    const entry = agreements.get(agreement.id) ?? {
      id: agreement.id,
      title: agreement.title,
      path: agreement.deletedAt || agreement.isHidden ? null : agreementPath(agreement),
      isDeleted: agreement.deletedAt !== null,
      erasure: requests.find(({ agreementId }) => agreementId === agreement.id) ?? null,
      signatures: [],
    };
    const isCurrent = majors.some(
      (latest) =>
        latest.agreementId === agreement.id && latest.kind === kind && latest.major === major,
    );
    entry.signatures.push({
      ...ownRecord(record),
      isCurrent,
      hasCopy: !isWithheld(record, agreement),
    });
    agreements.set(agreement.id, entry);
  }
  return { profile: await profileOf(context, actor), agreements: [...agreements.values()] };
}

/** The other tables that name a person, each as a part of the download. */
async function otherTraces({ db }: Context, actor: Actor): Promise<object> {
  const { userId } = actor;
  const queries = {
    erasureRequests: sql`select agreement_id, state, requested_at, decided_at, decline_reason
      from erasure_requests where user_id = ${userId} order by id`,
    mailChoices: sql`select agreement_id, frequency, attach_csv
      from mail_subscriptions where user_id = ${userId} order by id`,
    ...organizationTraces(actor),
    ...companyTraces(actor),
    ...checkTraces(actor),
    ...authTraces(actor),
    ...auditTraces(actor),
  };
  const parts: Record<string, unknown[]> = {};
  for (const [name, query] of Object.entries(queries)) parts[name] = (await query.execute(db)).rows;
  return parts;
}

/** The caller's data as one JSON document, with each text and receipt. `verify` accepts it. */
export async function exportOwnData(context: Context): Promise<object> {
  const actor = requirePerson(context);
  await spend(context, { name: "own-data", key: actor.userId, points: 10, seconds: 60 });
  const records = await loadEvidence(context, await listOwnSignatureIds(context, actor));
  const known = await getKnownAgreements(context, records);
  const receipts = await issueReceipts(context, records);
  const texts = await context.db
    .selectFrom("agreementVersions")
    .select(["id", "text"])
    .where(sql<boolean>`id = any(${records.map(({ versionId }) => versionId)}::bigint[])`)
    .execute();
  return {
    site: context.config.appUrl,
    exportedAt: new Date(),
    profile: { ...(await profileOf(context, actor)), avatarUrl: actor.avatarUrl },
    signatures: records.map((record, at) => {
      const { agreementId: id, agreementName, accountId, isTextKept, versionId } = record;
      const agreement = known.get(id);
      const own = { agreement: { id, name: agreementName }, ...ownRecord(record), accountId };
      if (isWithheld(record, agreement)) {
        const withheld = { textHash: null, text: null, receipt: null };
        return { ...own, agreement: { id, name: agreement?.title }, ...withheld };
      }
      const text = isTextKept ? texts.find((version) => version.id === versionId)?.text : null;
      return { ...own, textHash: record.textSha256, text, receipt: receipts[at] };
    }),
    ...(await otherTraces(context, actor)),
  };
}
