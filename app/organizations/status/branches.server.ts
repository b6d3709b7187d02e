import { sql } from "kysely";
import { fetchRequirement } from "~/github/branch-rules.server";
import { leaveReserve } from "~/github/quota.server";
import { isReachable, selectRepositories } from "~/installations/repositories.server";
import type { Services } from "~/platform/context";

/** A long list is checked by a chain of jobs, so that verdicts get their turn in between. */
const REPOSITORIES_PER_JOB = 50;
/** Each costs two calls once the token that last asked has expired, as it has after an hour. */
const repositoriesPerRound = { hourly: 40, pageView: 200 };

/** How far a chain has come. It passes over findings that are newer than `checkedUntil`. */
export type BranchRound = { afterRepositoryId?: number; checkedUntil?: number };

function selectWatched(
  services: Services,
  accountId: number,
): ReturnType<typeof selectRepositories> {
  return selectRepositories(services)
    .where("repositories.accountId", "=", accountId)
    .where("repositories.archived", "=", false)
    .where("repositories.installationId", "is not", null)
    .where("governance.agreementId", "is not", null);
}

/** The time up to which a routine round renews findings: a large account's take turns. */
export async function routineCutOff(
  services: Services,
  accountId: number,
  occasion: keyof typeof repositoriesPerRound,
): Promise<number> {
  const last = await selectWatched(services, accountId)
    .innerJoin("branchRequirements", "branchRequirements.repositoryId", "repositories.id")
    .clearSelect()
    .select("checkedAt")
    .orderBy("checkedAt")
    .offset(repositoriesPerRound[occasion] - 1)
    .limit(1)
    .executeTakeFirst();
  return last?.checkedAt.getTime() ?? Date.now();
}

/** Returns where the next job must go on, or null at the end. */
export async function checkBranches(
  services: Services,
  accountId: number,
  { afterRepositoryId = 0, checkedUntil = Date.now() }: BranchRound,
): Promise<BranchRound | null> {
  const due = await selectWatched(services, accountId)
    .where("repositories.id", ">", afterRepositoryId)
    .where(
      sql<boolean>`not exists (select from branch_requirements
        where repository_id = repositories.id and branch = repositories.default_branch
          and checked_at > ${new Date(checkedUntil)})`,
    )
    .orderBy("repositories.id")
    .limit(REPOSITORIES_PER_JOB)
    .execute();
  for (const repository of due.filter(isReachable)) {
    await leaveReserve(services, repository.installationId, "branchRules");
    const branch = repository.defaultBranch;
    const state = await fetchRequirement(services, repository, branch);
    const found = { branch, state, checkedAt: new Date() };
    await services.db
      .insertInto("branchRequirements")
      .values({ repositoryId: repository.id, ...found })
      .onConflict((conflict) => conflict.column("repositoryId").doUpdateSet(found))
      .execute();
  }
  const last = due[REPOSITORIES_PER_JOB - 1];
  return last ? { afterRepositoryId: last.id, checkedUntil } : null;
}

/** What was found about a repository that is no longer watched would be stale once it is again. */
export async function forgetUngoverned({ db }: Services, accountId: number): Promise<void> {
  const ungoverned = db
    .selectFrom("governance")
    .select("repositoryId")
    .where("accountId", "=", accountId)
    .where("agreementId", "is", null);
  await db.deleteFrom("branchRequirements").where("repositoryId", "in", ungoverned).execute();
}
