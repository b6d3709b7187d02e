import { isDeepStrictEqual } from "node:util";
import { sql } from "kysely";
import { audit } from "~/audit/record.server";
import { forgetPages } from "~/github/conditional.server";
import {
  countInstalledRepositories,
  fetchInstallation,
  listInstalledRepositories,
  type Installation,
} from "~/github/installations.server";
import { transaction, type Services } from "~/platform/context";
import { exclusively } from "~/platform/locks.server";
import { recheckRepositories } from "~/platform/recheck.server";
import { getAccounts, recordAccounts } from "./accounts.server";
import { isAllowed } from "./allowed.server";
import { knownInstallations, type InstallationState } from "./fragments.server";
import { syncMemberList } from "./member-lists.server";
import { countRepositories } from "./repositories.server";
import { storeRepositories, type OnMoved } from "./store-repositories.server";

async function markRemoved(services: Services, id: number, onMoved: OnMoved): Promise<void> {
  await transaction(services, async (tx) => {
    const removed = await tx.db
      .updateTable("installations")
      .set({ removedAt: new Date() })
      .where("id", "=", id)
      .where("removedAt", "is", null)
      .returning("accountId")
      .executeTakeFirst();
    if (!removed) return;
    await storeRepositories(tx, { id, accountId: removed.accountId }, [], onMoved);
    await forgetPages(tx, id);
    await audit(tx, {
      action: "installation.removed",
      subject: { type: "installation", id },
      accountId: removed.accountId,
    });
  });
}

async function findState({ db }: Services, id: number): Promise<InstallationState | undefined> {
  const known = await db
    .selectFrom(knownInstallations.as("installation"))
    .select("state")
    .where("id", "=", id)
    .executeTakeFirst();
  return known?.state;
}

async function storeInstallation(
  services: Services,
  installation: Installation,
): Promise<InstallationState | undefined> {
  const { account, id, ...details } = installation;
  const formerLogin = (await getAccounts(services, [account.id])).get(account.id)?.login;
  await recordAccounts(services, [account]);
  const row = { ...details, allowed: await isAllowed(services, account), removedAt: null };
  return transaction(services, async (tx) => {
    const before = await findState(tx, id);
    const former = await tx.db
      .selectFrom("installations")
      .select("permissions")
      .where("id", "=", id)
      .executeTakeFirst();
    await tx.db
      .insertInto("installations")
      .values({ id, accountId: account.id, ...row })
      .onConflict((conflict) => conflict.column("id").doUpdateSet(row))
      .execute();
    const after = await findState(tx, id);
    if (before !== after) {
      await audit(tx, {
        action: "installation.changed",
        subject: { type: "installation", id },
        accountId: account.id,
        before: before && { state: before },
        after: { state: after },
      });
    }
    // Nothing was announced during a suspension, a rename changes every link, and a new permission
    // may be what checks were waiting for.
    const hasOtherPermissions = !isDeepStrictEqual(former?.permissions, details.permissions);
    if (
      after === "active" &&
      (before !== after || formerLogin !== account.login || hasOtherPermissions)
    ) {
      const repositories = await tx.db
        .selectFrom("repositories")
        .select("id")
        .where("installationId", "=", id)
        .execute();
      await recheckRepositories(
        tx,
        repositories.map((repository) => repository.id),
      );
    }
    return after;
  });
}

/** `isRoutine`: nothing hints at a change, so a long list of repositories is read only if it is due. */
export type SyncOptions = { onMoved: OnMoved; isRoutine?: boolean };

const ONE_PAGE = 100;

/** A list of several pages is read daily, or when its length has changed. */
async function isListDue(services: Services, id: number): Promise<boolean> {
  const stored = await countRepositories(services, id);
  const isFresh = await services.db
    .selectFrom("installations")
    .select("id")
    .where("id", "=", id)
    .where("syncedAt", ">", sql<Date>`now() - interval '22 hours'`)
    .executeTakeFirst();
  return (
    stored < ONE_PAGE || !isFresh || stored !== (await countInstalledRepositories(services, id))
  );
}

async function syncActive(
  services: Services,
  id: number,
  { onMoved, isRoutine }: SyncOptions,
): Promise<Installation | null> {
  const installation = await fetchInstallation(services, id);
  if (!installation) {
    await markRemoved(services, id, onMoved);
    return null;
  }
  if ((await storeInstallation(services, installation)) !== "active") return null;
  if (isRoutine && !(await isListDue(services, id))) return installation;
  const repositories = await listInstalledRepositories(services, id);
  await transaction(services, async (tx) => {
    await storeRepositories(tx, { id, accountId: installation.account.id }, repositories, onMoved);
    await tx.db
      .updateTable("installations")
      .set({ syncedAt: new Date() })
      .where("id", "=", id)
      .execute();
  });
  return installation;
}

/** Brings an installation, its repositories and its owners up to date. Null unless it is active. */
export async function copyInstallation(
  services: Services,
  id: number,
  options: SyncOptions,
): Promise<Installation | null> {
  const active = await exclusively(services, `installation:${id}`, () =>
    syncActive(services, id, options),
  );
  if (active?.account.type === "Organization" && active.permissions.members) {
    const organizationId = active.account.id;
    await syncMemberList(services, { kind: "owners", githubId: organizationId, organizationId });
  }
  return active;
}
