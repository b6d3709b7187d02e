import { fetchOrganizationRights } from "~/github/people.server";
import { syncInstallation } from "~/lifecycle/sync.server";
import type { Context } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { nullIfRefused } from "~/platform/refusal";
import { selectInstallations, type InstallationRow } from "../installations.server";

export type Arrival = Pick<InstallationRow, "login" | "state" | "settingsUrl">;

async function isInsider(context: Context, installation: InstallationRow): Promise<boolean> {
  const { actor } = context;
  if (!actor?.login) return false;
  if (actor.isInstanceAdmin || actor.accountId === installation.accountId) return true;
  if (installation.type !== "Organization") return false;
  const { id, login } = installation;
  const rights = await fetchOrganizationRights(context, id, login, actor.login).catch(
    nullIfRefused,
  );
  return rights?.accountId === actor.accountId && rights.level !== "none";
}

/**
 * Where GitHub sends whoever installed the App. Anyone can forge the id, so it only says what to
 * ask GitHub about, and an outsider gets the same null as for an id that does not exist.
 */
export async function arriveFromInstalling(context: Context, id: number): Promise<Arrival | null> {
  const key = context.actor?.userId ?? context.ip ?? "unknown";
  await spend(context, { name: "installed", key, points: 30, seconds: 600 });
  // Should GitHub fail now, the webhook or the sweep brings the installation instead.
  await syncInstallation(context, id).catch(nullIfRefused);
  const installation = await selectInstallations(context)
    .where("installations.id", "=", id)
    .executeTakeFirst();
  if (!installation || !(await isInsider(context, installation))) return null;
  const { login, state, settingsUrl } = installation;
  return { login, state, settingsUrl };
}
