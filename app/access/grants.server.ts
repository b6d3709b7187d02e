import { findActiveInstallationId, getAccount } from "~/installations/accounts.server";
import { ownsOrganization, wasLastSeenInside } from "~/installations/github-rights.server";
import { listOwnedOrganizations } from "~/installations/member-lists.server";
import type { Actor, Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { nullIfRefused } from "~/platform/refusal";
import type { Role } from "./roles";

/** A role in force, and the owner on GitHub from whom it stems. */
export type Grant = { role: Role; sponsorId: number | null; fromGitHub: boolean };

/** Why a role that was given here does not count at present. */
export type Pause = "sponsor_left" | "holder_left";

type GivenRole = { sponsorId: number | null; followsGithub: boolean };

/** Without the App, GitHub cannot be asked; the last known owners may read and export this long. */
const UNINSTALLED_GRACE_MS = 30 * DAY_MS;

async function wasOwner(services: Services, tenantId: number, accountId: number): Promise<boolean> {
  const owned = await listOwnedOrganizations(services, accountId);
  const syncedAt = owned.find(({ id }) => id === tenantId)?.syncedAt;
  return syncedAt !== undefined && Date.now() - syncedAt.getTime() < UNINSTALLED_GRACE_MS;
}

async function roleFromGitHub(
  services: Services,
  tenantId: number,
  accountId: number | null,
): Promise<Role | null> {
  if (accountId === null) return null;
  if (accountId === tenantId) return "owner";
  const { login, type } = await getAccount(services, tenantId);
  if (type !== "Organization") return null;
  const installationId = await findActiveInstallationId(services, tenantId);
  if (installationId === null) {
    return (await wasOwner(services, tenantId, accountId)) ? "member" : null;
  }
  const organization = { id: tenantId, login, installationId };
  return (await ownsOrganization(services, accountId, organization)) ? "owner" : null;
}

/** Whether an account belongs to the organisation on GitHub. It refuses if GitHub will not say. */
export async function belongsOnGitHub(
  services: Services,
  tenantId: number,
  accountId: number | null,
): Promise<boolean> {
  if (accountId === null) return false;
  await roleFromGitHub(services, tenantId, accountId);
  return wasLastSeenInside(services, tenantId, accountId);
}

/** While GitHub does not answer, its last answers count: an outage must not lock legal staff out. */
export async function findPause(
  services: Services,
  tenantId: number,
  holderAccountId: number | null,
  { sponsorId, followsGithub }: GivenRole,
): Promise<Pause | null> {
  if (followsGithub && holderAccountId !== null) {
    const belongs = await belongsOnGitHub(services, tenantId, holderAccountId).catch(nullIfRefused);
    if (!(belongs ?? (await wasLastSeenInside(services, tenantId, holderAccountId)))) {
      return "holder_left";
    }
  }
  if (sponsorId === null) return null;
  const stays = await roleFromGitHub(services, tenantId, sponsorId).then(Boolean, nullIfRefused);
  return (stays ?? (await wasOwner(services, tenantId, sponsorId))) ? null : "sponsor_left";
}

/** The stronger of a user's role from GitHub and the one given to them here. */
export async function findGrant(
  services: Services,
  tenantId: number,
  { userId, accountId }: Pick<Actor, "userId" | "accountId">,
): Promise<Grant | null> {
  const given = await services.db
    .selectFrom("memberships")
    .select(["role", "sponsorId", "followsGithub"])
    .where((row) => row.and({ accountId: tenantId, userId }))
    .executeTakeFirst();
  const asking = roleFromGitHub(services, tenantId, accountId);
  const role = await (given ? asking.catch(nullIfRefused) : asking);
  if (given && role !== "owner" && !(await findPause(services, tenantId, accountId, given))) {
    return { role: given.role, sponsorId: given.sponsorId, fromGitHub: false };
  }
  return role && { role, sponsorId: accountId, fromGitHub: true };
}
