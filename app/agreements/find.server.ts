import { sql, type SelectQueryBuilder } from "kysely";
import { findOwner, selectByLogin } from "~/installations/accounts.server";
import {
  findRepository,
  isRepositoryName,
  selectByName,
  type Repository,
} from "~/installations/repositories.server";
import type { HasDb } from "~/platform/context";
import { oncePerRequest, type Reader } from "~/platform/request-memo.server";
import type { DB } from "~db/schema";
import { ACCOUNT_WIDE, type Agreement, type AgreementAddress } from "./agreement";
import { settingNames } from "./settings";

/** An address's agreement, and the repository through which it was reached. */
export type Located = {
  agreement: Agreement;
  repository: Repository | null;
  /** Set when the agreement left this address in a transfer. */
  hasMoved?: true;
};

/** The start of any query for agreements. It checks nobody's rights. */
export function selectAgreements({ db }: HasDb): SelectQueryBuilder<DB, "agreements", Agreement> {
  const query = db
    .selectFrom("agreements")
    .innerJoin("accounts", "accounts.id", "agreements.accountId")
    .leftJoin("repositories", "repositories.id", "agreements.repositoryId")
    .select([
      "agreements.id",
      "agreements.accountId",
      "agreements.scope",
      "agreements.repositoryId",
      ...settingNames.map((name) => `agreements.${name}` as const),
      "agreements.createdAt",
      "agreements.deletedAt",
      "accounts.login as owner",
      // The name of a deleted or orphaned agreement can be taken again, so it goes by its id.
      sql<string>`case
        when agreements.deleted_at is not null then '~' || agreements.id
        when agreements.scope = 'account' then ${sql.lit(ACCOUNT_WIDE)}
        when agreements.scope = 'group' then '~' || agreements.slug
        when repositories.installation_id is null then '~' || agreements.id
        else repositories.name end`.as("repo"),
      sql<string>`coalesce(agreements.name, accounts.login || coalesce('/' || repositories.name, ''))`.as(
        "title",
      ),
    ]);
  return query as unknown as SelectQueryBuilder<DB, "agreements", Agreement>;
}

export function getAgreement(scope: Reader, id: number): Promise<Agreement> {
  return oncePerRequest(scope, `agreement:${id}`, () =>
    selectAgreements(scope).where("agreements.id", "=", id).executeTakeFirstOrThrow(),
  );
}

/** The live one if there is one, else the one deleted last. */
function latest(query: ReturnType<typeof selectAgreements>): Promise<Agreement | undefined> {
  return query.orderBy(sql`agreements.deleted_at desc nulls first`).executeTakeFirst();
}

function findByTilde(
  scope: HasDb,
  accountId: number,
  repo: string,
): Promise<Agreement | undefined> {
  const owned = selectAgreements(scope).where("agreements.accountId", "=", accountId);
  const name = repo.slice(1).toLowerCase();
  if (`~${name}` === ACCOUNT_WIDE) return latest(owned.where("agreements.scope", "=", "account"));
  if (/^\d{1,15}$/.test(name)) return latest(owned.where("agreements.id", "=", Number(name)));
  return latest(owned.where("agreements.slug", "=", name));
}

async function findMoved(scope: HasDb, accountId: number, key: string): Promise<Located | null> {
  const former = await scope.db
    .selectFrom("formerAgreementAddresses")
    .select("agreementId")
    .where((row) => row.and({ accountId, key }))
    .executeTakeFirst();
  if (!former) return null;
  const agreement = await getAgreement(scope, former.agreementId);
  return { agreement, repository: null, hasMoved: true };
}

/** The usual address, a governed repository under its present name, takes one query. */
async function findGoverning(
  scope: HasDb,
  { owner, repo }: AgreementAddress,
): Promise<Located | null> {
  if (!isRepositoryName(repo)) return null;
  const named = selectByName(scope, selectByLogin(scope, owner).select("id"), repo);
  const found = await selectAgreements(scope)
    .innerJoin(named.as("named"), "named.agreementId", "agreements.id")
    .select(
      sql<Repository>`json_build_object('id', named.id, 'nodeId', named.node_id,
        'accountId', named.account_id, 'owner', named.owner, 'name', named.name,
        'private', named.private, 'archived', named.archived, 'defaultBranch', named.default_branch,
        'installationId', named.installation_id, 'agreementId', named.agreement_id)`.as(
        "repository",
      ),
    )
    .executeTakeFirst();
  if (!found) return null;
  const { repository, ...agreement } = found;
  return { agreement, repository };
}

async function followAddress(
  scope: Reader,
  { owner, repo }: AgreementAddress,
): Promise<Located | null> {
  const account = await findOwner(scope, owner);
  if (!account) return null;
  if (repo.startsWith("~")) {
    if (!/^~[a-z0-9-]+$/i.test(repo)) return null;
    const agreement = await findByTilde(scope, account.id, repo);
    const here = agreement ? { agreement, repository: null } : null;
    if (agreement && (!agreement.deletedAt || agreement.repo === repo)) return here;
    return (await findMoved(scope, account.id, repo.toLowerCase())) ?? here;
  }
  const repository = await findRepository(scope, account.id, repo);
  if (!repository) return null;
  if (repository.agreementId !== null) {
    return { agreement: await getAgreement(scope, repository.agreementId), repository };
  }
  const deleted = await latest(
    selectAgreements(scope).where("agreements.repositoryId", "=", repository.id),
  );
  return deleted ? { agreement: deleted, repository } : null;
}

/** An address leads to its live agreement, else to one transferred away, else to a deleted one. */
export function locateAgreement(scope: Reader, address: AgreementAddress): Promise<Located | null> {
  const key = JSON.stringify(["address", address.owner, address.repo]);
  return oncePerRequest(
    scope,
    key,
    async () => (await findGoverning(scope, address)) ?? followAddress(scope, address),
  );
}

/** The repositories that an agreement governs now. */
export async function listGovernedRepositoryIds(
  { db }: HasDb,
  agreement: Pick<Agreement, "id" | "accountId">,
): Promise<number[]> {
  const governed = await db
    .selectFrom("governance")
    .select("repositoryId")
    .where("accountId", "=", agreement.accountId)
    .where("agreementId", "=", agreement.id)
    .$narrowType<{ repositoryId: number }>()
    .execute();
  return governed.map(({ repositoryId }) => repositoryId);
}
