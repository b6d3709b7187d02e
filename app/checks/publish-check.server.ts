import { agreementPath } from "~/agreements/agreement";
import { writeCheckRun, type CheckReport } from "~/github/check-runs.server";
import {
  getRepository,
  isReachable,
  type ReachableRepository,
} from "~/installations/repositories.server";
import type { Services } from "~/platform/context";
import { exclusively } from "~/platform/locks.server";
import { sha256 } from "~/platform/secrets.server";
import { stopCheckClock } from "./check-delay.server";
import { evaluatePullRequests, type Evaluation } from "./evaluate.server";
import { reportCheck, reportUnknownGroup } from "./report/check";

export function headLock(repositoryId: number, headSha: string): string {
  return `head:${repositoryId}:${headSha}`;
}

export function fingerprintOf(report: CheckReport): string {
  return sha256(JSON.stringify(report));
}

async function writeIfChanged(
  services: Services,
  repository: ReachableRepository,
  headSha: string,
  report: CheckReport,
): Promise<void> {
  const { db } = services;
  const key = { repositoryId: repository.id, headSha };
  const published = await db
    .selectFrom("checkRuns")
    .select(["githubId", "fingerprint"])
    .where((row) => row.and(key))
    .executeTakeFirst();
  const fingerprint = fingerprintOf(report);
  if (published?.fingerprint === fingerprint) return;
  // Without an agreement, checks that exist are released and no new ones are made.
  if (!published && repository.agreementId === null) return;

  // A write can take effect and still fail; until it is known to have worked, nothing is assumed.
  await db
    .insertInto("checkRuns")
    .values(key)
    .onConflict((row) =>
      row.columns(["repositoryId", "headSha"]).doUpdateSet({ fingerprint: null }),
    )
    .execute();
  const run = await writeCheckRun(
    services,
    repository,
    headSha,
    published?.githubId ?? null,
    report,
  );
  await db
    .updateTable("checkRuns")
    .set({ ...run, fingerprint, conclusion: report.conclusion, verifiedAt: new Date() })
    .where((row) => row.and(key))
    .execute();
  await stopCheckClock(services, key);
}

/**
 * Decides a commit's check and writes it if it changed. The caller holds `headLock`; everything is
 * read after that, so the last writer always saw the latest state.
 */
export async function publishCheck(
  services: Services,
  repositoryId: number,
  headSha: string,
): Promise<{ repository: ReachableRepository; evaluations: Evaluation[] } | null> {
  const [repository, group] = await Promise.all([
    getRepository(services, repositoryId),
    services.db
      .selectFrom("mergeGroups")
      .select("pullRequestNumbers")
      .where((row) => row.and({ repositoryId, headSha }))
      .executeTakeFirst(),
  ]);
  if (!isReachable(repository) || repository.archived) return null;
  const numbers = group?.pullRequestNumbers ?? [];
  const evaluations = await evaluatePullRequests(services, repository, { numbers, headSha });
  const page = agreementPath({ owner: repository.owner, repo: repository.name });
  const report =
    group && numbers.length === 0
      ? reportUnknownGroup(services.config.appUrl + page)
      : reportCheck(evaluations);
  if (report) await writeIfChanged(services, repository, headSha, report);
  return { repository, evaluations };
}

/** Makes the next publication create a new run, as GitHub expects after Re-run or expiry. */
export async function forgetCheckRun(
  services: Services,
  repositoryId: number,
  headSha: string,
): Promise<void> {
  // A write that is under way would otherwise put the old run back.
  await exclusively(services, headLock(repositoryId, headSha), () =>
    services.db
      .updateTable("checkRuns")
      .set({ githubId: null, nodeId: null, fingerprint: null })
      .where((row) => row.and({ repositoryId, headSha }))
      .execute(),
  );
}
