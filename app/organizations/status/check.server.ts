import type { Updateable } from "kysely";
import { findMissedWebhook } from "~/checks/webhooks/missed.server";
import { describeApp } from "~/github/installations.server";
import { appSettingsUrl, missingEvents, missingPermissions } from "~/github/manifest";
import { findActiveInstallationId, getAccount } from "~/installations/accounts.server";
import { knownInstallations } from "~/installations/fragments.server";
import { syncAccount, syncInstallation } from "~/lifecycle/sync.server";
import type { Services } from "~/platform/context";
import { enqueue, priorities, type Priority } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import type { DB } from "~db/schema";
import {
  checkBranches,
  forgetUngoverned,
  routineCutOff,
  type BranchRound,
} from "./branches.server";

async function store(
  { db }: Services,
  accountId: number,
  findings: Updateable<DB["organizationStatuses"]>,
): Promise<void> {
  await db
    .insertInto("organizationStatuses")
    .values({ ...findings, accountId })
    .onConflict((conflict) => conflict.column("accountId").doUpdateSet(findings))
    .execute();
}

async function checkApp(services: Services, accountId: number): Promise<void> {
  const { url, owner, permissions, events } = await describeApp(services);
  const slug = url.slice(url.lastIndexOf("/") + 1);
  await store(services, accountId, {
    appUrl: url,
    appSettingsUrl: appSettingsUrl(services.config, { slug, owner }),
    appLacks: [
      ...missingPermissions(permissions, "Organization"),
      ...missingEvents(events).map((event) => `the ${event} event`),
    ],
  });
}

/** It reads the installation itself, since the webhook that told of a change may be what was lost. */
async function checkInstallation(
  services: Services,
  accountId: number,
  isRoutine: boolean,
): Promise<void> {
  const known = await services.db
    .selectFrom(knownInstallations.as("installation"))
    .select("id")
    .where("accountId", "=", accountId)
    .where("removedAt", "is", null)
    .execute();
  for (const { id } of known) await syncInstallation(services, id, { isRoutine });
  if ((await findActiveInstallationId(services, accountId)) === null) {
    await syncAccount(services, (await getAccount(services, accountId)).login);
  }
  const installationId = await findActiveInstallationId(services, accountId);
  if (installationId === null) return;
  const webhookMissedAt = await findMissedWebhook(services, installationId);
  // A finding outlives its evidence; only a later delivery ends it.
  if (webhookMissedAt) await store(services, accountId, { webhookMissedAt });
}

/** Finds out what only GitHub knows of an account's status. If GitHub fails, the pages say so. */
export async function checkOrganization(
  services: Services,
  { accountId, ...round }: { accountId: number } & BranchRound,
  priority: Priority,
): Promise<void> {
  try {
    if (round.afterRepositoryId === undefined) {
      // Someone who presses Refresh may have changed any repository.
      const isRoutine = priority !== priorities.interactive;
      await checkApp(services, accountId);
      const occasion = priority === priorities.background ? "hourly" : "pageView";
      // The hourly list catches a repository that went private with no webhook logged.
      await checkInstallation(services, accountId, isRoutine && occasion === "pageView");
      await forgetUngoverned(services, accountId);
      round.checkedUntil = isRoutine
        ? await routineCutOff(services, accountId, occasion)
        : Date.now();
    }
    const next = await checkBranches(services, accountId, round);
    if (next !== null) {
      await store(services, accountId, { requestedAt: new Date() });
      const options = { priority: priority < priorities.bulk ? priorities.bulk : priority };
      await enqueue(services, "check-organization", { accountId, ...next }, options);
      return;
    }
    const now = new Date();
    await store(services, accountId, { finishedAt: now, checkedAt: now, problem: null });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await store(services, accountId, { finishedAt: new Date(), problem: error.message });
    // The queue resumes a rate-limited job where it stopped. After an outage, pages ask again.
    if (error.retryAt) throw error;
  }
}
