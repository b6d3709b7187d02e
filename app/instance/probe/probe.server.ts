import { requireInstanceAdmin } from "~/access/actor";
import { previewVerdict } from "~/checks/preview.server";
import { createGitHub, requireCredentials } from "~/github/client.server";
import { findOwner, getAccount } from "~/installations/accounts.server";
import { canReadRepository } from "~/installations/github-rights.server";
import { findRepository, isReachable, type Repository } from "~/installations/repositories.server";
import type { Context, Services } from "~/platform/context";
import { spend } from "~/platform/rate-limits.server";
import { invalidField, type Refusal } from "~/platform/refusal";
import { fault, fine, type Finding } from "../diagnosis/finding";
import { Attempts } from "./attempts.server";
import { readAsTheCheckDoes, readEveryWay, readQueues, tryOtherCalls } from "./calls.server";
import {
  callsFinding,
  publishedFinding,
  queueFinding,
  readingsFinding,
  verdictFinding,
} from "./findings.server";

/** Each probe costs some forty calls of an account's quota. */
const PROBES = { points: 20, seconds: 3_600 };

const pullPath = /^\/([\w-]{1,39})\/([\w.-]{1,100})\/pull\/([1-9]\d{0,8})(?:\/|$)/;

const refuse = (message: string): Refusal => invalidField("url", message);

/** The address is only taken apart. Every call goes to the instance's own GitHub. */
function parseAddress(
  { config }: Services,
  address: string,
): { login: string; name: string; number: number } {
  const github = new URL(config.github.url);
  const url = URL.canParse(address) ? new URL(address) : null;
  const [, login, name, number] = pullPath.exec(url?.pathname ?? "") ?? [];
  if (!url || !login || !name) {
    throw refuse(
      `That is not a pull request's address. Give one like ${github.origin}/OWNER/REPOSITORY/pull/1.`,
    );
  }
  if (url.host !== github.host) {
    throw refuse(
      `This instance works with ${github.host}. Give the address of a pull request there.`,
    );
  }
  return { login, name, number: Number(number) };
}

async function examine(
  shared: Services,
  repository: Repository,
  number: number,
): Promise<Finding[]> {
  const { agreementId } = repository;
  if (!isReachable(repository)) {
    throw refuse(
      "The App is suspended or no longer installed on that repository. Install it there, then try again.",
    );
  }
  if (agreementId === null) {
    throw refuse(
      "That repository has no agreement, so its pull requests get no check. Publish one for it, then try again.",
    );
  }
  // With a token of its own, no answer comes from what was remembered for another.
  const services = { ...shared, github: createGitHub(shared) };
  const owner = await getAccount(services, repository.accountId);
  const attempts = new Attempts([repository.owner, repository.name]);
  const target = { services, repository, owner, number, attempts };

  const used = await readAsTheCheckDoes(target);
  if (used === null)
    throw refuse(
      `GitHub shows the App no pull request #${number} in that repository. Check the address.`,
    );
  if (used && !used.open)
    throw refuse("That pull request is closed, and only open ones are checked. Give an open one.");
  const readings = await readEveryWay(target, used);
  const queues = await readQueues(target, used?.baseRef ?? repository.defaultBranch);
  await tryOtherCalls(target, used?.opener);
  const preview =
    used &&
    (await attempts.needed(
      "Deciding, with any merges compared",
      previewVerdict(services, { ...repository, agreementId }, number, used),
    ));

  const server =
    services.config.github.url === "https://github.com"
      ? "github.com"
      : "a server other than github.com";
  const subject = `#${number} of a ${repository.private ? "private" : "public"} repository on ${server}.`;
  return [
    fine("Pull request", subject),
    ...(preview
      ? [verdictFinding(preview), publishedFinding(preview, readings)]
      : [
          fault(
            "Verdict",
            "There is none: the pull request could not be read.",
            "See below which calls failed.",
          ),
        ]),
    ...(used ? [readingsFinding(used, readings)] : []),
    queueFinding(queues),
    callsFinding(attempts.all),
  ];
}

async function probe(
  services: Services,
  address: string,
  mayRead: (repository: Repository) => Promise<boolean>,
  hint: string,
): Promise<Finding[]> {
  const { login, name, number } = parseAddress(services, address.trim());
  await requireCredentials(services.github);
  const owner = await findOwner(services, login);
  const repository = owner && (await findRepository(services, owner.id, name));
  if (repository && (await mayRead(repository))) return examine(services, repository, number);
  throw refuse(
    `The App is not installed on that repository, or its account is not allowed here. Check the address, install the App, and look under Admin → Installations.${hint}`,
  );
}

/**
 * Reads a pull request in every way that the App can, and tries each of its read-only calls. It
 * writes nothing on GitHub, and checks nobody's rights.
 */
export function probePullRequest(services: Services, address: string): Promise<Finding[]> {
  return probe(services, address, () => Promise.resolve(true), "");
}

/** Being the instance's admin opens no private repository, and does not tell that one exists. */
export async function probeAsAdmin(context: Context, { url }: { url: string }): Promise<Finding[]> {
  const { userId, accountId } = requireInstanceAdmin(context);
  await spend(context, { name: "probe", key: userId, ...PROBES });
  const mayRead = async (repository: Repository): Promise<boolean> =>
    !repository.private ||
    (accountId !== null && canReadRepository(context, accountId, repository));
  return probe(
    context,
    url,
    mayRead,
    " A private repository can be tested here only by someone who can read it on GitHub.",
  );
}
