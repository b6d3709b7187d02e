import { sql } from "kysely";
import { requireManaged } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { getList, keyOf, type ApprovedList, type ListKey } from "../access.server";
import { auditCompany, changeCompany } from "../change.server";
import { mailManagers } from "../mail.server";
import { listPath } from "../paths";
import { listHeldAddresses } from "../representatives.server";
import type { Decision } from "../schemas";
import { domainOf, overlaps } from "./domains.server";
import { fetchRules, getRule, type Rule } from "./rules.server";
import { recheckList } from "./store.server";

/** What no maintainer approved, and the refusal overlaps, waits for a maintainer again. */
async function suspendOverlapping(
  tx: Context,
  list: ApprovedList,
  refused: string,
  isForAll: boolean,
): Promise<void> {
  const agreementId = list.agreement.id;
  const proven = await tx.db
    .selectFrom("approvedRules")
    .select(["id", "companyId", "value"])
    .where((row) => row.and(isForAll ? { agreementId } : keyOf(list)))
    .where("proof", "in", ["address", "appointee", "import"])
    .where("removedAt", "is", null)
    .execute();
  const overlapping = proven.filter(({ value }) => overlaps(value, refused));
  for (const companyId of new Set(overlapping.map((rule) => rule.companyId))) {
    const rules = overlapping.filter((rule) => rule.companyId === companyId);
    const ids = rules.map(({ id }) => id);
    await tx.db
      .updateTable("approvedRules")
      .set({ proof: null, effectiveAt: null })
      .where(sql<boolean>`id = any(${ids}::bigint[])`)
      .execute();
    const key = { companyId, agreementId };
    const after = { values: rules.map(({ value }) => value) };
    await auditCompany(tx, await getList(tx, key), "company.domain-suspended", { after });
    await recheckList(tx, key, ids);
  }
}

async function refuse(tx: Context, list: ApprovedList, id: number): Promise<void> {
  const rule = tx.db.selectFrom("approvedRules").select(["value", "proof"]).where("id", "=", id);
  const { value, proof } = await rule.executeTakeFirstOrThrow();
  // Someone at the domain could make a second company. A stranger must not hold up its owner.
  const held = Object.values(await listHeldAddresses(tx, keyOf(list))).flat();
  const isForAll =
    proof !== null || held.some((address) => overlaps(`*.${domainOf(address)}`, value));
  await tx.db
    .updateTable("approvedRules")
    .set({
      removedAt: sql`coalesce(removed_at, now())`,
      note: "Refused by a maintainer.",
      refusedFor: isForAll ? "agreement" : "company",
    })
    .where("id", "=", id)
    .execute();
  await suspendOverlapping(tx, list, value, isForAll);
}

/** Removing a domain just before its refusal must not let a manager add it again. */
async function findRemovedUnrefused(
  tx: Context,
  key: ListKey,
  id: number,
): Promise<Rule | undefined> {
  const { items } = await fetchRules(tx, key, { ids: [id], show: "removed" });
  return items.find(({ note }) => note === null);
}

/** A maintainer's word on a domain. Refusing also ends one that is in effect. */
export async function decideDomain(
  context: Context,
  address: AgreementAddress,
  { companyId, ruleId }: { companyId: number; ruleId: number },
  { decision }: Decision,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  const list = await getList(context, { companyId, agreementId: agreement.id });
  const key = keyOf(list);
  const approves = decision === "approve";

  await changeCompany(context, companyId, async (tx) => {
    const listed = await getRule(tx, key, ruleId);
    if (!listed && approves) throw new Refusal("conflict", "That domain is no longer on the list.");
    const rule = listed ?? (await findRemovedUnrefused(tx, key, ruleId));
    if (!rule || (approves && rule.state === "active")) return;
    if (rule.type !== "domain")
      throw new Refusal(
        "conflict",
        "A maintainer can approve or refuse only domains. The company's managers keep the other entries.",
      );

    const verb = approves ? "approved" : "refused";
    await auditCompany(tx, list, `company.domain-${verb}`, {
      before: { state: rule.state },
      after: { value: rule.value },
    });
    if (approves) {
      await tx.db
        .updateTable("approvedRules")
        .set({ effectiveAt: new Date(), proof: "maintainer" })
        .where("id", "=", ruleId)
        .execute();
    } else await refuse(tx, list, ruleId);
    await recheckList(tx, key, [ruleId]);
    await mailManagers(tx, list, {
      subject: `${rule.value} was ${verb} for ${agreement.title}`,
      paragraphs: [
        `A maintainer of ${agreement.title} ${verb} the domain ${rule.value} on the approved list of ${list.company.name}.`,
      ],
      link: { label: "See the list", path: listPath(key) },
    });
  });
}
