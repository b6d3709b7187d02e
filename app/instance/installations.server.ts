import { sql, type SelectQueryBuilder } from "kysely";
import { requireInstanceAdmin } from "~/access/actor";
import { missingPermissions } from "~/github/manifest";
import { knownInstallations } from "~/installations/fragments.server";
import type { Context, HasDb } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import type { DB } from "~db/schema";
import type { InstallationStatus } from "./installation-status";
import type { InstallationQuery } from "./schemas";

export type InstallationRow = Omit<InstallationStatus, "missingPermissions"> & {
  permissions: Record<string, string>;
};

/** The installations that GitHub still has. It checks nobody's rights. */
export function selectInstallations({
  db,
}: HasDb): SelectQueryBuilder<DB, "installations", InstallationRow> {
  const query = db
    .selectFrom(knownInstallations.as("installations"))
    .innerJoin("accounts", "accounts.id", "installations.accountId")
    .select(["installations.id", "accountId", "login", "type", "avatarUrl", "settingsUrl"])
    .select(["permissions", "quotaRemaining", "quotaLimit", "quotaResetsAt", "syncedAt"])
    .select(["state", sql`case when paused_until > now() then paused_until end`.as("pausedUntil")])
    .where("removedAt", "is", null);
  return query as unknown as SelectQueryBuilder<DB, "installations", InstallationRow>;
}

export function toStatus({ permissions, ...row }: InstallationRow): InstallationStatus {
  return { ...row, missingPermissions: missingPermissions(permissions, row.type) };
}

/** Newest first. */
export async function listInstallations(
  context: Context,
  { q, ...request }: InstallationQuery,
): Promise<Page<InstallationStatus>> {
  requireInstanceAdmin(context);
  const all = selectInstallations(context);
  const query = q ? all.where(sql<boolean>`strpos(lower(login), ${q.toLowerCase()}) > 0`) : all;
  const page = await fetchPage(query, "installations.id", request);
  return { ...page, items: page.items.map(toStatus) };
}
