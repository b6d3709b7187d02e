import { getAgreement } from "~/agreements/find.server";
import type { PullRequest } from "~/github/pull-requests.server";
import { recordAccounts } from "~/installations/accounts.server";
import type { ReachableRepository } from "~/installations/repositories.server";
import type { Services } from "~/platform/context";
import { listAppearances } from "./appearances.server";
import { loadCoverage } from "./coverage.server";
import { examineMerges } from "./merges.server";
import { countObstacles, findObstacles, type Obstacles } from "./overrides";
import { problemOf, storablePeople } from "./read-pull-request.server";
import { decide, type PersonVerdict } from "./verdict";

export type Preview = Obstacles & { passes: boolean; people: PersonVerdict[] };

/** What a reading's check would say. It stores no pull request, and so publishes nothing. */
export async function previewVerdict(
  services: Services,
  repository: ReachableRepository & { agreementId: number },
  number: number,
  pullRequest: PullRequest,
): Promise<Preview> {
  const { id: repositoryId, agreementId } = repository;
  const { headSha, baseSha, commits } = pullRequest;
  const merges = await examineMerges(services, repository, pullRequest, {}, true);
  const listed = listAppearances(services.config, pullRequest, merges.exempt);
  await recordAccounts(services, listed.accounts);
  const appearances = storablePeople(services, listed.appearances);
  const agreement = await getAgreement(services, agreementId);
  const coverage = await loadCoverage(services, agreement, appearances);
  const overrides = await services.db
    .selectFrom("overrides")
    .select(["reason", "grantedBy", "number", "openerId", "baseSha", "commitShas"])
    .where((row) => row.and({ agreementId, repositoryId, headSha }))
    .execute();
  const problem = problemOf(pullRequest, listed.appearances);
  const commitShas = commits.map(({ sha }) => sha);
  const reading = { number, baseSha, problem, appearances, commitShas, overrides };
  const obstacles = findObstacles(reading, coverage);
  const people = decide(appearances, coverage);
  return { ...obstacles, passes: countObstacles(obstacles) === 0, people };
}

/** The node id of the check run that was last published on a commit. */
export async function findCheckRunNodeId(
  { db }: Services,
  repositoryId: number,
  headSha: string,
): Promise<string | null> {
  const run = await db
    .selectFrom("checkRuns")
    .select("nodeId")
    .where((row) => row.and({ repositoryId, headSha }))
    .executeTakeFirst();
  return run?.nodeId ?? null;
}
