import { sql } from "kysely";
import { fetchConclusions } from "~/github/check-runs.server";
import { unlessRefused } from "~/github/graphql.server";
import { transaction, type Services } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { enqueueEach, priorities } from "~/platform/jobs.server";

/** One call for each sweep; the next sweep goes on with the runs verified longest ago. */
const RUNS_PER_SWEEP = 100;

/**
 * Compares published runs with what GitHub shows, and marks those that expired or differ, so that
 * the next publication writes them again. Without `only`, it takes an installation's open heads.
 */
export async function verifyCheckRuns(
  services: Services,
  installationId: number,
  only?: { repositoryId: number; headSha: string },
): Promise<void> {
  const { db } = services;
  const published = db
    .selectFrom("checkRuns")
    .select(["repositoryId", "headSha", "nodeId", "conclusion", "verifiedAt"])
    .where("nodeId", "is not", null)
    .$narrowType<{ nodeId: string }>();
  const runs = await (
    only
      ? published.where((row) => row.and(only))
      : published
          .where(
            sql<boolean>`(repository_id, head_sha) in (
            select repository_id, head_sha from pull_requests
            join repositories on repositories.id = repository_id
            where open and installation_id = ${installationId} and not archived)`,
          )
          .orderBy("verifiedAt")
          .limit(RUNS_PER_SWEEP)
  ).execute();
  if (runs.length === 0) return;

  const nodeIds = runs.map(({ nodeId }) => nodeId);
  const shown = await unlessRefused(fetchConclusions(services, installationId, nodeIds), true);
  // A run that GitHub will not show is written again: on a re-check, or else once a day.
  const due = runs.filter(
    ({ nodeId, verifiedAt }) =>
      (shown && shown.get(nodeId) !== null) || only || +verifiedAt < Date.now() - DAY_MS,
  );
  const differing = due.filter(({ nodeId, conclusion }) => shown?.get(nodeId) !== conclusion);
  await transaction(services, async (tx) => {
    await sql`
    update check_runs set verified_at = now(),
      fingerprint = case when node_id = any(${differing.map(({ nodeId }) => nodeId)}::text[])
        then null else fingerprint end
    where (repository_id, head_sha) in (select * from unnest(
      ${due.map(({ repositoryId }) => repositoryId)}::bigint[],
      ${due.map(({ headSha }) => headSha)}::text[]))`.execute(tx.db);
    if (only) return;
    const heads = differing.map(({ repositoryId, headSha }) => ({ repositoryId, headSha }));
    await enqueueEach(tx, "publish-head", heads, { priority: priorities.background });
  });
}
