import { sql, type Expression, type RawBuilder, type SelectQueryBuilder } from "kysely";
import { fetchAccountByLogin } from "~/github/people.server";
import type { Account } from "~/github/types";
import type { HasDb, Services } from "~/platform/context";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { oncePerRequest, type Reader } from "~/platform/request-memo.server";
import type { DB } from "~db/schema";

const columns = ["accounts.id", "accounts.login", "accounts.type", "accounts.avatarUrl"] as const;

/** Notes what GitHub has just said of these accounts, and remembers the logins that they left. */
export async function recordAccounts({ db }: HasDb, accounts: Account[]): Promise<void> {
  // One order of ids keeps two transactions from deadlocking.
  const distinct = [...new Map(accounts.map((account) => [account.id, account])).values()].sort(
    (a, b) => a.id - b.id,
  );
  if (distinct.length === 0) return;
  const renamed = await sql<{ accountId: number }>`
    with seen as (
      select * from json_to_recordset(${JSON.stringify(distinct)}::text::json)
        as seen (id bigint, login text, type text, "avatarUrl" text)
    ), left_behind as (
      insert into former_logins (login, account_id)
      select distinct on (lower(known.login)) lower(known.login), id
      from accounts known join seen using (id) where lower(known.login) <> lower(seen.login)
      on conflict (login) do update set account_id = excluded.account_id
      returning account_id
    ), stored as (
      insert into accounts (id, login, type, avatar_url) select * from seen
      on conflict (id) do update set login = excluded.login, type = excluded.type,
        avatar_url = coalesce(excluded.avatar_url, accounts.avatar_url), seen_at = clock_timestamp()
    )
    select account_id from left_behind`.execute(db);
  // An exclusion's pattern may have matched the old login, or match the new one.
  await recheckPeople({ db }, { accountIds: renamed.rows.map(({ accountId }) => accountId) });
}

export function accountsWithIds(ids: Expression<number[]>): RawBuilder<Account> {
  return sql`select id, login, type, avatar_url as "avatarUrl" from accounts where id = any(${ids})`;
}

export async function getAccounts({ db }: HasDb, ids: number[]): Promise<Map<number, Account>> {
  const { rows } = await accountsWithIds(sql`${ids}::bigint[]`).execute(db);
  return new Map(rows.map((account) => [account.id, account]));
}

export function getAccount({ db }: HasDb, id: number): Promise<Account> {
  return db.selectFrom("accounts").select(columns).where("id", "=", id).executeTakeFirstOrThrow();
}

/** The account last seen with this login, or no row. */
export function selectByLogin(
  { db }: HasDb,
  login: string,
): SelectQueryBuilder<DB, "accounts", object> {
  const isLogin = /^[\w-]{1,39}(\[bot\])?$/.test(login);
  return db
    .selectFrom("accounts")
    .where(sql`lower(login)`, "=", isLogin ? login.toLowerCase() : null)
    .orderBy("seenAt", "desc")
    .limit(sql.lit(1));
}

/** It asks GitHub nothing. */
export async function findAccount(scope: HasDb, login: string): Promise<Account | null> {
  return (await selectByLogin(scope, login).select(columns).executeTakeFirst()) ?? null;
}

/** For the owner in an address: like `findAccount`, but a login that was left still leads there. */
export async function findOwner(scope: HasDb, login: string): Promise<Account | null> {
  const current = await findAccount(scope, login);
  if (current || !/^[\w-]{1,39}$/.test(login)) return current;
  const former = await scope.db
    .selectFrom("formerLogins")
    .innerJoin("accounts", "accounts.id", "formerLogins.accountId")
    .select(columns)
    .where("formerLogins.login", "=", login.toLowerCase())
    .executeTakeFirst();
  return former ?? null;
}

export function findActiveInstallationId(scope: Reader, accountId: number): Promise<number | null> {
  return oncePerRequest(scope, `installation:${accountId}`, async () => {
    const installation = await scope.db
      .selectFrom("activeInstallations")
      .select("id")
      .where("accountId", "=", accountId)
      .orderBy("id", "desc")
      .executeTakeFirst();
    return installation?.id ?? null;
  });
}

export async function requireInstallationId(scope: HasDb, accountId: number): Promise<number> {
  const installationId = await findActiveInstallationId(scope, accountId);
  if (installationId !== null) return installationId;
  throw new Refusal(
    "conflict",
    "The App is suspended or no longer installed on this account, so GitHub cannot be asked. Install it again, then retry.",
  );
}

/** Asks GitHub who holds a login now, on the quota of the organisation `tenantId`. */
export async function lookUpAccount(
  services: Services,
  tenantId: number,
  login: string,
): Promise<Account | null> {
  const installationId = await requireInstallationId(services, tenantId);
  const account = await fetchAccountByLogin(services, installationId, login);
  if (account) await recordAccounts(services, [account]);
  return account;
}

/** Notes GitHub's word that nobody holds the login now. */
export async function vacateLogin({ db }: HasDb, login: string): Promise<void> {
  await sql`
    insert into vacated_logins values (${login.toLowerCase()}, clock_timestamp())
    on conflict (login) do update set through = excluded.through`.execute(db);
}
