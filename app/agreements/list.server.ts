import { sql } from "kysely";
import { keyReaches, requireActor } from "~/access/actor";
import { listMyOrganizations } from "~/access/organizations.server";
import { isAtLeast, type Role } from "~/access/roles";
import { listKnownRepositoryIds } from "~/installations/github-rights.server";
import { selectRepositories } from "~/installations/repositories.server";
import type { Context } from "~/platform/context";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { oncePerRequest } from "~/platform/request-memo.server";
import { canSeeRepository } from "./access.server";
import type { Agreement } from "./agreement";
import { selectAgreements } from "./find.server";

/** The organisations where the caller has a role, and the repositories they were seen to administer. */
export async function getReach(
  context: Context,
  role: Role = "admin",
): Promise<{ accountIds: number[]; repositoryIds: number[] }> {
  const { accountId } = requireActor(context);
  const organizations = await listMyOrganizations(context);
  return {
    accountIds: organizations.filter((one) => isAtLeast(one.role, role)).map(({ id }) => id),
    repositoryIds: await oncePerRequest(context, `administered:${accountId}`, async () =>
      accountId === null ? [] : listKnownRepositoryIds(context, accountId, "admin"),
    ),
  };
}

/** Of repositories that the caller once administered, the private ones that they no longer see. */
export async function listLost(context: Context, ids: number[]): Promise<number[]> {
  if (ids.length === 0) return [];
  const repositories = await selectRepositories(context)
    .where(sql<boolean>`repositories.id = any(${ids}::bigint[]) and repositories.private`)
    .execute();
  const seen = await Promise.all(repositories.map((one) => canSeeRepository(context, one)));
  return repositories.filter((_, at) => !seen[at]).map(({ id }) => id);
}

type Wanted = { deleted?: boolean; role?: Role };

/** `deleted` asks for the deleted ones; `role: "member"` adds those whose records the caller reads. */
async function selectManaged(
  context: Context,
  { deleted = false, role }: Wanted,
): Promise<ReturnType<typeof selectAgreements>> {
  const { accountIds, repositoryIds } = await getReach(context, role);
  const byRole = sql<boolean>`agreements.account_id = any(${accountIds}::bigint[])`;
  const all = selectAgreements(context).where(
    "agreements.deletedAt",
    deleted ? "is not" : "is",
    null,
  );
  const withoutRole = await all
    .where(
      sql<boolean>`not ${byRole} and agreements.repository_id = any(${repositoryIds}::bigint[])`,
    )
    .execute();
  const administered = withoutRole
    .filter(({ accountId }) => keyReaches(context, accountId))
    .flatMap(({ repositoryId }) => repositoryId ?? []);
  const lost = await listLost(context, administered);
  const kept = administered.filter((id) => !lost.includes(id));
  return all.where(sql<boolean>`(${byRole} or agreements.repository_id = any(${kept}::bigint[]))`);
}

/** The agreements that the caller manages, by address. */
export async function listManagedAgreements(
  context: Context,
  wanted: Wanted = {},
): Promise<Agreement[]> {
  const query = await selectManaged(context, wanted);
  return query
    .orderBy(sql`lower(accounts.login), lower(repositories.name) nulls first, agreements.id`)
    .execute();
}

/** The agreements whose records the caller can read, newest first. */
export async function listReadableAgreements(
  context: Context,
  { deleted, ...request }: PageRequest & { deleted?: boolean },
): Promise<Page<Agreement>> {
  const query = await selectManaged(context, { deleted, role: "member" });
  return fetchPage(query, "agreements.id", request);
}
