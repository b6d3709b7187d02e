import { requireActor } from "~/access/actor";
import { canSeeRepository, rightsOver } from "~/agreements/access.server";
import {
  ACCOUNT_WIDE,
  type Agreement,
  type AgreementAddress,
  type AgreementScope,
} from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import { findActiveInstallationId, findOwner } from "~/installations/accounts.server";
import { forgetRights } from "~/installations/github-rights.server";
import { findRepository, isReachable } from "~/installations/repositories.server";
import type { Context, HasDb } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { syncAccount } from "./sync.server";

type Target = { accountId: number; repositoryId: number | null; isHidden: boolean };

async function findTarget(
  context: Context,
  { owner, repo }: AgreementAddress,
): Promise<Target | null> {
  const account = await findOwner(context, owner);
  if (!account || (await findActiveInstallationId(context, account.id)) === null) return null;
  if (repo.startsWith("~")) return { accountId: account.id, repositoryId: null, isHidden: false };
  const repository = await findRepository(context, account.id, repo);
  if (!isReachable(repository)) return null;
  const isHidden = !(await canSeeRepository(context, repository));
  return { accountId: repository.accountId, repositoryId: repository.id, isHidden };
}

/** Where a new agreement would go, if the caller may put one there. */
export async function requireTarget(context: Context, address: AgreementAddress): Promise<Target> {
  const { userId, accountId } = requireActor(context);
  let target = await findTarget(context, address);
  if (!target) {
    // The repository may be newer than its webhook. Looking spends its owner's quota.
    await spend(context, { name: "sync-account", key: String(userId), points: 60, seconds: 600 });
    await syncAccount(context, address.owner);
    target = await findTarget(context, address);
  }
  if (!target || target.isHidden) {
    throw new Refusal(
      "not_found",
      `The App is not installed on ${address.owner}/${address.repo}, or you cannot see it. Install the App there, then retry.`,
    );
  }
  if (accountId !== null) {
    await forgetRights(context, { organizationId: target.accountId, accountIds: [accountId] });
  }
  if ((await rightsOver(context, target)) !== "manage") {
    const who =
      target.repositoryId === null ? "an owner or admin of" : "an admin of this repository or of";
    throw new Refusal("forbidden", `Only ${who} ${address.owner} can publish this agreement.`);
  }
  return target;
}

/** The columns that give an agreement its address. */
export type Placement = {
  accountId: number;
  repositoryId: number | null;
  scope: AgreementScope;
  slug: string | null;
  name: string | null;
};

export function placementOf(
  { accountId, repositoryId }: Target,
  { repo, name }: { repo: string; name?: string },
): Placement {
  const slug = repositoryId === null && repo !== ACCOUNT_WIDE ? repo.slice(1) : null;
  const scope = repositoryId !== null ? "repository" : slug ? "group" : "account";
  return { accountId, repositoryId, scope, slug, name: name ?? slug };
}

type Place = Pick<Placement, "accountId" | "scope" | "repositoryId" | "slug">;

export function getPlace({ db }: HasDb, agreementId: number): Promise<Place> {
  return db
    .selectFrom("agreements")
    .select(["accountId", "scope", "repositoryId", "slug"])
    .where("id", "=", agreementId)
    .executeTakeFirstOrThrow();
}

/** The live agreement at this place. */
export function findOccupant(scope: HasDb, place: Place): Promise<Agreement | undefined> {
  return selectAgreements(scope)
    .where("agreements.deletedAt", "is", null)
    .where((row) =>
      row.and({
        "agreements.accountId": place.accountId,
        "agreements.scope": place.scope,
        "agreements.repositoryId": place.repositoryId,
        "agreements.slug": place.slug,
      }),
    )
    .executeTakeFirst();
}

/** Refuses an address that is in use. The caller holds the account's governance lock. */
export async function claimAddress(tx: HasDb, place: Place): Promise<void> {
  const occupant = await findOccupant(tx, place);
  if (occupant) {
    const message = `${occupant.owner}/${occupant.repo} already has an agreement. Edit that one, or delete it first.`;
    throw new Refusal("conflict", message, { fields: { repo: [message] } });
  }
  if (place.slug === null) return;
  await tx.db
    .deleteFrom("formerAgreementAddresses")
    .where((row) => row.and({ accountId: place.accountId, key: `~${place.slug}` }))
    .execute();
}

/**
 * Keeps links working when an agreement leaves an account: those by its id, and by a group's slug.
 * A repository's address and `~all` stand for whatever governs there, so they do not follow it.
 */
export async function rememberAddresses(
  tx: HasDb,
  { id: agreementId, accountId }: Pick<Agreement, "id" | "accountId">,
): Promise<void> {
  const { slug } = await getPlace(tx, agreementId);
  const keys = [`~${agreementId}`, ...(slug === null ? [] : [`~${slug}`])];
  await tx.db
    .insertInto("formerAgreementAddresses")
    .values(keys.map((key) => ({ accountId, key, agreementId })))
    .onConflict((conflict) => conflict.columns(["accountId", "key"]).doUpdateSet({ agreementId }))
    .execute();
}
