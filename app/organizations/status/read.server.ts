import { sql } from "kysely";
import type { Agreement } from "~/agreements/agreement";
import { findLastDeliveryTime } from "~/checks/webhooks/missed.server";
import { missingEvents, missingPermissions } from "~/github/manifest";
import type { Account } from "~/github/types";
import { getAccount } from "~/installations/accounts.server";
import { knownInstallations } from "~/installations/fragments.server";
import type { Context, Services } from "~/platform/context";
import { countCoverage, selectRows } from "../dashboard/repository-rows.server";
import { narrowView, requireView, type View } from "../dashboard/view.server";
import type { StatusTarget } from "../schemas";
import { judge, type AccountFacts, type Coverage, type Verdict } from "./layers";
import { ensureFreshStatus, isUnderWay } from "./request.server";

/** Whether, as last seen, merging waits for the check wherever an agreement governs. */
export async function isEnforced(
  services: Services,
  { id, accountId, repositoryId }: Agreement,
): Promise<boolean> {
  const tenant = await getAccount(services, accountId);
  const repositoryIds = repositoryId === null ? null : [repositoryId];
  const found = await selectRows(services, { tenant, role: null, repositoryIds, isInstalled: true })
    .clearSelect()
    .select("enforcement")
    .distinct()
    .where("agreementId", "=", id)
    .where("enforcement", "is not", null)
    .execute();
  return found.length > 0 && found.every(({ enforcement }) => enforcement === "enforced");
}

/** How current the job's share of a status is. Everything else is read as it stands. */
export type Freshness = { checkedAt: Date | null; isRefreshing: boolean; problem: string | null };

export type Status = Verdict & Freshness & { coverage: Coverage; facts: AccountFacts };

/** A personal account has no members or teams to hear about. */
const organizationEvents = ["organization", "membership", "member", "team"];

function listLacking(tenant: Account, permissions: unknown, events: string[]): string[] {
  return [
    ...missingPermissions(permissions as Record<string, string>, tenant.type),
    ...missingEvents(events)
      .filter((event) => tenant.type === "Organization" || !organizationEvents.includes(event))
      .map((event) => `the ${event} event`),
  ];
}

async function readFacts(
  services: Services,
  tenant: Account,
): Promise<Freshness & { facts: AccountFacts }> {
  const installation = await services.db
    .selectFrom(knownInstallations.as("installation"))
    .selectAll()
    .where("accountId", "=", tenant.id)
    .orderBy(sql`removed_at desc nulls first`)
    .orderBy("id", "desc")
    .executeTakeFirstOrThrow();
  const stored = await services.db
    .selectFrom("organizationStatuses")
    .selectAll()
    .where("accountId", "=", tenant.id)
    .executeTakeFirst();
  const agreement = await services.db
    .selectFrom("agreements")
    .select("id")
    .where("accountId", "=", tenant.id)
    .where("deletedAt", "is", null)
    .limit(1)
    .executeTakeFirst();
  const { state, removedAt, createdAt } = installation;
  const missedAt = stored?.webhookMissedAt;
  return {
    checkedAt: stored?.checkedAt ?? null,
    isRefreshing: stored !== undefined && isUnderWay(stored),
    problem: stored?.problem ?? null,
    facts: {
      login: tenant.login,
      installation: state,
      wasAbandoned: removedAt !== null && agreement !== undefined,
      lacks: listLacking(tenant, installation.permissions, installation.events),
      appLacks: stored?.appLacks ?? [],
      wasChecked: Boolean(stored?.checkedAt),
      lastDeliveryAt: await findLastDeliveryTime(services, installation.id),
      webhookMissedAt: missedAt && missedAt > createdAt ? missedAt : null,
      installationUrl: installation.settingsUrl,
      appUrl: stored?.appUrl ?? null,
      appSettingsUrl: stored?.appSettingsUrl ?? null,
    },
  };
}

/** The status of the repositories in a view. It never waits for GitHub. */
export async function statusOf(services: Services, view: View): Promise<Status> {
  const coverage = await countCoverage(services, view);
  await ensureFreshStatus(services, view.tenant.id, view.isInstalled && coverage.unchecked > 0);
  const known = await readFacts(services, view.tenant);
  return { ...judge(known.facts, coverage), ...known, coverage };
}

export async function getStatus(
  context: Context,
  owner: string,
  { repository }: StatusTarget = {},
): Promise<Status> {
  return statusOf(
    context,
    await narrowView(context, await requireView(context, owner), repository),
  );
}
