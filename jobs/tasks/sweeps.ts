import * as v from "valibot";
import { reviewAppOwners } from "~/access/instance-admins.server";
import { sweepInstallation, sweepInstance, sweepRepository } from "~/checks/sweep.server";
import { syncMemberList } from "~/installations/member-lists.server";
import { checkOrganization } from "~/organizations/status/check.server";
import { requestEveryStatus } from "~/organizations/status/request.server";
import { defineTask } from "../task";

export const sweepTasks = {
  sweep: defineTask({
    payload: v.object({}),
    run: (services, _payload, { priority }) => sweepInstance(services, priority),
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
    run: (services, { roster, installationId }) => syncMemberList(services, roster, installationId),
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
