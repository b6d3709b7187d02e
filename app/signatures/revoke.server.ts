import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import { recheckPeople } from "~/checks/recheck.server";
import { applySignatureChange } from "~/companies/signing/signature-change.server";
import { transaction, type Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { holdSignature, type Signature } from "./hold.server";
import { wasWitnessed } from "./receipts/claims";
import { SIGNED_AGAIN, whyRevocationStands } from "./revocation.server";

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
