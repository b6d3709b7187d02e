import type { Agreement } from "~/agreements/agreement";
import type { Actor, Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import { keyOf, type ApprovedList } from "../access.server";
import { auditCompany } from "../change.server";
import { insertRules } from "../lists/store.server";

/** Someone who lists themselves, or asks to be listed, has vouched for that. */
export async function implyConfirmation(
  tx: Context,
  list: ApprovedList,
  accountId: number,
): Promise<void> {
  await tx.db
    .insertInto("acknowledgements")
    .values({ ...keyOf(list), accountId, implied: true })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await recheckPeople(tx, {
    agreementId: list.agreement.id,
    accountIds: [accountId],
    priority: priorities.interactive,
  });
}

/** Puts someone's account on the list at their own wish. Without an account, nothing happens. */
export async function listWithConsent(
  tx: Context,
  list: ApprovedList,
  { accountId, login }: Actor,
): Promise<void> {
  if (accountId === null || login === null) return;
  await insertRules(tx, list, [{ type: "user", value: login, githubId: accountId }]);
  await implyConfirmation(tx, list, accountId);
}

/** For a caller that has checked that the list names the account. */
export async function recordAcknowledgement(
  tx: Context,
  { company, agreement }: { company: { id: number; name: string }; agreement: Agreement },
  accountId: number,
): Promise<void> {
  const created = await tx.db
    .insertInto("acknowledgements")
    .values({ companyId: company.id, agreementId: agreement.id, accountId })
    .onConflict((conflict) =>
      conflict
        .columns(["accountId", "agreementId", "companyId"])
        .doUpdateSet({ implied: false, acknowledgedAt: new Date() })
        .where("acknowledgements.implied", "=", true),
    )
    .returning("acknowledgedAt")
    .executeTakeFirst();
  if (!created) return;
  await auditCompany(tx, { company, agreement }, "company.acknowledged", { after: created });
  await recheckPeople(tx, {
    agreementId: agreement.id,
    accountIds: [accountId],
    priority: priorities.interactive,
  });
}
