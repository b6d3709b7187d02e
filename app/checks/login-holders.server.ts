import { sql, type RawBuilder } from "kysely";
import type { HasDb } from "~/platform/context";
import { importedLogins } from "~/signatures/fragments.server";

/**
 * Who holds each login as far as we know: the account last seen with it, unless it has been left
 * since. An account that we never saw is taken from the agreement's imported signatures.
 */
export function loginHolders(logins: string[], agreementId: number): RawBuilder<(number | null)[]> {
  const names = logins.map((login) => login.toLowerCase());
  // The inner select hides the list's length, or Postgres would plan each call anew.
  return sql`array(
    select (
      select id from (
        select id, seen_at, true as was_seen from accounts where lower(login) = asked.name
        union all
        select account_id, signed_at, false from ${importedLogins} imported
        where login = asked.name and agreement_id = ${agreementId}
          and not exists (select from accounts where id = account_id)
      ) sightings
      where not exists (select from vacated_logins where login = asked.name and through >= seen_at)
      order by was_seen desc, seen_at desc limit 1
    )
    from unnest((select ${names}::text[])) with ordinality as asked (name, place) order by place)`;
}

export async function findLoginHolder(
  { db }: HasDb,
  login: string,
  agreementId: number,
): Promise<number | null> {
  const { rows } = await sql<{ id: number | null }>`
    select (${loginHolders([login], agreementId)})[1] as id`.execute(db);
  return rows[0]!.id;
}
