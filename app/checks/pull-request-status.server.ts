import { requireActor } from "~/access/actor";
import { readAgreement } from "~/agreements/access.server";
import type { AgreementAddress } from "~/agreements/agreement";
import { getRepository, type Repository } from "~/installations/repositories.server";
import type { Config } from "~/platform/config";
import type { Context, Services } from "~/platform/context";
import { enqueue, priorities } from "~/platform/jobs.server";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { evaluatePullRequests } from "./evaluate.server";
import type { PullRequestStatus } from "./pull-request-status";
import { amendCommands, describeRoles, explain, nameOf, nextStepFor } from "./report/people";

const BLOCKERS_SHOWN = 50;
const LARGEST_NUMBER = 2 ** 31 - 1;

function pullRequestUrl(
  { github }: Config,
  { owner, name }: Pick<Repository, "owner" | "name">,
  number: number,
): string {
  return `${github.url}/${owner}/${name}/pull/${number}`;
}

/** Decided now from what is stored, so it is right before the check has been written. */
export async function statusOf(
  services: Services,
  repository: Repository,
  number: number,
): Promise<PullRequestStatus> {
  const url = pullRequestUrl(services.config, repository, number);
  const stored = await services.db
    .selectFrom("pullRequests")
    .select("headSha")
    .where((row) => row.and({ repositoryId: repository.id, number, open: true }))
    .executeTakeFirst();
  const sharing = stored
    ? await evaluatePullRequests(services, repository, { numbers: [], headSha: stored.headSha })
    : [];
  const own = sharing.find(({ pullRequest }) => pullRequest.number === number);
  if (!own) return { number, url, verdict: "unknown", blockers: [], problem: null, commands: null };

  const failing = own.passes ? sharing.find(({ passes }) => !passes) : own;
  const problem =
    failing && failing !== own
      ? `Pull request #${failing.pullRequest.number} ends in the same commit and is blocked. GitHub gives both the same check, so fix or close that one.`
      : (failing?.problem ?? null);
  return {
    number,
    url,
    verdict: failing ? "failure" : "success",
    problem,
    commands: amendCommands(own.blockers, own.pullRequest.headSha),
    blockers: own.blockers.slice(0, BLOCKERS_SHOWN).map((person) => ({
      name: nameOf(person),
      reason: person.reason,
      explanation: explain(person),
      roles: describeRoles(person),
      nextStep: nextStepFor(person, own.hasCorporateText),
    })),
  };
}

async function findRepository(
  context: Context,
  address: AgreementAddress,
  number: number,
): Promise<Repository | null> {
  const { agreement, repository } = await readAgreement(context, address);
  if (!Number.isInteger(number) || number < 1 || number > LARGEST_NUMBER) return null;
  if (repository || agreement.repositoryId === null) return repository;
  return getRepository(context, agreement.repositoryId);
}

/** For anyone who may read the agreement. Null unless the address names one repository. */
export async function getPullRequestStatus(
  context: Context,
  address: AgreementAddress,
  number: number,
): Promise<PullRequestStatus | null> {
  const repository = await findRepository(context, address, number);
  return repository && statusOf(context, repository, number);
}

/** Anyone signed in may have a pull request read again, as anyone may comment `/cla recheck`. */
export async function requestRecheck(
  context: Context,
  address: AgreementAddress,
  number: number,
): Promise<void> {
  const { userId } = requireActor(context);
  const repository = await findRepository(context, address, number);
  if (!repository)
    throw new Refusal("not_found", "Name the pull request's own repository and its number.");
  await spend(context, { name: "recheck", key: String(userId), points: 30, seconds: 600 });
  const key = { repositoryId: repository.id, number };
  await enqueue(context, "read-pull-request", key, { priority: priorities.interactive });
}
