import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { listProvenAddresses } from "~/access/users.server";
import type { Context } from "~/platform/context";
import { corporateSignatures } from "~/signatures/fragments.server";
import { findManagedCompany, type Company } from "./access.server";
import { listInvitations, type Invitation } from "./managers/managers.server";
import { countOpenRequests } from "./requests/requests.server";
import { getKnownAgreements } from "./sight/sight.server";

type About = { companyName: string; agreementId: number };
type Titled<Item> = Item & { agreementTitle: string | null };
/** `since` is null once the account no longer has the address or membership that matched. */
type Period = About & { since: Date | null; until: Date | null; acknowledgedAt: Date | null };

export type MyCompanies = {
  managed: (Company & { agreements: number; openRequests: number })[];
  invitations: Titled<Invitation>[];
  toSign: Titled<About & { id: number }>[];
  signed: Titled<About & { id: number; signedAt: Date; revokedAt: Date | null }>[];
  /** Each list that matches or matched the caller's account. */
  employments: Titled<Period>[];
};

async function listManagedCompanies(context: Context): Promise<MyCompanies["managed"]> {
  const roles = await context.db
    .selectFrom("companyManagers")
    .select("companyId")
    .distinct()
    .where("userId", "=", requireActor(context).userId)
    .execute();
  const managed: MyCompanies["managed"] = [];
  for (const { companyId } of roles) {
    const company = await findManagedCompany(context, companyId);
    if (!company) continue;
    const { id, name, agreementIds } = company;
    const openRequests = await countOpenRequests(context, company);
    managed.push({ id, name, agreements: agreementIds.length, openRequests });
  }
  return managed.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** All that the caller has to do with companies. */
export async function getMyCompanies(context: Context): Promise<MyCompanies> {
  const { userId, accountId, key } = requireActor(context);
  const addresses = await listProvenAddresses(context, [userId]);
  const named = sql`join companies on companies.id = company_id
    join agreements on agreements.id = agreement_id
      and agreements.account_id = coalesce(${key?.accountId ?? null}::bigint, agreements.account_id)`;
  const [managed, invitations, toSign, signed, employments] = await Promise.all([
    listManagedCompanies(context),
    listInvitations(context),
    sql<About & { id: number }>`
      select r.id, agreement_id, companies.name as company_name from signatory_requests r ${named}
      where email = any(${addresses}::text[]) and state = 'open' and deleted_at is null
      order by r.id`.execute(context.db),
    sql<About & { id: number; signedAt: Date; revokedAt: Date | null }>`
      select s.id, agreement_id, companies.name as company_name, signed_at, revoked_at
      from ${corporateSignatures} s ${named} where user_id = ${userId} order by s.id desc`.execute(
      context.db,
    ),
    // A list can name anyone, so a private agreement shows only once they have acknowledged it.
    sql<Period>`
      select agreement_id, companies.name as company_name, since, until, acknowledged_at
      from (
        select company_id, agreement_id, min(effective_at) as since,
          case when bool_and(removed_at is not null) then max(removed_at) end as until
        from rule_matches where account_id = ${accountId}::bigint and effective_at is not null
          and type <> 'shut_out'
        group by company_id, agreement_id
      ) listed
      full join (select * from acknowledgements where account_id = ${accountId}::bigint) own
        using (company_id, agreement_id) ${named}
      where acknowledged_at is not null or exists (
        select from governance g join repositories on repositories.id = g.repository_id
        where g.account_id = agreements.account_id and g.agreement_id = agreements.id and not private)
      order by coalesce(since, acknowledged_at) desc limit 200`.execute(context.db),
  ]);
  const all = [...invitations, ...toSign.rows, ...signed.rows, ...employments.rows];
  const known = await getKnownAgreements(context, all);
  const titled = <Item extends { agreementId: number | null }>(items: Item[]): Titled<Item>[] =>
    items.map((item) => ({ ...item, agreementTitle: known.get(item.agreementId)?.title ?? null }));
  return {
    managed,
    invitations: titled(invitations),
    toSign: titled(toSign.rows.filter(({ agreementId }) => !known.get(agreementId)?.isHidden)),
    signed: titled(signed.rows),
    employments: titled(employments.rows),
  };
}
