import { sql } from "kysely";
import { listProvenAddresses } from "~/access/users.server";
import type { Services } from "~/platform/context";
import { corporateSignatures } from "~/signatures/fragments.server";
import type { ListKey } from "./access.server";

/* The people who speak for a company. Nothing here checks the caller's rights. */

type Scope = Pick<Services, "db" | "config">;

export type Signatory = {
  userId: number;
  email: string | null;
  agreementId: number;
  agreementName: string;
  isRevoked: boolean;
};

/**
 * Who has signed for the company, under any agreement. An unproved signatory must be approved, and
 * anyone can be the maintainer who does that: so they, and all who follow them, count only there.
 */
export async function listSignatories(
  { db }: Scope,
  { companyId, agreementId }: ListKey,
): Promise<Signatory[]> {
  const { rows } = await sql<Signatory>`
    select user_id, email, agreement_id, agreement_name, revoked_at is not null as is_revoked
    from ${corporateSignatures} s
    where company_id = ${companyId} and user_id is not null
      and not exists (
        select from unapproved_signatures where signature_id = s.id and waits_for = 'signatory')
      and (agreement_id = ${agreementId} or not exists (
        select from unproved_signatories join ${corporateSignatures} unproved on unproved.id = signature_id
        where (unproved.company_id, unproved.agreement_id) = (s.company_id, s.agreement_id)
          and unproved.id <= s.id))
    order by id desc`.execute(db);
  return rows;
}

/** The list's managers. An appointed one's role goes back to a maintainer, not to the company. */
export async function listManagerRoles(
  { db }: Scope,
  { companyId, agreementId }: ListKey,
): Promise<{ userId: number; isAppointed: boolean }[]> {
  const { rows } = await sql<{ userId: number; isAppointed: boolean }>`
    select distinct user_id, entered_by_maintainer or not exists (
      select from company_managers m
      where m.company_id = l.company_id and m.user_id = l.user_id and m.agreement_id is null
    ) as is_appointed
    from list_managers l join companies on companies.id = l.company_id
    where l.company_id = ${companyId} and l.agreement_id = ${agreementId}`.execute(db);
  return rows;
}

/** The addresses that can prove a domain on the list, by the kind of proof that they give. */
export async function listHeldAddresses(
  scope: Scope,
  key: ListKey,
): Promise<{ address: string[]; appointee: string[] }> {
  const managers = await listManagerRoles(scope, key);
  const signatories = (await listSignatories(scope, key)).filter(
    ({ agreementId, isRevoked }) => agreementId === key.agreementId && !isRevoked,
  );
  const addressesOf = (users: { userId: number }[]): Promise<string[]> =>
    listProvenAddresses(
      scope,
      users.map(({ userId }) => userId),
    );
  return {
    address: await addressesOf([...signatories, ...managers.filter((one) => !one.isAppointed)]),
    appointee: await addressesOf(managers.filter((one) => one.isAppointed)),
  };
}
