import { sql, type RawBuilder } from "kysely";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { requireManagedList, type ListKey } from "../access.server";
import { changeCompany } from "../change.server";
import { hasActed } from "../fragments.server";
import { insertRules } from "./store.server";

/**
 * The matches in force that may be shown. Anyone can list any address, domain or organisation, so
 * a list must not be a way to learn which accounts are behind one.
 */
export const shownMatches: RawBuilder<unknown> = sql`(
  select * from rule_matches m
  where effective_at is not null and removed_at is null and type <> 'shut_out'
    and ${hasActed(sql`m.account_id`, sql`m.agreement_id`)})`;

/** By the account's id: the login on the page may have passed to someone else since. */
export async function shutOutContributor(
  context: Context,
  key: ListKey,
  accountId: number,
): Promise<void> {
  const list = await requireManagedList(context, key);
  await changeCompany(context, key.companyId, async (tx) => {
    const { rows } = await sql<{ login: string }>`
      select login from accounts where id = ${accountId} and exists (select from ${shownMatches} shown
        where company_id = ${key.companyId} and agreement_id = ${key.agreementId}
          and account_id = ${accountId})`.execute(tx.db);
    if (!rows[0])
      throw new Refusal("not_found", "This list has no such contributor. Reload the page.");
    await insertRules(tx, list, [{ type: "shut_out", value: rows[0].login, githubId: accountId }]);
  });
}
