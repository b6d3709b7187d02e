import { sql } from "kysely";
import { people } from "~/access/fragments.server";
import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import { applySignatureChange } from "~/companies/signing/maintainer.server";
import { transaction, type Context, type HasDb } from "~/platform/context";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { holdSignature, type Signature } from "~/signatures/find.server";
import { wasWitnessed } from "~/signatures/receipts/claims";

const SIGNED_AGAIN =
  "The signer has signed again since, and the newer signature is in force. This one stays revoked.";

type Facts = { isErased: boolean; isWithdrawn: boolean; isFromFile: boolean; signedAgain: boolean };

const sameAccount = sql`(this.kind = 'individual' and other.kind = 'individual' and (
  other.account_id = coalesce(this.account_id, this.holder_id)
  or other.holder_id = coalesce(this.account_id, this.holder_id)))`;

/** Why a revoked signature cannot be reinstated, or null if it can. */
export async function whyRevocationStands({ db }: HasDb, id: number): Promise<string | null> {
  const found = await sql<Facts>`
    select erased_at is not null as is_erased,
      source = 'imported' and revoked_by is null as is_from_file,
      not revoked_by_maintainer or exists (
        select from ${people} people where people.id = revoked_by and (
          people.id = this.user_id or people.account_id = this.account_id
          or people.account_id = this.holder_id)
      ) or exists (
        select from signatures other
        where other.agreement_id = this.agreement_id and ${sameAccount}
          and not other.revoked_by_maintainer
          and greatest(other.revoked_at, other.erased_at) > this.revoked_at
      ) as is_withdrawn,
      exists (
        select from signatures other
        where other.agreement_id = this.agreement_id and other.kind = this.kind
          and other.major >= this.major and other.revoked_at is null
          and case
            when this.kind = 'corporate' then other.company_id = this.company_id
            else ${sameAccount} or this.account_id is null
              and other.account_id is null and other.email = this.email end
      ) as signed_again
    from signatures this where id = ${id}`.execute(db);
  const { isErased, isFromFile, isWithdrawn, signedAgain } = found.rows[0]!;
  if (isErased) return "This signature was erased, so it cannot be reinstated.";
  if (signedAgain) return SIGNED_AGAIN;
  if (isFromFile) {
    return "This signature was revoked before it was imported, perhaps by its signer. Ask them to sign again.";
  }
  return isWithdrawn
    ? "The signer withdrew from this agreement. Only they can change that, by signing again."
    : null;
}

const UNIQUE_VIOLATION = "23505";

/** Re-checks whom the signature covers, and tells a company's managers. */
function applyChange(
  tx: Context,
  agreement: Agreement,
  { companyId, accountId, holderId, email }: Signature,
  change: "revoked" | "reinstated",
  reason?: string,
): Promise<void> {
  if (companyId !== null) return applySignatureChange(tx, agreement, companyId, change, reason);
  return recheckPeople(tx, {
    agreementId: agreement.id,
    accountIds: [accountId ?? holderId ?? []].flat(),
    emails: email === null ? [] : [email],
  });
}

/** The offline records that this signature replaced. Left alone, they would go on covering. */
async function holdReplaced({ db }: Context, signature: Signature): Promise<Signature[]> {
  const { agreementId, accountId, major } = signature;
  if (accountId === null || !wasWitnessed(signature)) return [];
  return db
    .selectFrom("signatures")
    .selectAll()
    .where((row) => row.or({ accountId, holderId: accountId }))
    .where((row) => row.and({ agreementId, major, revokedAt: null }))
    .where("replacedAt", "is not", null)
    .forUpdate()
    .execute();
}

async function revoke(
  tx: Context,
  agreement: Agreement,
  signature: Signature,
  reason: string | undefined,
): Promise<void> {
  const { id, companyId } = signature;
  const revokedAt = new Date();
  await tx.db
    .updateTable("signatures")
    .set({
      revokedAt,
      revokedBy: tx.actor?.userId,
      revokeReason: reason,
      revokedByMaintainer: true,
    })
    .where("id", "=", id)
    .execute();
  await audit(tx, {
    action: "signature.revoked",
    subject: { type: "signature", id },
    agreement,
    companyId: companyId ?? undefined,
    before: { revokedAt: null },
    after: { revokedAt, reason },
  });
  await applyChange(tx, agreement, signature, "revoked", reason);
}

/**
 * Marks a signature as revoked; the record stays. It is also the way to refuse a company's that
 * awaits approval. Revoking twice changes nothing.
 */
export async function revokeSignature(
  context: Context,
  address: AgreementAddress,
  id: number,
  { reason }: { reason?: string },
): Promise<void> {
  const agreement = await requireManaged(context, address);
  await transaction(context, async (tx) => {
    const signature = await holdSignature(tx, agreement.id, id);
    if (signature.revokedAt) return;
    for (const ending of [...(await holdReplaced(tx, signature)), signature]) {
      await revoke(tx, agreement, ending, reason);
    }
  });
}

/** Undoes a maintainer's revocation, which stays in the audit log. Undoing twice changes nothing. */
export async function reinstateSignature(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  await transaction(context, async (tx) => {
    const signature = await holdSignature(tx, agreement.id, id);
    if (!signature.revokedAt) return;
    const obstacle = await whyRevocationStands(tx, id);
    if (obstacle) throw new Refusal("conflict", obstacle);
    await tx.db
      .updateTable("signatures")
      .set({
        revokedAt: null,
        revokedBy: null,
        revokeReason: null,
        revokedByMaintainer: false,
        replacedAt: null,
      })
      .where("id", "=", id)
      .execute()
      .catch((error: { code?: string }) => {
        throw error.code === UNIQUE_VIOLATION ? new Refusal("conflict", SIGNED_AGAIN) : error;
      });
    await audit(tx, {
      action: "signature.reinstated",
      subject: { type: "signature", id },
      agreement,
      companyId: signature.companyId ?? undefined,
      before: { revokedAt: signature.revokedAt, reason: signature.revokeReason },
      after: { revokedAt: null },
    });
    await applyChange(tx, agreement, signature, "reinstated");
  });
}
