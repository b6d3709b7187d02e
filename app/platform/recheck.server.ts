import type { HasDb } from "./context";
import { enqueue, priorities, type Priority } from "./jobs.server";

/*
 * Each of these enqueues a job that looks for the affected pull requests after the caller's
 * transaction has committed. A pull request that is being read at that moment is then either found
 * by the job, or decided after the change: it cannot fall between the two.
 */

/** The open pull requests that name these accounts or addresses, under one agreement or any. */
export async function recheckPeople(
  tx: HasDb,
  change: { agreementId?: number; accountIds?: number[]; emails?: string[]; priority?: Priority },
): Promise<void> {
  const { agreementId, accountIds = [], emails = [], priority } = change;
  if (accountIds.length + emails.length === 0) return;
  const people = { accountIds, emails };
  await enqueue(tx, "recheck-pull-requests", { agreementId, people }, { priority });
}

/** Every open pull request under an agreement. Only the checks that change cost a call. */
export function recheckAgreement(tx: HasDb, agreementId: number): Promise<void> {
  return enqueue(tx, "recheck-pull-requests", { agreementId }, { priority: priorities.bulk });
}

/** For repositories whose agreement may have changed: also finds pull requests not yet known. */
export async function recheckRepositories(
  tx: HasDb,
  repositoryIds: number[],
  priority: Priority = priorities.bulk,
): Promise<void> {
  if (repositoryIds.length === 0) return;
  await enqueue(tx, "recheck-repositories", { repositoryIds }, { priority });
}
