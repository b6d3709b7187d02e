import type { Account } from "~/github/types";
import { transaction, type Context } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { Refusal } from "~/platform/refusal";
import { keyReaches, requireActor } from "../actor";
import { findGrant, type Grant } from "../grants.server";
import { assertRole, findTenant, noSuchOrganization } from "../organizations.server";
import type { Role } from "../roles";

/** Someone's right to change who belongs to an organisation. */
export type Authority = Grant & { tenant: Account; userId: number };

export function assertAuthority({ tenant, role }: Authority, needed: Role): void {
  assertRole({ login: tenant.login, role }, needed);
}

export async function requireAuthority(
  context: Context,
  owner: string,
  needed: Role,
): Promise<Authority> {
  const actor = requireActor(context);
  const tenant = await findTenant(context, owner);
  const grant =
    tenant && keyReaches(context, tenant.id) && (await findGrant(context, tenant.id, actor));
  if (!tenant || !grant) throw noSuchOrganization();
  const authority = { ...grant, tenant, userId: actor.userId };
  assertAuthority(authority, needed);
  return authority;
}

/**
 * Runs `work` as the only change to the organisation's roles, provided that the authority still
 * stands. Of two owners who remove each other at once, the second is therefore refused.
 */
export function withAuthority<T>(
  context: Context,
  { tenant, userId, role, fromGitHub }: Authority,
  work: (tx: Context) => Promise<T>,
): Promise<T> {
  return transaction(context, async (tx) => {
    await lock(tx, `roles:${tenant.id}`);
    const held = await tx.db
      .selectFrom("memberships")
      .select("role")
      .where((row) => row.and({ accountId: tenant.id, userId }))
      .executeTakeFirst();
    if (!fromGitHub && held?.role !== role) {
      throw new Refusal(
        "conflict",
        `The roles in ${tenant.login} changed a moment ago, so nothing was done. Reload the page.`,
      );
    }
    return work(tx);
  });
}
