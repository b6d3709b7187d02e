import { keyReaches, requireActor } from "~/access/actor";
import type { Agreement } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import { transaction, type Context } from "~/platform/context";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { listOwnSignatureIds } from "~/signatures/own-signatures.server";
import { loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";

/** The caller's signatures on an agreement. Having signed is enough: they need not still see it. */
export async function requireOwnSignatures(
  context: Context,
  agreementId: number,
): Promise<{ agreement: Agreement; records: Evidence[] }> {
  const ids = await listOwnSignatureIds(context, requireActor(context), agreementId);
  const records = await loadEvidence(context, ids);
  const agreement = records[0]?.agreement;
  if (agreement && keyReaches(context, agreement.accountId)) return { agreement, records };
  throw new Refusal("not_found", "You have no signature on this agreement.");
}

/**
 * Ends the caller's individual coverage under an agreement from now on; the records stay. It takes
 * all their signatures there, since one that a maintainer entered would go on covering them.
 */
export async function withdrawSignatures(context: Context, agreementId: number): Promise<void> {
  const { agreement, records } = await requireOwnSignatures(context, agreementId);
  if (records.every(({ kind }) => kind === "corporate")) {
    throw new Refusal(
      "forbidden",
      "You signed for a company, and a company's signature cannot be withdrawn here. Ask the agreement's maintainers to revoke it.",
    );
  }
  const change = { revokedAt: new Date(), revokeReason: "Withdrawn by the signer" };
  await transaction(context, async (tx) => {
    const withdrawn = await tx.db
      .updateTable("signatures")
      .set({ ...change, revokedBy: requireActor(context).userId })
      .where(
        "id",
        "in",
        records.map(({ id }) => id),
      )
      .where("kind", "=", "individual")
      .where("revokedAt", "is", null)
      .returning(["id", "accountId", "holderId", "email"])
      .execute();
    for (const { id } of withdrawn) {
      await audit(tx, {
        action: "signature.withdrawn",
        subject: { type: "signature", id },
        agreement,
        before: { revokedAt: null },
        after: { revokedAt: change.revokedAt },
      });
    }
    await recheckPeople(tx, {
      agreementId,
      accountIds: withdrawn.flatMap(({ accountId, holderId }) => accountId ?? holderId ?? []),
      emails: withdrawn.flatMap(({ email }) => email ?? []),
    });
  });
}
