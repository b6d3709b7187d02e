import * as v from "valibot";
import { reviewAppOwners } from "~/access/instance-admins.server";
import { sweepRepository } from "~/checks/compare-repository.server";
import { makeUpForLostDeliveries } from "~/checks/lost-deliveries.server";
import { sweepInstallation, sweepInstance } from "~/checks/sweep.server";
import { syncMemberList, syncTeams } from "~/installations/member-lists.server";
import { syncInstallation } from "~/lifecycle/sync.server";
import { checkOrganization } from "~/organizations/status/check.server";
import { requestEveryStatus } from "~/organizations/status/request.server";
import { defineTask } from "../task";

export const sweepTasks = {
  sweep: defineTask({
    payload: v.object({}),
    run: (services, _payload, { priority }) => sweepInstance(services, priority),
  }),

  "read-delivery-log": defineTask({
    payload: v.object({ cursor: v.optional(v.string()), newest: v.optional(v.number()) }),
    run: (services, reading) => makeUpForLostDeliveries(services, reading),
  }),

  "sync-installation": defineTask({
    payload: v.object({ installationId: v.number() }),
    run: (services, { installationId }) => syncInstallation(services, installationId),
  }),

  "sweep-installation": defineTask({
    payload: v.object({ installationId: v.number() }),
    run: (services, { installationId }, { priority }) =>
      sweepInstallation(services, installationId, priority),
  }),

  "sweep-repository": defineTask({
    payload: v.object({ repositoryId: v.number() }),
    run: (services, { repositoryId }, { priority }) =>
      sweepRepository(services, repositoryId, priority),
  }),

  "sync-roster": defineTask({
    payload: v.object({
      roster: v.object({
        kind: v.picklist(["team", "members", "owners"]),
        githubId: v.number(),
        organizationId: v.number(),
      }),
      installationId: v.number(),
    }),
    run: (services, { roster, installationId }) =>
      syncMemberList(services, roster, { borrowedInstallationId: installationId }),
  }),

  "sync-teams": defineTask({
    payload: v.object({ organizationId: v.number(), teamIds: v.array(v.number()) }),
    run: (services, teams) => syncTeams(services, teams),
  }),

  "review-app-owners": defineTask({
    payload: v.object({}),
    schedule: "*/5 * * * *",
    run: (services) => reviewAppOwners(services),
  }),

  "check-organizations": defineTask({
    payload: v.object({}),
    schedule: "41 * * * *",
    run: requestEveryStatus,
  }),

  "check-organization": defineTask({
    payload: v.object({
      accountId: v.number(),
      afterRepositoryId: v.optional(v.number()),
      checkedUntil: v.optional(v.number()),
    }),
    run: (services, round, { priority }) => checkOrganization(services, round, priority),
  }),
};
