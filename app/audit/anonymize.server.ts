import { sql, type RawBuilder } from "kysely";
import type { HasDb } from "~/platform/context";

/** For a purge: these rows name the signers, who could no longer ask for erasure afterwards. */
export async function forgetSignatureEvents({ db }: HasDb, agreementId: number): Promise<void> {
  await db
    .deleteFrom("auditEvents")
    .where((row) => row.and({ agreementId, subjectType: "signature" }))
    .execute();
}

type Signer = {
  agreementId: number;
  userId: number;
  signatureIds: number[]; /** The companies that they signed for. */
  companyIds: number[];
  /** Takes their names out of a JSON text. */
  redact: (json: string) => string;
};

/** What is kept is listed, so that a field added to a snapshot later is erased unless named here. */
const IMPERSONAL = [
  "version",
  "sha256",
  "kind",
  "source",
  "signedAt",
  "revokedAt",
  "company",
  "approved",
];

function impersonal(column: "before" | "after"): RawBuilder<unknown> {
  return sql`(select jsonb_object_agg(key, value) from jsonb_each(${sql.ref(column)})
    where key = any(${IMPERSONAL}::text[]))`;
}

/**
 * For an erasure: takes a person out of the entries about their signatures, and out of what they
 * did as a signer. What they did as a maintainer stays, or erasure could hide it.
 */
export async function anonymizeSigner(
  { db }: HasDb,
  { agreementId, userId, signatureIds, companyIds, redact }: Signer,
): Promise<void> {
  const isTheirSignature = sql`subject_type = 'signature'
    and subject_id = any(${signatureIds.map(String)}::text[])`;
  await sql`update audit_events set before = ${impersonal("before")}, after = ${impersonal("after")}
    where ${isTheirSignature}`.execute(db);
  await sql`update audit_events set actor_user_id = null, actor_label = null, ip = null
    where actor_user_id = ${userId} and (
      action = 'user.signed-in'
      or ${isTheirSignature} and action in ('signature.created', 'signature.withdrawn')
      or agreement_id = ${agreementId} and action = 'erasure.requested'
      or coalesce(agreement_id, ${agreementId}) = ${agreementId}
        and company_id = any(${companyIds}::bigint[]))`.execute(db);

  const ofCompanies = await sql<{ id: number; snapshots: string }>`
    select id, jsonb_build_array(before, after)::text as snapshots from audit_events
    where agreement_id = ${agreementId} and company_id = any(${companyIds}::bigint[])`.execute(db);
  for (const { id, snapshots } of ofCompanies.rows) {
    const redacted = redact(snapshots);
    if (redacted === snapshots) continue;
    await sql`update audit_events
      set before = nullif(pair -> 0, 'null'), after = nullif(pair -> 1, 'null')
      from (select ${redacted}::text::jsonb as pair) redacted where id = ${id}`.execute(db);
  }
}
