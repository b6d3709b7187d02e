import { sql, type SelectQueryBuilder } from "kysely";
import type * as v from "valibot";
import { requireManaged, requireRecords } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { listGovernedRepositoryIds } from "~/agreements/find.server";
import { audit } from "~/audit/record.server";
import { findRepository, type Repository } from "~/installations/repositories.server";
import { transaction, type Context } from "~/platform/context";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { recheckRepositories } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import type { DB } from "~db/schema";
import { listOpenPullRequestKeys } from "../affected.server";
import { evaluatePullRequests } from "../evaluate.server";
import type { PullRequestStatus } from "../pull-request-status";
import { statusOf } from "../pull-request-status.server";
import type { OpenPullRequest, PullRequestAddress, pullRequestQuery } from "./schemas";

function selectOpen(
  { db }: Context,
  agreement: Agreement,
): SelectQueryBuilder<DB, "pullRequests", OpenPullRequest> {
  const query = db
    .selectFrom("pullRequests")
    .innerJoin("repositories", "repositories.id", "pullRequests.repositoryId")
    .select([
      "pullRequests.id",
      "repositories.name as repository",
      "number",
      "title",
      "draft",
      "openerLogin",
      "headSha",
      "verdict",
      "verdictSince",
      "blockers",
      "problem",
      sql`(select json_build_object('reason', reason, 'grantedBy', granted_by) from overrides
        where agreement_id = pull_requests.agreement_id and repository_id = repositories.id
          and head_sha = pull_requests.head_sha
        order by overrides.number = pull_requests.number desc nulls last, overrides.id desc limit 1)`.as(
        "override",
      ),
    ])
    .where("agreementId", "=", agreement.id)
    .where(sql<boolean>`open and repositories.installation_id is not null`);
  return query as unknown as SelectQueryBuilder<DB, "pullRequests", OpenPullRequest>;
}

export async function listPullRequests(
  context: Context,
  address: AgreementAddress,
  { verdict, ...page }: v.InferOutput<typeof pullRequestQuery>,
): Promise<Page<OpenPullRequest>> {
  const { agreement } = await requireRecords(context, address);
  const open = selectOpen(context, agreement);
  return fetchPage(verdict ? open.where("verdict", "=", verdict) : open, "pullRequests.id", page);
}

/** Changes whenever an override would come to cover other commits. */
const reading = sql<string>`encode(sha256(convert_to(array_to_string(commit_shas, '')
  || case when problem is null then '' else base_sha end, 'UTF8')), 'hex')`.as("reading");

export async function requireOpen(
  context: Context,
  agreement: Agreement,
  { repository: name, number }: PullRequestAddress,
): Promise<{ repository: Repository; pullRequest: OpenPullRequest & { reading: string } }> {
  const repository = await findRepository(context, agreement.accountId, name);
  const pullRequest =
    repository?.agreementId === agreement.id &&
    (await selectOpen(context, agreement)
      .select(reading)
      .where("pullRequests.repositoryId", "=", repository.id)
      .where(sql<boolean>`number = ${number}::bigint`)
      .executeTakeFirst());
  if (!repository || !pullRequest) {
    throw new Refusal(
      "not_found",
      "This agreement has no such open pull request. It may have been closed.",
    );
  }
  return { repository, pullRequest };
}

export type PullRequestDetails = OpenPullRequest & {
  reading: string;
  /** Its own verdict as it would be decided now; `status` also weighs those that share its head. */
  passes: boolean;
  overrideFallsShort: boolean;
  status: PullRequestStatus;
};

export async function getPullRequest(
  context: Context,
  address: AgreementAddress,
  which: PullRequestAddress,
): Promise<PullRequestDetails> {
  const { agreement } = await requireRecords(context, address);
  const { repository, pullRequest } = await requireOpen(context, agreement, which);
  const { number } = pullRequest;
  const [own] = await evaluatePullRequests(context, repository, { numbers: [number] });
  const { passes = true, override = null } = own ?? {};
  return {
    ...pullRequest,
    passes,
    override: override && { reason: override.reason, grantedBy: override.grantedBy },
    overrideFallsShort: override !== null && !passes,
    status: await statusOf(context, repository, number),
  };
}

/** Reads the pull request's commits again, so that an address linked since is noticed. */
export async function recheckPullRequest(
  context: Context,
  address: AgreementAddress,
  which: PullRequestAddress,
): Promise<void> {
  const agreement = await requireManaged(context, address);
  const { repository, pullRequest } = await requireOpen(context, agreement, which);
  await transaction(context, async (tx) => {
    const subject = { type: "pull-request", id: pullRequest.id };
    await audit(tx, { action: "pull-request.rechecked", subject, agreement, after: which });
    const key = { repositoryId: repository.id, number: pullRequest.number };
    await enqueue(tx, "read-pull-request", key, { priority: priorities.interactive });
  });
}

/** Reads every open pull request again, behind whatever people are waiting for. Returns how many. */
export async function recheckAllPullRequests(
  context: Context,
  address: AgreementAddress,
): Promise<number> {
  const agreement = await requireManaged(context, address);
  return transaction(context, async (tx) => {
    const keys = await listOpenPullRequestKeys(tx, { agreementId: agreement.id });
    const subject = { type: "agreement", id: agreement.id };
    await audit(tx, {
      action: "agreement.rechecked",
      subject,
      agreement,
      after: { pullRequests: keys.length },
    });
    await enqueueEach(tx, "read-pull-request", keys, { priority: priorities.bulk });
    await recheckRepositories(tx, await listGovernedRepositoryIds(tx, agreement));
    return keys.length;
  });
}
