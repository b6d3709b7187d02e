import { lookUpAccount } from "~/installations/accounts.server";
import type { Services } from "~/platform/context";
import { enqueue, type Priority } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import { getList, type ApprovedList, type ListKey } from "../access.server";
import { auditCompany, changeCompany } from "../change.server";
import type { Entry } from "./entries.server";
import { applyRules } from "./store.server";

const LOGINS_PER_JOB = 50;

/** Asks GitHub who holds the login now: the rule then follows that account through any rename. */
export async function resolveLogin(
  services: Services,
  { agreement }: ApprovedList,
  { type, value }: Entry,
): Promise<Entry | { problem: string }> {
  const account = await lookUpAccount(services, agreement.accountId, value);
  if (!account) return { problem: `GitHub has no account called ${value}.` };
  const isOrganization = account.type === "Organization";
  if (isOrganization !== (type === "organization")) {
    const kinds = isOrganization ? "an organisation, not a user" : "a user, not an organisation";
    return { problem: `${account.login} is ${kinds}.` };
  }
  return { type, value: account.login, githubId: account.id };
}

async function settle(
  tx: Services,
  list: ApprovedList,
  rule: { id: number; value: string },
  outcome: Entry | { problem: string },
): Promise<void> {
  const waiting = tx.db
    .updateTable("approvedRules")
    .where("id", "=", rule.id)
    .where("effectiveAt", "is", null)
    .where("removedAt", "is", null)
    .returning(["id", "type", "githubId"]);
  if ("problem" in outcome) {
    const dropped = await waiting.set({ removedAt: new Date(), note: outcome.problem }).execute();
    if (dropped.length === 0) return;
    await auditCompany(tx, list, "company.rule-dropped", { after: { reason: outcome.problem } });
    return;
  }
  const { type, value, githubId = null } = outcome;
  const twin = await tx.db
    .selectFrom("approvedRules")
    .select("id")
    .where((row) =>
      row.and({ companyId: list.company.id, agreementId: list.agreement.id, type, githubId }),
    )
    .where("removedAt", "is", null)
    .executeTakeFirst();
  if (twin) {
    await waiting.set({ removedAt: new Date(), note: "Already on the list." }).execute();
    return;
  }
  await applyRules(
    tx,
    list,
    await waiting.set({ value, githubId, effectiveAt: new Date() }).execute(),
  );
}

/** Looks up a list's waiting logins, a batch at a time, so that other jobs get their turn. */
export async function resolveWaitingLogins(
  services: Services,
  key: ListKey,
  priority: Priority,
): Promise<void> {
  const rules = await services.db
    .selectFrom("approvedRules")
    .select(["id", "type", "value"])
    .where((row) => row.and(key))
    .where("type", "in", ["user", "organization", "shut_out"])
    .where("githubId", "is", null)
    .where("removedAt", "is", null)
    .orderBy("id")
    .limit(LOGINS_PER_JOB)
    .execute();
  if (rules.length === 0) return;
  const list = await getList(services, key);
  for (const rule of rules) {
    const outcome = await resolveLogin(services, list, rule).catch((error: unknown) => {
      if (error instanceof Refusal && error.code === "conflict") return null;
      throw error;
    });
    if (!outcome) {
      // The App is suspended or uninstalled, which can last for days.
      const runAt = new Date(Date.now() + 60 * 60 * 1000);
      return enqueue(services, "resolve-company-logins", key, { priority, runAt });
    }
    await changeCompany(services, key.companyId, (tx) => settle(tx, list, rule, outcome));
  }
  if (rules.length === LOGINS_PER_JOB) {
    await enqueue(services, "resolve-company-logins", key, { priority });
  }
}
