import type { Account } from "~/github/types";
import { findOwner, getAccounts } from "~/installations/accounts.server";
import { knownInstallations } from "~/installations/fragments.server";
import { listOwnedOrganizations } from "~/installations/member-lists.server";
import type { Context } from "~/platform/context";
import { nullIfRefused, Refusal } from "~/platform/refusal";
import { oncePerRequest } from "~/platform/request-memo.server";
import { keyReaches, requireActor } from "./actor";
import { findGrant } from "./grants.server";
import { isAtLeast, type Role } from "./roles";

export type Organization = Account & { role: Role };

/** The stronger of the caller's role from GitHub and the one given to them here. */
export async function roleIn(context: Context, tenantId: number): Promise<Role | null> {
  const { actor } = context;
  if (!actor || !keyReaches(context, tenantId)) return null;
  const grant = await oncePerRequest(context, `grant:${actor.userId}:${tenantId}`, () =>
    findGrant(context, tenantId, actor),
  );
  return grant?.role ?? null;
}

/** Those of these accounts that the instance serves or has served, alphabetically. */
export async function listTenants(context: Context, ids: number[]): Promise<Account[]> {
  if (ids.length === 0) return [];
  const tenants = await context.db
    .selectFrom(knownInstallations.as("installation"))
    .select("accountId")
    .where("accountId", "in", [...new Set(ids)])
    .where("allowed", "=", true)
    .execute();
  const accounts = await getAccounts(
    context,
    tenants.map(({ accountId }) => accountId),
  );
  return [...accounts.values()].sort((a, b) => a.login.localeCompare(b.login, "en"));
}

export function findTenant(context: Context, owner: string): Promise<Account | null> {
  return oncePerRequest(context, `tenant:${owner}`, async () => {
    const account = await findOwner(context, owner);
    return account && ((await listTenants(context, [account.id]))[0] ?? null);
  });
}

/** One wording for "absent" and "not yours", so that it reveals no tenant. */
export function noSuchOrganization(): Refusal {
  return new Refusal(
    "not_found",
    "You have no role in an organisation of that name here. Check the address, or ask one of its owners to invite you.",
  );
}

export function assertRole(
  { login, role }: Pick<Organization, "login" | "role">,
  needed: Role,
): void {
  if (isAtLeast(role, needed)) return;
  throw new Refusal("forbidden", `This needs the ${needed} role in ${login}; yours is ${role}.`);
}

export async function requireOrganization(
  context: Context,
  owner: string,
  needed: Role,
): Promise<Organization> {
  requireActor(context);
  const account = await findTenant(context, owner);
  const role = account && (await roleIn(context, account.id));
  if (!account || !role) throw noSuchOrganization();
  const organization = { ...account, role };
  assertRole(organization, needed);
  return organization;
}

/** The accounts in which the caller had a role when that was last known. It authorises nothing. */
export async function listCandidateIds(context: Context): Promise<number[]> {
  const { userId, accountId } = requireActor(context);
  const memberships = await context.db
    .selectFrom("memberships")
    .select("accountId as id")
    .where("userId", "=", userId)
    .execute();
  const fromGitHub =
    accountId === null
      ? []
      : [{ id: accountId }, ...(await listOwnedOrganizations(context, accountId))];
  return [...memberships, ...fromGitHub].map(({ id }) => id);
}

/** The organisations in which the caller has a role, alphabetically. */
export async function listMyOrganizations(context: Context): Promise<Organization[]> {
  const accounts = await oncePerRequest(
    context,
    `candidates:${requireActor(context).userId}`,
    async () => listTenants(context, await listCandidateIds(context)),
  );
  const organizations = await Promise.all(
    accounts.map(async (account) => {
      const role = await roleIn(context, account.id).catch(nullIfRefused);
      return role ? [{ ...account, role }] : [];
    }),
  );
  return organizations.flat();
}
