import { requireGitHubActor } from "~/access/actor";
import type { AgreementAddress } from "~/agreements/agreement";
import { listEmployments } from "~/checks/coverage.server";
import { recordAcknowledgement } from "~/companies/requests/acknowledge.server";
import { requireCorporateAgreement } from "~/companies/signing/access.server";
import { transaction, type Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";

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
    await recordAcknowledgement(
      tx,
      { company: { id: companyId, name: employment.companyName }, agreement },
      accountId,
    );
  });
}
