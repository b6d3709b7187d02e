import { sql } from "kysely";
import { getVerifiedEmails } from "~/access/users.server";
import type { Agreement } from "~/agreements/agreement";
import { holdAgreement } from "~/agreements/versions.server";
import { anonymizeSigner } from "~/audit/anonymize.server";
import { audit } from "~/audit/record.server";
import { forgetSignatory } from "~/companies/forget-signatory.server";
import { eraseKept } from "~/lifecycle/kept-signatures.server";
import { selectHoldings } from "~/lifecycle/transfer/holdings.server";
import type { Actor, Context, HasDb } from "~/platform/context";
import { discardQueued, enqueue, listQueued, priorities } from "~/platform/jobs.server";
import { recheckAgreement } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { decrypt, encrypt, ERASED_IDENTIFIERS, QUEUED_MAIL } from "~/platform/secrets.server";
import { loadDigester } from "~/signatures/digests.server";
import { listOwnSignatureIds } from "~/signatures/own-signatures.server";
import { loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";

/** An uploaded file can name anyone, in any encoding, so all of an agreement's go. */
async function discardStoredImports({ db }: HasDb, agreementId: number): Promise<void> {
  const discarded = await db
    .deleteFrom("imports")
    .where("agreementId", "=", agreementId)
    .returning("state")
    .execute();
  if (discarded.some(({ state }) => state === "resolving" || state === "importing")) {
    throw new Refusal(
      "conflict",
      "An import is under way, and its file may name this person. Let it finish or discard it, then erase.",
    );
  }
}

const ERASED = "[erased]";

/** Finds any of a person's names and addresses as a whole word, in any case. */
export function mentionPattern(identifiers: string[]): RegExp {
  const choices = [...identifiers]
    .sort((a, b) => b.length - a.length)
    .map((identifier) => identifier.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  // A hyphen joins a login, so that erasing "sam" leaves "sam-two" alone.
  return new RegExp(`(?<![\\p{L}\\p{N}-])(?:${choices.join("|")})(?![\\p{L}\\p{N}-])`, "giu");
}

/** JSON with the mentions taken out of its strings. Its keys, numbers and shape stay. */
export function withoutMentions(json: string, pattern: RegExp): string {
  let isChanged = false;
  const value: unknown = JSON.parse(json, (_, item: unknown) => {
    if (typeof item !== "string") return item;
    const cleared = item.replace(pattern, ERASED);
    isChanged ||= cleared !== item;
    return cleared;
  });
  return isChanged ? JSON.stringify(value) : json;
}

async function identifiersOf(tx: Context, person: Actor, records: Evidence[]): Promise<string[]> {
  const verified = await getVerifiedEmails(tx, person.accountId === null ? [] : [person.accountId]);
  const named = [person, ...records].flatMap(({ login, name, email }) => [login, name, email]);
  const all = [...named, ...[...verified.values()].flat()];
  return [...new Set(all.flatMap((identifier) => identifier?.trim() || []))];
}

/**
 * An individual signature ends, and keeps its account's number: that is the fact of coverage. A
 * company's signature stays in force, and keeps nothing of its signatory.
 */
async function clearSignatures({ db }: Context, ids: number[], { userId }: Actor): Promise<void> {
  await sql`
    update signatures set erased_at = now(),
      login = null, name = null, email = null, title = null, ip = null, answers = '[]',
      user_id = null, revoke_reason = null, revoked_by_maintainer = false,
      origin = origin || '{"source": null}',
      revoked_by = nullif(revoked_by, ${userId}), recorded_by = nullif(recorded_by, ${userId}),
      account_id = case kind when 'individual' then account_id end,
      holder_id = case kind when 'individual' then holder_id end,
      revoked_at = coalesce(revoked_at, case kind when 'individual' then now() end)
    where id = any(${ids}::bigint[])`.execute(db);
  for (const table of ["receipts", "pendingNotices"] as const) {
    await db
      .deleteFrom(table)
      .where(sql<boolean>`signature_id = any(${ids}::bigint[])`)
      .execute();
  }
}

/** Other jobs hold only ids. The re-checks that go are replaced by one of the whole agreement. */
async function dropQueuedJobs(tx: Context, agreement: Agreement, pattern: RegExp): Promise<void> {
  const mails = [
    ...(await listQueued(tx, "send-mail")),
    ...(await listQueued(tx, "mail-about-private-project")),
  ];
  const rechecks = await listQueued(tx, "recheck-pull-requests");
  const mentions = (json: string): boolean => withoutMentions(json, pattern) !== json;
  const isMailAboutThem = (sealed: string): boolean => {
    try {
      const message = decrypt(tx.config, QUEUED_MAIL, sealed);
      return message.includes(agreement.title) && mentions(message);
    } catch {
      // Sealed under a former SECRET_KEY, so nobody can read it.
      return false;
    }
  };
  const naming = [
    ...mails.filter(({ payload }) => isMailAboutThem(JSON.parse(payload).sealed)),
    ...rechecks.filter(
      ({ payload }) => JSON.parse(payload).agreementId === agreement.id && mentions(payload),
    ),
  ];
  await discardQueued(
    tx,
    naming.map(({ id }) => id),
  );
  await recheckAgreement(tx, agreement.id);
}

/** Removes a person's details from one agreement's records, inside the caller's transaction. */
export async function erase(tx: Context, agreement: Agreement, person: Actor): Promise<void> {
  await holdAgreement(tx, agreement.id, "alone");
  await discardStoredImports(tx, agreement.id);
  const own = await loadEvidence(tx, await listOwnSignatureIds(tx, person, agreement.id));
  const records = own.filter(({ erasedAt }) => !erasedAt);
  const ids = records.map(({ id }) => id);
  const identifiers = await identifiersOf(tx, person, records);
  const pattern = mentionPattern(identifiers);

  await clearSignatures(tx, ids, person);
  await eraseKept(tx, agreement.id, ids, identifiers);
  await anonymizeSigner(tx, {
    agreementId: agreement.id,
    userId: person.userId,
    signatureIds: ids,
    companyIds: records.flatMap(({ companyId }) => companyId ?? []),
    redact: (json) => withoutMentions(json, pattern),
  });
  await forgetSignatory(tx, agreement.id, identifiers);
  const digest = await loadDigester(tx, agreement.id);
  const addresses = identifiers.filter((identifier) => identifier.includes("@"));
  const signerKeys = addresses.map((address) => digest(address.toLowerCase()));
  await tx.db
    .updateTable("erasureRequests")
    .set({ declineReason: null, signerKeys: sql`signer_keys || ${signerKeys}::text[]` })
    .where((row) => row.and({ agreementId: agreement.id, userId: person.userId }))
    .execute();
  await dropQueuedJobs(tx, agreement, pattern);
  for (const { id, companyId } of records) {
    await audit(tx, {
      action: "signature.erased",
      subject: { type: "signature", id },
      agreement,
      companyId: companyId ?? undefined,
      before: { erased: false },
      after: { erased: true },
    });
  }
  // A month of deliveries is too much to read while a page waits.
  const sealed = encrypt(tx.config, ERASED_IDENTIFIERS, JSON.stringify(identifiers));
  const former = await selectHoldings(tx).where("agreementId", "=", agreement.id).execute();
  for (const { accountId } of [agreement, ...former]) {
    const payload = { accountId, sealed };
    await enqueue(tx, "erase-from-deliveries", payload, { priority: priorities.background });
  }
}
