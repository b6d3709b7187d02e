import { sql, type RawBuilder } from "kysely";
import type { HasDb } from "~/platform/context";
import { importedLogins } from "~/signatures/fragments.server";

/**
 * Who holds the login as far as we know: the account last seen with it, unless it has been left
 * since. An account that we never saw is taken from the agreement's imported signatures.
 */
export function loginHolder(login: string, agreementId: number): RawBuilder<number | null> {
  const name = login.toLowerCase();
  return sql`(
    select id from (
      select id, seen_at, true as was_seen from accounts where lower(login) = ${name}
      union all
      select account_id, signed_at, false from ${importedLogins} imported
      where login = ${name} and agreement_id = ${agreementId}
        and not exists (select from accounts where id = account_id)
    ) sightings
    where not exists (select from vacated_logins where login = ${name} and through >= seen_at)
    order by was_seen desc, seen_at desc limit 1)`;
}

export async function findLoginHolder(
  { db }: HasDb,
  login: string,
  agreementId: number,
): Promise<number | null> {
  const { rows } = await sql<{ id: number | null }>`
    select ${loginHolder(login, agreementId)} as id`.execute(db);
  return rows[0]!.id;
}
