import { sql, type Expression, type SelectQueryBuilder } from "kysely";
import type { RepositoryRef } from "~/github/types";
import type { HasDb } from "~/platform/context";
import type { DB } from "~db/schema";

export type Repository = {
  id: number;
  nodeId: string;
  accountId: number;
  owner: string;
  name: string;
  private: boolean;
  archived: boolean;
  defaultBranch: string;
  /** Null while the App cannot act on it: deleted, deselected, suspended or uninstalled. */
  installationId: number | null;
  /** The agreement that governs it. */
  agreementId: number | null;
};

export type ReachableRepository = Repository & RepositoryRef;

export function isReachable(repository: Repository | null): repository is ReachableRepository {
  return repository !== null && repository.installationId !== null;
}

/** The start of any query for repositories. */
export function selectRepositories({
  db,
}: HasDb): SelectQueryBuilder<DB, "repositories" | "accounts" | "governance", Repository> {
  return db
    .selectFrom("repositories")
    .innerJoin("accounts", "accounts.id", "repositories.accountId")
    .innerJoin("governance", "governance.repositoryId", "repositories.id")
    .select((row) => [
      "repositories.id",
      "repositories.nodeId",
      "repositories.accountId",
      "accounts.login as owner",
      "repositories.name",
      "repositories.private",
      "repositories.archived",
      "repositories.defaultBranch",
      "governance.agreementId",
      row
        .selectFrom("activeInstallations")
        .select("activeInstallations.id")
        .whereRef("activeInstallations.id", "=", "repositories.installationId")
        .as("installationId"),
    ]);
}

export async function getRepository(scope: HasDb, id: number): Promise<Repository | null> {
  const found = await selectRepositories(scope)
    .where("repositories.id", "=", id)
    .executeTakeFirst();
  return found ?? null;
}

export function isRepositoryName(name: string): boolean {
  return /^[\w.-]{1,100}$/.test(name);
}

/** The repository that has this name now, or no row. */
export function selectByName(
  scope: HasDb,
  accountId: number | Expression<{ id: number }>,
  name: string,
): ReturnType<typeof selectRepositories> {
  return (
    selectRepositories(scope)
      .where(sql<boolean>`repositories.account_id = ${accountId}`)
      .where(sql`lower(repositories.name)`, "=", name.toLowerCase())
      // A deleted repository's name can be taken again.
      .orderBy(sql`repositories.installation_id is null`)
      .orderBy("repositories.changedAt", "desc")
      .limit(sql.lit(1))
  );
}

/** By its name, else by one that it had before a rename or a transfer. */
export async function findRepository(
  scope: HasDb,
  accountId: number,
  name: string,
): Promise<Repository | null> {
  if (!isRepositoryName(name)) return null;
  const current = await selectByName(scope, accountId, name).executeTakeFirst();
  if (current) return current;
  const former = await scope.db
    .selectFrom("formerRepositoryNames")
    .select("repositoryId")
    .where("accountId", "=", accountId)
    .where("name", "=", name.toLowerCase())
    .executeTakeFirst();
  return former ? getRepository(scope, former.repositoryId) : null;
}

export async function countRepositories({ db }: HasDb, installationId: number): Promise<number> {
  const { count } = await db
    .selectFrom("repositories")
    .select(sql<number>`count(*)::int`.as("count"))
    .where("installationId", "=", installationId)
    .executeTakeFirstOrThrow();
  return count;
}

/** The `share` of an installation's repositories whose last turn is longest ago. They go to the back. */
export async function takeRepositoryTurns(
  tx: HasDb,
  installationId: number,
  { share, atLeast }: { share: number; atLeast: number },
): Promise<number[]> {
  const size = Math.max(Math.ceil(share * (await countRepositories(tx, installationId))), atLeast);
  const { rows } = await sql<{ id: number }>`
    update repositories set compared_at = now() where id in (
      select id from repositories where installation_id = ${installationId}
      order by compared_at limit ${size} for no key update skip locked)
    returning id`.execute(tx.db);
  return rows.map(({ id }) => id);
}
