import * as v from "valibot";
import { listOpenPullRequestKeys } from "~/checks/affected.server";
import { releaseComments } from "~/checks/comment-pace.server";
import { sweepRepositories } from "~/checks/compare-repository.server";
import { checkMergeQueue } from "~/checks/merge-queue.server";
import { headLock, publishCheck } from "~/checks/publish-check.server";
import { publishVerdict } from "~/checks/publish-verdict.server";
import { PATIENT_ATTEMPTS, readPullRequest } from "~/checks/read-pull-request.server";
import { recountStatistics } from "~/checks/statistics.server";
import { processDelivery } from "~/checks/webhooks/process.server";
import { resolveWaitingLogins } from "~/companies/lists/logins.server";
import { recheckMatches } from "~/companies/lists/store.server";
import { enqueueEach } from "~/platform/jobs.server";
import { exclusively } from "~/platform/locks.server";
import { defineTask } from "../task";

export const checkTasks = {
  "process-delivery": defineTask({
    payload: v.object({ deliveryId: v.number() }),
    run: (services, { deliveryId }) => processDelivery(services, deliveryId),
  }),

  "read-pull-request": defineTask({
    payload: v.object({
      repositoryId: v.number(),
      number: v.number(),
      isAnnounced: v.optional(v.boolean()),
    }),
    run: (services, { isAnnounced, ...key }, job) =>
      readPullRequest(services, key, { ...job, isAnnounced }),
  }),

  "publish-verdict": defineTask({
    payload: v.object({ repositoryId: v.number(), number: v.number() }),
    run: (services, key, { priority }) => publishVerdict(services, key, priority),
  }),

  /** The check alone: for a merge group, or a head that a pull request has left. */
  "publish-head": defineTask({
    payload: v.object({ repositoryId: v.number(), headSha: v.string() }),
    run: (services, { repositoryId, headSha }) =>
      exclusively(services, headLock(repositoryId, headSha), () =>
        publishCheck(services, repositoryId, headSha),
      ),
  }),

  "release-comments": defineTask({
    payload: v.object({ installationId: v.number() }),
    run: (services, { installationId }) => releaseComments(services, installationId),
  }),

  "check-merge-queue": defineTask({
    payload: v.object({
      repositoryId: v.number(),
      branch: v.string(),
      expectedHeadSha: v.optional(v.string()),
    }),
    async run(
      services,
      { repositoryId, branch, expectedHeadSha },
      { priority, attempt },
    ): Promise<void> {
      const heads = await checkMergeQueue(services, repositoryId, branch, { priority, attempt });
      // The webhook can be ahead of the API. After a few tries the group is simply gone.
      if (
        expectedHeadSha &&
        heads &&
        !heads.includes(expectedHeadSha) &&
        attempt <= PATIENT_ATTEMPTS
      ) {
        throw new Error(`The merge queue does not list ${expectedHeadSha} yet.`);
      }
    },
  }),

  "recheck-pull-requests": defineTask({
    payload: v.object({
      agreementId: v.optional(v.number()),
      people: v.optional(
        v.object({ accountIds: v.array(v.number()), emails: v.array(v.string()) }),
      ),
    }),
    async run(services, selection, { priority }): Promise<void> {
      const keys = await listOpenPullRequestKeys(services, selection);
      await enqueueEach(services, "publish-verdict", keys, { priority });
    },
  }),

  "recheck-repositories": defineTask({
    payload: v.object({ repositoryIds: v.array(v.number()) }),
    async run(services, selection, { priority }): Promise<void> {
      const keys = await listOpenPullRequestKeys(services, selection);
      await enqueueEach(services, "publish-verdict", keys, { priority });
      await sweepRepositories(services, selection, priority);
    },
  }),

  "recheck-company": defineTask({
    payload: v.object({
      companyId: v.number(),
      agreementId: v.number(),
      ruleIds: v.optional(v.array(v.number())),
    }),
    run: (services, selection, { priority }) => recheckMatches(services, selection, priority),
  }),

  "resolve-company-logins": defineTask({
    payload: v.object({ companyId: v.number(), agreementId: v.number() }),
    run: (services, key, { priority }) => resolveWaitingLogins(services, key, priority),
  }),

  "count-statistics": defineTask({
    payload: v.object({ agreementId: v.number() }),
    run: (services, { agreementId }) => recountStatistics(services, agreementId),
  }),
};
