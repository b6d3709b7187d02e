import { sql } from "kysely";
import {
  ACCOUNT_WIDE,
  agreementPath,
  type AgreementAddress,
  type AgreementScope,
} from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import { getReach, listLost } from "~/agreements/list.server";
import {
  getRepositoryChoices,
  type RepositoryChoices,
} from "~/agreements/listed-repositories.server";
import { getAccounts } from "~/installations/accounts.server";
import { getRepository, selectRepositories } from "~/installations/repositories.server";
import type { Context } from "~/platform/context";
import { findOccupant, placementOf, requireTarget } from "../target.server";

const PAGE_SIZE = 20;

export type Picker = {
  /** Where the caller can publish for several repositories at once. */
  accounts: string[];
  repositories: {
    owner: string;
    name: string;
    private: boolean;
    archived: boolean;
    /** The scope of the agreement that governs it now. */
    governedBy: AgreementScope | null;
  }[];
  /** The full name after which the next page starts. */
  next: string | null;
};

/** The repositories that the caller was last seen to administer, alphabetically. */
export async function listPickable(
  context: Context,
  { q = "", after = "" }: { q?: string; after?: string },
): Promise<Picker> {
  const { accountIds, repositoryIds } = await getReach(context);
  const fullName = sql`lower(accounts.login || '/' || repositories.name) collate "C"`;
  const found = await selectRepositories(context)
    .innerJoin("activeInstallations as active", "active.id", "repositories.installationId")
    .select(
      sql<AgreementScope | null>`(select scope from agreements where id = governance.agreement_id)`.as(
        "governedBy",
      ),
    )
    .where(
      sql<boolean>`(repositories.account_id = any(${accountIds}::bigint[])
        or repositories.id = any(${repositoryIds}::bigint[]))`,
    )
    .where(sql<boolean>`strpos(${fullName}, ${q.toLowerCase()}) > 0`)
    .where(sql<boolean>`${fullName} > ${after.toLowerCase()}`)
    .orderBy(fullName)
    .limit(PAGE_SIZE + 1)
    .execute();
  const page = found.slice(0, PAGE_SIZE);
  const withoutRole = page.filter(({ accountId }) => !accountIds.includes(accountId));
  const lost = await listLost(
    context,
    withoutRole.map(({ id }) => id),
  );
  const shown = page.filter(({ id }) => !lost.includes(id));
  const last = found.length > PAGE_SIZE ? shown.at(-1) : undefined;
  const accounts = await getAccounts(context, accountIds);
  return {
    accounts: accountIds.flatMap((id) => accounts.get(id)?.login ?? []),
    repositories: shown.map((repository) => ({
      owner: repository.owner,
      name: repository.name,
      private: repository.private,
      archived: repository.archived,
      governedBy: repository.governedBy,
    })),
    next: last ? `${last.owner}/${last.name}` : null,
  };
}

export type Destination = AgreementAddress & {
  scope: AgreementScope;
  /** The agreement that is in the way, or the wider one that a repository would leave. */
  existing: { title: string; path: string; isInTheWay: boolean } | null;
  choices: RepositoryChoices | null;
};

/** What the form needs to know of the place chosen. A group, which has no slug yet, is `~`. */
export async function describeDestination(
  context: Context,
  address: AgreementAddress,
): Promise<Destination> {
  const target = await requireTarget(context, address);
  const { accountId, repositoryId } = target;
  const repository = repositoryId === null ? null : await getRepository(context, repositoryId);
  const scope = repository ? "repository" : address.repo === ACCOUNT_WIDE ? "account" : "group";
  const existing = repository?.agreementId
    ? await getAgreement(context, repository.agreementId)
    : scope === "account" && (await findOccupant(context, placementOf(target, address)));
  return {
    ...(repository ? { owner: repository.owner, repo: repository.name } : address),
    scope,
    existing: existing
      ? {
          title: existing.title,
          path: agreementPath(existing),
          isInTheWay: existing.scope === scope,
        }
      : null,
    choices: repository ? null : await getRepositoryChoices(context, accountId),
  };
}
