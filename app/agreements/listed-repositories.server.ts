import { sql } from "kysely";
import { audit } from "~/audit/record.server";
import type { Context, HasDb } from "~/platform/context";
import { invalidField } from "~/platform/refusal";
import { requireManaged } from "./access.server";
import type { Agreement, AgreementAddress } from "./agreement";
import { changeGovernance } from "./change.server";

type Named = { id: number; name: string };

/** How many repositories a form offers to tick, beside those already listed. */
const CHOICES_SHOWN = 200;

/** The repositories that a group lists, or that an account-wide agreement leaves out. */
export function getListed({ db }: HasDb, agreementId: number): Promise<Named[]> {
  return db
    .selectFrom("agreementRepositories")
    .innerJoin("repositories", "repositories.id", "repositoryId")
    .select(["id", "name"])
    .where("agreementId", "=", agreementId)
    .where("installationId", "is not", null)
    .orderBy(sql`lower(name)`)
    .execute();
}

/** The account's repositories that a live group lists, with that group's name. */
export async function getGrouped(
  { db }: HasDb,
  accountId: number,
  exceptAgreementId?: number,
): Promise<Map<number, string>> {
  const rows = await db
    .selectFrom("agreementRepositories")
    .innerJoin("agreements", "agreements.id", "agreementId")
    .select(["agreementRepositories.repositoryId", "name"])
    .where((row) => row.and({ accountId, scope: "group", deletedAt: null }))
    .where("agreementId", "is distinct from", exceptAgreementId ?? null)
    .$narrowType<{ name: string }>()
    .execute();
  return new Map(rows.map(({ repositoryId, name }) => [repositoryId, name]));
}

async function requireNamed(
  { db }: HasDb,
  agreement: Agreement,
  names: string[],
): Promise<Named[]> {
  const prefix = `${agreement.owner.toLowerCase()}/`;
  const wanted = names
    .map((name) => name.toLowerCase())
    .map((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : name));
  const found = await db
    .selectFrom("repositories")
    .select(["id", "name"])
    .where("accountId", "=", agreement.accountId)
    .where("installationId", "is not", null)
    .where(sql<boolean>`lower(name) = any(${wanted}::text[])`)
    .execute();
  const foundNames = new Set(found.map(({ name }) => name.toLowerCase()));
  const missing = wanted.find((name) => !foundNames.has(name));
  if (missing === undefined) return found;
  throw invalidField(
    "repositories",
    `The App is not installed on ${agreement.owner}/${missing}. Check the name, or install it there.`,
  );
}

/**
 * Replaces the list, under the account's governance lock. Repositories that the App cannot reach
 * at present cannot be named, so they stay as they are.
 */
export async function storeListed(tx: HasDb, agreement: Agreement, names: string[]): Promise<void> {
  const repositories = await requireNamed(tx, agreement, names);
  if (agreement.scope === "group") {
    const grouped = await getGrouped(tx, agreement.accountId, agreement.id);
    const taken = repositories.find(({ id }) => grouped.has(id));
    if (taken) {
      throw invalidField(
        "repositories",
        `${taken.name} is already in the group “${grouped.get(taken.id)}”. A repository can be in one group only, so take it out of that one first.`,
      );
    }
  }
  await sql`
    delete from agreement_repositories using repositories
    where agreement_id = ${agreement.id} and id = repository_id and installation_id is not null
  `.execute(tx.db);
  await sql`
    insert into agreement_repositories (agreement_id, repository_id)
    select ${agreement.id}, unnest(${repositories.map(({ id }) => id)}::bigint[])`.execute(tx.db);
}

/** Sets the repositories that a group lists, or that an account-wide agreement leaves out. */
export async function setRepositories(
  context: Context,
  address: AgreementAddress,
  { repositories }: { repositories: string[] },
): Promise<Agreement> {
  const managed = await requireManaged(context, address);
  return changeGovernance(context, managed, async (tx, agreement) => {
    if (agreement.scope === "repository") {
      throw invalidField(
        "repositories",
        "This agreement is for one repository, so it has no list of repositories to change.",
      );
    }
    const snapshot = async (): Promise<Record<string, string[]>> => ({
      [agreement.scope === "group" ? "listed" : "leftOut"]: (await getListed(tx, agreement.id)).map(
        ({ name }) => name,
      ),
    });
    const before = await snapshot();
    await storeListed(tx, agreement, repositories);
    const after = await snapshot();
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    await audit(tx, {
      action: "agreement.repositories_changed",
      subject: { type: "agreement", id: agreement.id },
      agreement,
      before,
      after,
    });
  });
}

export type RepositoryChoices = {
  /** `group` names another group that lists it. */
  shown: { name: string; group: string | null; hasOwnAgreement: boolean }[];
  /** How many more the account has. */
  more: number;
};

/** What a form offers to tick. The caller has checked that the reader manages the account. */
export async function getRepositoryChoices(
  scope: HasDb,
  accountId: number,
  agreementId?: number,
): Promise<RepositoryChoices> {
  const listed = agreementId === undefined ? [] : await getListed(scope, agreementId);
  const grouped = await getGrouped(scope, accountId, agreementId);
  const { rows } = await sql<Named & { hasOwnAgreement: boolean; total: number }>`
    select id, name, count(*) over ()::int as total, exists (select from agreements
      where repository_id = repositories.id and deleted_at is null) as has_own_agreement
    from repositories where account_id = ${accountId} and installation_id is not null
    order by id = any(${listed.map(({ id }) => id)}::bigint[]) desc, archived, lower(name)
    limit ${listed.length + CHOICES_SHOWN}`.execute(scope.db);
  return {
    shown: rows.map(({ id, name, hasOwnAgreement }) => ({
      name,
      hasOwnAgreement,
      group: grouped.get(id) ?? null,
    })),
    more: (rows[0]?.total ?? 0) - rows.length,
  };
}
