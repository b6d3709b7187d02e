import { sql } from "kysely";
import * as v from "valibot";
import type { InstalledRepository } from "~/github/installations.server";
import { transaction, type Services } from "~/platform/context";
import { recheckRepositories } from "~/platform/recheck.server";
import { dropRepositoryRights } from "./github-rights.server";
import { getRepository, type Repository } from "./repositories.server";

const namesPrivateRepository = v.object({
  repository: v.object({ id: v.pipe(v.number(), v.safeInteger()), private: v.literal(true) }),
});

/**
 * Hides a repository as soon as a webhook calls it private, since GitHub may not answer for an
 * hour. True if that is news: the webhook may be an old one, so the caller then asks GitHub.
 */
export async function hideIfPrivate(services: Services, payload: unknown): Promise<boolean> {
  if (!v.is(namesPrivateRepository, payload)) return false;
  const { id } = payload.repository;
  const wasPublic = await services.db
    .selectFrom("repositories")
    .select("id")
    .where((row) => row.and({ id, private: false }))
    .executeTakeFirst();
  if (!wasPublic) return false;
  await transaction(services, async (tx) => {
    await tx.db.updateTable("repositories").set({ private: true }).where("id", "=", id).execute();
    await dropRepositoryRights(tx, id, "readers");
  });
  return true;
}

type Row = InstalledRepository & { accountId: number; installationId: number | null };

// Seven or eight values a row stay well below Postgres's 65,535 parameters.
const ROWS_PER_INSERT = 1_000;

async function upsert({ db }: Services, rows: Row[]): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    await db
      .insertInto("repositories")
      .values(rows.slice(start, start + ROWS_PER_INSERT))
      .onConflict((conflict) =>
        conflict.column("id").doUpdateSet(({ ref }) => ({
          nodeId: ref("excluded.nodeId"),
          accountId: ref("excluded.accountId"),
          installationId: ref("excluded.installationId"),
          name: ref("excluded.name"),
          private: ref("excluded.private"),
          archived: ref("excluded.archived"),
          defaultBranch: ref("excluded.defaultBranch"),
          changedAt: new Date(),
        })),
      )
      .execute();
  }
}

/** Called in the transaction that stores a rename or a transfer, with the repository as it was. */
export type OnMoved = (tx: Services, before: Repository) => Promise<void>;

async function move(tx: Services, row: Row, onMoved: OnMoved): Promise<void> {
  const before = await getRepository(tx, row.id);
  await upsert(tx, [row]);
  if (!before) return;
  await tx.db
    .insertInto("formerRepositoryNames")
    .values({ accountId: before.accountId, name: before.name.toLowerCase(), repositoryId: row.id })
    .onConflict((conflict) =>
      conflict.columns(["accountId", "name"]).doUpdateSet({ repositoryId: row.id }),
    )
    .execute();
  if (before.accountId !== row.accountId) await dropRepositoryRights(tx, row.id, "everyone");
  await onMoved(tx, before);
}

/** Makes `listed` the installation's repositories, inside the caller's transaction. */
export async function storeRepositories(
  tx: Services,
  installation: { id: number; accountId: number },
  listed: InstalledRepository[],
  onMoved: OnMoved,
): Promise<void> {
  const ids = listed.map(({ id }) => id);
  const isListed = sql<boolean>`id = any(${ids}::bigint[])`;
  const stored = await tx.db.selectFrom("repositories").selectAll().where(isListed).execute();
  const known = new Map(stored.map((row) => [row.id, row]));
  // A list that shifts between two pages can name a repository twice.
  const changed = [...new Map(listed.map((repository) => [repository.id, repository])).values()]
    .map((repository): Row => ({
      ...repository,
      accountId: installation.accountId,
      installationId: installation.id,
    }))
    .filter((row) => {
      const before = known.get(row.id);
      return Object.entries(row).some(([key, value]) => before?.[key as keyof Row] !== value);
    });

  const changedIds = changed.map(({ id }) => id);
  const hasLeft = sql<boolean>`installation_id = ${installation.id} and not ${isListed}`;
  // After a transfer two installations change the same rows. One order keeps them from deadlocking.
  await sql`select from repositories where ${hasLeft} or id = any(${changedIds}::bigint[])
    order by id for no key update`.execute(tx.db);
  await tx.db.updateTable("repositories").set({ installationId: null }).where(hasLeft).execute();

  const hasMoved = ({ id, accountId, name }: Row): boolean => {
    const before = known.get(id);
    return before !== undefined && (before.accountId !== accountId || before.name !== name);
  };
  await upsert(
    tx,
    changed.filter((row) => !hasMoved(row)),
  );
  for (const row of changed.filter(hasMoved)) await move(tx, row, onMoved);
  for (const row of changed) {
    const hasClosed = row.private && known.get(row.id)?.private === false;
    if (hasClosed) await dropRepositoryRights(tx, row.id, "readers");
  }
  await recheckRepositories(tx, changedIds);
}
