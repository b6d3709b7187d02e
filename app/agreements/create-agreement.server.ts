import { audit } from "~/audit/record.server";
import { requireActor } from "~/auth/actor";
import { DEFAULT_AI_TOOL_EMAILS } from "~/checks/ai-tools";
import { recheckRepositories } from "~/checks/recheck.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { lock } from "~/platform/locks.server";
import { invalidField } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { claimAddress } from "./addresses.server";
import type { Agreement } from "./agreement";
import { appendFields } from "./fields/store.server";
import { getAgreement, listGovernedRepositoryIds } from "./find.server";
import { storeListed } from "./listed-repositories.server";
import type { NewAgreement } from "./schemas";
import { placementOf, requireTarget } from "./target.server";

export async function createAgreement(context: Context, input: NewAgreement): Promise<Agreement> {
  const { userId } = requireActor(context);
  if (!input.text && !input.corporateText)
    throw invalidField("text", "Enter the agreement's text.");
  const placement = placementOf(await requireTarget(context, input), input);
  const { accountId, scope } = placement;

  return transaction(context, async (tx) => {
    await lock(tx, `governance:${accountId}`);
    await claimAddress(tx, placement);
    const created = await tx.db
      .insertInto("agreements")
      .values({
        ...placement,
        aiToolEmails: DEFAULT_AI_TOOL_EMAILS,
        companiesNeedApproval: input.companiesNeedApproval,
        createdBy: userId,
      })
      .returning("id")
      .executeTakeFirstOrThrow();
    const agreement = await getAgreement(tx, created.id);
    const texts = [
      { kind: "individual", text: input.text, fields: input.fields },
      { kind: "corporate", text: input.corporateText, fields: input.corporateFields },
    ] as const;
    for (const { kind, text, fields = [] } of texts) {
      if (!text) continue;
      const version = { major: 1, minor: 0, text, sha256: sha256(text), createdBy: userId };
      await tx.db
        .insertInto("agreementVersions")
        .values({ agreementId: agreement.id, kind, ...version })
        .execute();
      await appendFields(tx, agreement.id, kind, fields);
    }
    if (scope !== "repository") await storeListed(tx, agreement, input.repositories ?? []);
    await audit(tx, {
      action: "agreement.created",
      subject: { type: "agreement", id: agreement.id },
      agreement,
      after: { title: agreement.title, scope, repositories: input.repositories },
    });
    await recheckRepositories(tx, await listGovernedRepositoryIds(tx, agreement), priorities.bulk);
    return agreement;
  });
}
