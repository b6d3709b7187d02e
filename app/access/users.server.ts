import { sql, type Expression, type RawBuilder, type SelectQueryBuilder } from "kysely";
import type { Config } from "~/platform/config";
import { transaction, type Actor, type HasDb, type Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import type { Priority } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import type { DB } from "~db/schema";

/** The start of any query that turns a session, a key or an id into an actor. */
export function selectActors({ db }: HasDb): SelectQueryBuilder<DB, "users", Actor> {
  const query = db
    .selectFrom("users")
    .leftJoin("accounts", "accounts.id", "users.accountId")
    .select([
      "users.id as userId",
      "users.accountId",
      "users.name",
      "users.email",
      "users.isInstanceAdmin",
      "accounts.login",
      "accounts.avatarUrl",
    ]);
  return query as unknown as SelectQueryBuilder<DB, "users", Actor>;
}

export function getActor(scope: HasDb, userId: number): Promise<Actor> {
  return selectActors(scope).where("users.id", "=", userId).executeTakeFirstOrThrow();
}

/** Each account's verified addresses. Accounts that never signed in here are absent. */
export function verifiedEmailsOf(
  accountIds: Expression<number[]>,
  since = new Date(0),
): RawBuilder<{ accountId: number; emails: string[] }> {
  return sql`
    select account_id as "accountId", array(
      select email from verified_emails
      where account_id = users.account_id and verified_at > ${since} order by email
    ) as emails
    from users where account_id = any(${accountIds})`;
}

export async function getVerifiedEmails(
  { db }: HasDb,
  accountIds: number[],
): Promise<Map<number, string[]>> {
  const users = await verifiedEmailsOf(sql`${accountIds}::bigint[]`).execute(db);
  return new Map(users.rows.map(({ accountId, emails }) => [accountId, emails]));
}

/** The account that showed each of these addresses as verified. */
export async function getEmailHolders(
  { db }: HasDb,
  emails: string[],
): Promise<Map<string, number>> {
  if (emails.length === 0) return new Map();
  const rows = await db
    .selectFrom("verifiedEmails")
    .select(["email", "accountId"])
    .where(sql<boolean>`email = any(${emails}::text[])`)
    .execute();
  return new Map(rows.map(({ email, accountId }) => [email, accountId]));
}

/**
 * The user whom a mailed link signs in. Call it only for a link that nobody but the address's owner
 * could have seen. It is never a GitHub user: a mailbox must not confer that account's rights.
 */
export async function ensureEmailUser({ db }: HasDb, email: string): Promise<number> {
  const user = await db
    .insertInto("users")
    .values({ email })
    .onConflict((row) => row.column("email").where("accountId", "is", null).doUpdateSet({ email }))
    .returning("id")
    .executeTakeFirstOrThrow();
  return user.id;
}

/** An address that was last shown at a sign-in before this moment proves nothing any more. */
export function oldestAddressProof({ addressProofDays }: Config): Date {
  return new Date(Date.now() - addressProofDays * DAY_MS);
}

/** What these users have proved to hold: GitHub's verified addresses, or the one a link reached. */
export async function listProvenAddresses(
  { db, config }: Pick<Services, "db" | "config">,
  userIds: number[],
): Promise<string[]> {
  const { rows } = await sql<{ email: string }>`
    select verified_emails.email from users join verified_emails using (account_id)
    where users.id = any(${userIds}::bigint[]) and verified_at > ${oldestAddressProof(config)}
    union
    select email from users
    where id = any(${userIds}::bigint[]) and account_id is null and email is not null`.execute(db);
  return rows.map(({ email }) => email);
}

/** A user who holds neither an account nor an address, and so has only the session made now. */
export async function createNamedUser({ db }: HasDb, name: string): Promise<number> {
  const user = await db
    .insertInto("users")
    .values({ name })
    .returning("id")
    .executeTakeFirstOrThrow();
  return user.id;
}

/** Returns the user's id. */
export async function storeGitHubUser(
  { db }: HasDb,
  accountId: number,
  details: Pick<Actor, "name" | "email">,
): Promise<number> {
  const { id } = await db
    .insertInto("users")
    .values({ accountId, ...details })
    .onConflict((conflict) => conflict.column("accountId").doUpdateSet(details))
    .returning("id")
    .executeTakeFirstOrThrow();
  return id;
}

/** Makes these the account's addresses, taking each from whoever had it. */
export async function storeVerifiedEmails(
  { db }: HasDb,
  accountId: number,
  emails: string[],
): Promise<void> {
  await db.deleteFrom("verifiedEmails").where("accountId", "=", accountId).execute();
  if (emails.length === 0) return;
  const proof = { accountId, verifiedAt: new Date() };
  await db
    .insertInto("verifiedEmails")
    .values(emails.map((email) => ({ email, ...proof })))
    .onConflict((conflict) => conflict.column("email").doUpdateSet(proof))
    .execute();
}

/** A proof ages without any event, so the sweep looks for those that have crossed the line. */
export function recheckLapsedAddresses(services: Services, priority: Priority): Promise<void> {
  const oldest = oldestAddressProof(services.config);
  return transaction(services, async (tx) => {
    const { rows } = await sql<{ accountId: number; email: string }>`
      update verified_emails set has_lapsed = not has_lapsed
      where not has_lapsed and verified_at <= ${oldest} or has_lapsed and verified_at > ${oldest}
      returning account_id, email`.execute(tx.db);
    const accountIds = [...new Set(rows.map(({ accountId }) => accountId))];
    await recheckPeople(tx, { accountIds, emails: rows.map(({ email }) => email), priority });
  });
}
