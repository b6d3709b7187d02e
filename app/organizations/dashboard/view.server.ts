import { createCookie } from "@remix-run/node";
import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { assertRole, findTenant, noSuchOrganization, roleIn } from "~/access/organizations.server";
import { isAtLeast, type Role } from "~/access/roles";
import type { Account } from "~/github/types";
import { findActiveInstallationId } from "~/installations/accounts.server";
import {
  administersRepository,
  listKnownRepositoryIds,
} from "~/installations/github-rights.server";
import { selectRepositories } from "~/installations/repositories.server";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";

export type Layout = "cards" | "list";

const cookie = createCookie("countersign_layout", {
  httpOnly: true,
  sameSite: "lax",
  maxAge: 365 * 24 * 60 * 60,
});

export async function readLayout(request: Request): Promise<Layout> {
  return (await cookie.parse(request.headers.get("Cookie"))) === "list" ? "list" : "cards";
}

/** Returns the `Set-Cookie` header. */
export function rememberLayout(layout: Layout): Promise<string> {
  return cookie.serialize(layout);
}

/** What someone may see of an organisation. */
export type View = {
  tenant: Account;
  /** Null for someone who only administers repositories in it. */
  role: Role | null;
  /** The repositories in view; null for all. */
  repositoryIds: number[] | null;
  isInstalled: boolean;
};

/** Each costs a call to GitHub every three minutes. Governed ones come first. */
const OWN_REPOSITORY_LIMIT = 50;

async function listAdministeredIds(context: Context, tenantId: number): Promise<number[]> {
  const { accountId } = requireActor(context);
  if (accountId === null) return [];
  const knownIds = await listKnownRepositoryIds(context, accountId, "admin");
  const candidates = await selectRepositories(context)
    .where("repositories.accountId", "=", tenantId)
    .where(sql<boolean>`repositories.id = any(${knownIds}::bigint[])`)
    .orderBy(sql`governance.agreement_id is null`)
    .orderBy("repositories.name")
    .limit(OWN_REPOSITORY_LIMIT)
    .execute();
  const answers = await Promise.all(
    candidates.map((repository) => administersRepository(context, accountId, repository)),
  );
  return candidates.filter((_, index) => answers[index]).map(({ id }) => id);
}

export async function findView(context: Context, tenant: Account): Promise<View | null> {
  if (!keyReaches(context, tenant.id)) return null;
  const role = await roleIn(context, tenant.id);
  const repositoryIds = role ? null : await listAdministeredIds(context, tenant.id);
  if (repositoryIds?.length === 0) return null;
  const isInstalled = (await findActiveInstallationId(context, tenant.id)) !== null;
  return { tenant, role, repositoryIds, isInstalled };
}

export async function requireView(context: Context, owner: string): Promise<View> {
  requireActor(context);
  const tenant = await findTenant(context, owner);
  const view = tenant && (await findView(context, tenant));
  if (!view) throw noSuchOrganization();
  return view;
}

/** Whether they may publish and remove agreements for the repositories in view. */
export function canManage({ role }: View): boolean {
  return role === null || isAtLeast(role, "admin");
}

/** The repositories whose agreements the caller may publish and remove. */
export async function requireManagingView(context: Context, owner: string): Promise<View> {
  const view = await requireView(context, owner);
  if (view.role === null || canManage(view)) return view;
  // A member can still be the admin of a repository.
  const repositoryIds = await listAdministeredIds(context, view.tenant.id);
  if (repositoryIds.length === 0)
    assertRole({ login: view.tenant.login, role: view.role }, "admin");
  return { ...view, role: null, repositoryIds };
}

/** The same view, of one repository in it if one is named. */
export async function narrowView(
  { db }: Context,
  view: View,
  repositoryId: number | undefined,
): Promise<View> {
  if (repositoryId === undefined) return view;
  const isInView =
    view.repositoryIds?.includes(repositoryId) ??
    (await db
      .selectFrom("repositories")
      .select("id")
      .where((row) => row.and({ id: repositoryId, accountId: view.tenant.id }))
      .executeTakeFirst());
  if (isInView) return { ...view, repositoryIds: [repositoryId] };
  throw new Refusal("not_found", `${view.tenant.login} has no such repository that you can see.`);
}
