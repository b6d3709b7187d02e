import { audit } from "~/audit/record.server";
import { describeApp, findInstallationId } from "~/github/installations.server";
import { fetchAccountById, fetchOrganizationRights } from "~/github/people.server";
import { findActiveInstallationId } from "~/installations/accounts.server";
import { transaction, type HasDb, type Services } from "~/platform/context";

export type InstanceAdmin = {
  userId: number;
  accountId: number;
  login: string;
  name: string | null;
  avatarUrl: string | null;
  /** True for one who is an admin only for as long as they own the App on GitHub. */
  asAppOwner: boolean;
};

/** It checks nobody's rights. */
export function selectInstanceAdmins({ db }: HasDb): Promise<InstanceAdmin[]> {
  return db
    .selectFrom("users")
    .innerJoin("accounts", "accounts.id", "users.accountId")
    .select(["users.id as userId", "accounts.id as accountId", "login", "name", "avatarUrl"])
    .select("adminAsAppOwner as asAppOwner")
    .where("isInstanceAdmin", "=", true)
    .orderBy("login")
    .execute();
}

export async function findUserId({ db }: Services, accountId: number): Promise<number | null> {
  const user = await db
    .selectFrom("users")
    .select("id")
    .where("accountId", "=", accountId)
    .executeTakeFirst();
  return user?.id ?? null;
}

export type AdminGround = "set-up" | "another admin" | "owning the App";

/** Inside the caller's transaction. Any other ground replaces that of owning the App. */
export async function grantAdmin(
  tx: Services,
  user: { id: number; login: string },
  through: AdminGround,
): Promise<void> {
  const asAppOwner = through === "owning the App";
  const changed = await tx.db
    .updateTable("users")
    .set({ isInstanceAdmin: true, adminAsAppOwner: asAppOwner })
    .where("id", "=", user.id)
    .where((row) =>
      asAppOwner
        ? row("isInstanceAdmin", "=", false)
        : row("isInstanceAdmin", "=", false).or("adminAsAppOwner", "=", true),
    )
    .returning("id")
    .executeTakeFirst();
  if (!changed) return;
  await audit(tx, {
    action: "instance.admin-added",
    subject: { type: "instance", id: `user ${user.id}` },
    after: { login: user.login, through },
  });
}

/** Inside the caller's transaction. `asAppOwner` names the kind of admin that it may remove. */
export async function revokeAdmin(
  tx: Services,
  user: { id: number; login: string },
  asAppOwner: boolean,
): Promise<void> {
  const changed = await tx.db
    .updateTable("users")
    .set({ isInstanceAdmin: false, adminAsAppOwner: false })
    .where((row) => row.and({ id: user.id, isInstanceAdmin: true, adminAsAppOwner: asAppOwner }))
    .returning("id")
    .executeTakeFirst();
  if (!changed) return;
  await audit(tx, {
    action: "instance.admin-removed",
    subject: { type: "instance", id: `user ${user.id}` },
    before: { login: user.login },
  });
}

/* An App that is given by settings had no wizard to name an admin, so its owners are the admins. */

type Person = { id: number; login: string; mayBeRenamed?: boolean };

async function askGitHub(services: Services, person: Person): Promise<boolean | null> {
  const { owner } = await describeApp(services);
  if (owner?.type !== "Organization") return owner?.id === person.id;
  const installationId =
    (await findActiveInstallationId(services, owner.id)) ??
    (await findInstallationId(services, owner.login));
  if (installationId === null) return null;
  const isOwner = async (login: string): Promise<boolean> => {
    const rights = await fetchOrganizationRights(services, installationId, owner.login, login);
    return rights?.accountId === person.id && rights.level === "admin";
  };
  if (await isOwner(person.login)) return true;
  if (!person.mayBeRenamed) return false;
  const current = await fetchAccountById(services, installationId, person.id);
  return current !== null && current.login !== person.login && isOwner(current.login);
}

/** Null when GitHub cannot say, as for an organisation on which the App is not installed. */
export async function ownsApp(services: Services, person: Person): Promise<boolean | null> {
  if (!services.config.github.credentials) return false;
  try {
    return await askGitHub(services, person);
  } catch (error) {
    services.log.warn({ err: error }, "Could not learn who owns the App");
    return null;
  }
}

export function followAppOwnership(tx: Services, user: Person, owns: boolean): Promise<void> {
  return owns ? grantAdmin(tx, user, "owning the App") : revokeAdmin(tx, user, true);
}

/** A session can last for ever, so owners are not left to be asked about at their next sign-in. */
export async function reviewAppOwners(services: Services): Promise<void> {
  for (const { userId, accountId, login, asAppOwner } of await selectInstanceAdmins(services)) {
    if (!asAppOwner) continue;
    if ((await ownsApp(services, { id: accountId, login, mayBeRenamed: true })) !== false) continue;
    await transaction(services, (tx) => revokeAdmin(tx, { id: userId, login }, true));
  }
}
