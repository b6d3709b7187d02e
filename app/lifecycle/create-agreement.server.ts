import { requireActor } from "~/access/actor";
import type { Agreement } from "~/agreements/agreement";
import { appendFields } from "~/agreements/fields/store.server";
import { getAgreement, listGovernedRepositoryIds } from "~/agreements/find.server";
import { storeListed } from "~/agreements/listed-repositories.server";
import type { NewAgreement } from "~/agreements/schemas";
import { DEFAULT_AI_TOOL_EMAILS } from "~/agreements/settings";
import { audit } from "~/audit/record.server";
import { transaction, type Context } from "~/platform/context";
import { priorities } from "~/platform/jobs.server";
import { lock } from "~/platform/locks.server";
import { recheckRepositories } from "~/platform/recheck.server";
import { invalidField } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { claimAddress, placementOf, requireTarget } from "./target.server";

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
