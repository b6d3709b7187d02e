import { sql } from "kysely";
import type * as v from "valibot";
import { labelOf, requireActor } from "~/access/actor";
import { requireManaged } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import { transaction, type Context } from "~/platform/context";
import { enqueueEach, priorities } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";
import { readingColumns } from "../evaluate.server";
import { isWhollyOverridden, type Reading } from "../overrides";
import { requireOpen } from "./pull-requests.server";
import type { overrideSchema, PullRequestAddress } from "./schemas";

type Input = v.InferOutput<typeof overrideSchema>;

function refuseUnseen(seen: Input, present: { headSha: string; reading: string }): void {
  if (present.headSha !== seen.headSha) {
    throw new Refusal(
      "conflict",
      `The last commit is now ${present.headSha.slice(0, 7)}, so nothing was overridden. Look at the new commits first.`,
    );
  }
  if (seen.reading !== undefined && seen.reading !== present.reading) {
    throw new Refusal(
      "conflict",
      "The pull request's commits changed after you opened this page, perhaps through a new base branch, so nothing was overridden. Check who is in it now, then try again.",
    );
  }
}

/** Passes the opener and the commits that the pull request has now. The next push is checked as usual. */
export async function overridePullRequest(
  context: Context,
  address: AgreementAddress,
  which: PullRequestAddress,
  input: Input,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  const {
    repository,
    pullRequest: { id },
  } = await requireOpen(context, agreement, which);
  await transaction(context, async (tx) => {
    // A reading that is being stored holds this row, so all that follows sees one whole reading.
    const { baseRef, baseSha, commitShas } = await tx.db
      .selectFrom("pullRequests")
      .select(["baseRef", "baseSha", "commitShas"])
      .where("id", "=", id)
      .forNoKeyUpdate()
      .executeTakeFirstOrThrow();
    const { pullRequest } = await requireOpen(tx, agreement, which);
    refuseUnseen(input, pullRequest);
    const { rows } = await sql<Reading>`
      select number, base_sha, problem, ${readingColumns(agreement.id)}
      from pull_requests p where id = ${id}`.execute(tx.db);
    const reading = rows[0]!;
    if (isWhollyOverridden(reading)) return;

    const { headSha, reason } = input;
    const repositoryId = repository.id;
    await tx.db
      .insertInto("overrides")
      .values({
        agreementId: agreement.id,
        repositoryId,
        headSha,
        reason,
        grantedBy: labelOf(requireActor(context)),
        number: reading.number,
        openerId: reading.appearances.find(({ role }) => role === "opener")?.accountId,
        baseSha,
        commitShas,
      })
      .execute();
    await audit(tx, {
      action: "pull-request.overridden",
      subject: { type: "pull-request", id },
      agreement,
      before: { ...which, verdict: pullRequest.verdict, blockers: pullRequest.blockers },
      after: { ...which, verdict: "success", headSha, baseRef, commits: commitShas.length, reason },
    });
    const sharing = await tx.db
      .selectFrom("pullRequests")
      .select(["repositoryId", "number"])
      .where((row) => row.and({ repositoryId, headSha, open: true }))
      .execute();
    await enqueueEach(tx, "publish-verdict", sharing, { priority: priorities.interactive });
  });
}
