import { sql, type RawBuilder } from "kysely";
import type { Actor } from "~/platform/context";

/** Whether the user was given a role in any organisation. */
export function holdsGivenRole(userId: RawBuilder<unknown>): RawBuilder<boolean> {
  return sql`exists (select from memberships where user_id = ${userId})`;
}

export function organizationTraces({ userId }: Actor): Record<string, RawBuilder<unknown>> {
  return {
    roles: sql`select login as organization, role, created_at
      from memberships join accounts on accounts.id = account_id where user_id = ${userId}`,
  };
}

type Person = Pick<Actor, "accountId" | "name" | "email" | "avatarUrl"> & {
  id: number;
  /** What `identify` would call them. */
  label: string;
};

/** The users, each with the name that their colleagues see. */
export const people = sql<Person>`(
  select users.id, users.account_id, users.name, users.email, accounts.avatar_url,
    coalesce(accounts.login, users.email, users.name, 'someone') as label
  from users left join accounts on accounts.id = users.account_id)`;

/** Each address that GitHub showed as verified at a sign-in, with its account. */
export const verifiedAddresses = sql`(select email, account_id, verified_at from verified_emails)`;

export function authTraces({ userId }: Actor): Record<string, RawBuilder<unknown>> {
  return {
    apiKeys: sql`select name, prefix, read_only, login as organization, api_keys.created_at,
        expires_at, last_used_at, revoked_at
      from api_keys left join accounts on accounts.id = account_id
      where user_id = ${userId} order by api_keys.id`,
    sessions: sql`select created_at, expires_at from sessions where user_id = ${userId}`,
  };
}
