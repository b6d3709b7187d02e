import { sql } from "kysely";
import { requireInstanceAdmin } from "~/access/actor";
import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { changeAgreement, changeGovernance } from "~/agreements/change.server";
import { locateAgreement, selectAgreements } from "~/agreements/find.server";
import { getGrouped } from "~/agreements/listed-repositories.server";
import { forgetSignatureEvents } from "~/audit/anonymize.server";
import { audit } from "~/audit/record.server";
import type { Context } from "~/platform/context";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { Refusal } from "~/platform/refusal";
import { countSignatures } from "~/signatures/count.server";
import { claimAddress, getPlace } from "./target.server";
import { announcePurge } from "./transfer/holdings.server";

/**
 * Releases the open checks and keeps every record. The name becomes free, so the agreement that is
 * returned has a new address, made of its id.
 */
export async function deleteAgreement(
  context: Context,
  address: AgreementAddress,
): Promise<Agreement> {
  const managed = await requireManaged(context, address);
  return changeGovernance(context, managed, async (tx, agreement) => {
    const deletedAt = new Date();
    await tx.db
      .updateTable("agreements")
      .set({ deletedAt })
      .where("id", "=", agreement.id)
      .execute();
    await tx.db.deleteFrom("agreementTransfers").where("agreementId", "=", agreement.id).execute();
    await audit(tx, {
      action: "agreement.deleted",
      subject: { type: "agreement", id: agreement.id },
      agreement,
      before: { title: agreement.title, deletedAt: null },
      after: { title: agreement.title, deletedAt },
    });
  });
}

/** A group comes back without the repositories that joined another meanwhile: `lost` counts them. */
export async function restoreAgreement(
  context: Context,
  address: AgreementAddress,
): Promise<Agreement & { lost: number }> {
  const managed = await requireManaged(context, address, { evenIfDeleted: true });
  let lost = 0;
  const restored = await changeGovernance(context, managed, async (tx, agreement) => {
    const { id, accountId, scope, title, deletedAt } = agreement;
    if (!deletedAt) return;
    await claimAddress(tx, await getPlace(tx, id));
    if (scope === "group") {
      const taken = [...(await getGrouped(tx, accountId)).keys()];
      const { numDeletedRows } = await tx.db
        .deleteFrom("agreementRepositories")
        .where("agreementId", "=", id)
        .where(sql<boolean>`repository_id = any(${taken}::bigint[])`)
        .executeTakeFirstOrThrow();
      lost = Number(numDeletedRows);
    }
    await tx.db.updateTable("agreements").set({ deletedAt: null }).where("id", "=", id).execute();
    await audit(tx, {
      action: "agreement.restored",
      subject: { type: "agreement", id },
      agreement,
      before: { title, deletedAt },
      after: { title, deletedAt: null, repositoriesLost: lost || undefined },
    });
  });
  return { ...restored, lost };
}

/** Every deleted agreement of the instance. */
export function listPurgeable(context: Context, page: PageRequest): Promise<Page<Agreement>> {
  requireInstanceAdmin(context);
  const deleted = selectAgreements(context).where("agreements.deletedAt", "is not", null);
  return fetchPage(deleted, "agreements.id", page);
}

/** Destroys a deleted agreement with its texts and signatures. It needs no role in the account. */
export async function purgeAgreement(context: Context, address: AgreementAddress): Promise<void> {
  requireInstanceAdmin(context);
  const located = await locateAgreement(context, address);
  if (!located || located.hasMoved) {
    throw new Refusal(
      "not_found",
      "There is no agreement at this address. It may be purged already.",
    );
  }
  await changeAgreement(
    context,
    located.agreement,
    async (tx, { id, accountId, title, deletedAt }) => {
      if (!deletedAt) {
        throw new Refusal("conflict", "Only a deleted agreement can be purged. Delete it first.");
      }
      const signatures = await countSignatures(tx, { agreementId: id });
      await announcePurge(tx, id);
      await tx.db.deleteFrom("agreements").where("id", "=", id).execute();
      await forgetSignatureEvents(tx, id);
      await audit(tx, {
        action: "agreement.purged",
        subject: { type: "agreement", id },
        accountId,
        before: { title, signatures },
      });
    },
  );
}
