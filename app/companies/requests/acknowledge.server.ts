import type { AgreementAddress } from "~/agreements/agreement";
import { requireGitHubActor } from "~/auth/actor";
import { recheckPeople } from "~/checks/recheck.server";
import { transaction, type Actor, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import { keyOf, type ApprovedList } from "../access.server";
import { auditCompany } from "../change.server";
import { insertRules } from "../lists/store.server";
import { requireCorporateAgreement } from "../signing/access.server";
import { listEmployments } from "../standing.server";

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

/** A dated record that the caller contributes for a company. Earlier employers' records stay. */
export async function acknowledge(
  context: Context,
  address: AgreementAddress,
  companyId: number,
): Promise<void> {
  const agreement = await requireCorporateAgreement(context, address);
  const { accountId } = requireGitHubActor(context);
  await transaction(context, async (tx) => {
    const employments = await listEmployments(tx, agreement, [accountId]);
    const employment = employments.find((candidate) => candidate.companyId === companyId);
    if (!employment || employment.state === "shut_out") {
      throw new Refusal(
        "conflict",
        "You are not on that company's approved list. Ask to be added first.",
      );
    }
    const created = await tx.db
      .insertInto("acknowledgements")
      .values({ companyId, agreementId: agreement.id, accountId })
      .onConflict((conflict) =>
        conflict
          .columns(["accountId", "agreementId", "companyId"])
          .doUpdateSet({ implied: false, acknowledgedAt: new Date() })
          .where("acknowledgements.implied", "=", true),
      )
      .returning("acknowledgedAt")
      .executeTakeFirst();
    if (!created) return;
    const company = { id: companyId, name: employment.companyName };
    await auditCompany(tx, { company, agreement }, "company.acknowledged", { after: created });
    await recheckPeople(tx, {
      agreementId: agreement.id,
      accountIds: [accountId],
      priority: priorities.interactive,
    });
  });
}
