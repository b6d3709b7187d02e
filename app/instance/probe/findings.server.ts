import type { Preview } from "~/checks/preview.server";
import type { PersonVerdict } from "~/checks/verdict";
import type { Commit, GitIdentity } from "~/github/commits.server";
import { LISTED_COMMITS, type PullRequest } from "~/github/pull-request-readings.server";
import { plural } from "~/ui/format";
import { fault, fine, warning, type Finding } from "../diagnosis/finding";
import type { Attempt } from "./attempts.server";
import type { QueueReading, Readings } from "./calls.server";

/* These go into bug reports, so they name commits and numbers, and no person, branch or repository. */

const LINES_SHOWN = 20;
const REPORT_IT =
  "The check allows for this. Please send this report to Countersign's maintainers.";

const short = (sha: string): string => sha.slice(0, 7);

function shown(lines: string[]): string[] {
  const hidden = lines.length - LINES_SHOWN;
  return hidden > 0 ? [...lines.slice(0, LINES_SHOWN), `…and ${hidden} more.`] : lines;
}

function describePerson({ appearances, covered, reason }: PersonVerdict): string {
  const [{ role, commitSha }] = appearances;
  const who = commitSha ? `The ${role} of ${short(commitSha)}` : "The opener";
  return `${who} is ${covered ? "covered" : "not covered"} (${reason}).`;
}

export function verdictFinding({ passes, problem, people, override }: Preview): Finding {
  const ordered = people.toSorted((a, b) => Number(a.covered) - Number(b.covered));
  const details = shown(ordered.map(describePerson));
  if (problem) {
    return fault("Verdict", `The check fails. ${problem}`, "See below which calls failed.", {
      details,
    });
  }
  const summary = passes
    ? `The check passes${override ? ", with an override" : ""}.`
    : "The check fails, because someone is not covered.";
  return { ...fine("Verdict", summary), details };
}

export function publishedFinding({ passes }: Preview, { conclusion }: Readings): Finding {
  const topic = "On GitHub";
  const recheck = "Comment “/cla recheck” on the pull request.";
  if (conclusion === null)
    return warning(topic, "No check has been published on this commit yet.", recheck);
  if (conclusion === undefined) {
    return warning(
      topic,
      "GitHub did not show the check that was published. It may have expired.",
      recheck,
    );
  }
  if (conclusion === (passes ? "success" : "failure"))
    return fine(topic, "The published check says the same.");
  const remedy = `${recheck} If it stays so, see whether another pull request has the same head.`;
  return warning(topic, `The published check says “${conclusion}”.`, remedy);
}

const identity = ({ name, email, account }: GitIdentity): unknown[] => [
  name,
  email,
  account?.id,
  account?.type,
];

const commitFields: Record<string, (commit: Commit) => unknown> = {
  author: ({ author }) => identity(author),
  committer: ({ committer }) => identity(committer),
  parents: ({ merge }) => merge,
  "signature by GitHub": ({ signedByGitHub }) => signedByGitHub,
  message: ({ message }) => message.trim(),
};

const pullRequestFields: Record<string, (pullRequest: PullRequest) => unknown> = {
  opener: ({ opener }) => opener,
  state: ({ open, draft }) => [open, draft],
  head: ({ headSha, headRef }) => [headSha, headRef],
  "base branch": ({ baseRef }) => baseRef,
  "base commit": ({ baseSha }) => baseSha,
  "number of commits": ({ commitCount }) => commitCount,
};

function differing<T>(fields: Record<string, (one: T) => unknown>, a: T, b: T): string[] {
  return Object.entries(fields)
    .filter(([, read]) => JSON.stringify(read(a)) !== JSON.stringify(read(b)))
    .map(([name]) => name);
}

function compareWithUsed(
  way: string,
  commits: Commit[],
  used: PullRequest,
  isWhole: boolean,
): string[] {
  const bySha = new Map(used.commits.map((commit) => [commit.sha, commit]));
  const others = commits.filter(({ sha }) => !bySha.has(sha)).length;
  const lacking = isWhole ? bySha.size - (commits.length - others) : 0;
  return [
    ...(others > 0 ? [`${way} has ${plural(others, "commit")} that the check did not read.`] : []),
    ...(lacking > 0 ? [`${way} lacks ${plural(lacking, "commit")} that the check read.`] : []),
    ...commits.flatMap((commit) =>
      differing(commitFields, commit, bySha.get(commit.sha) ?? commit).map(
        (field) => `${way} gives another ${field} for ${short(commit.sha)}.`,
      ),
    ),
  ];
}

/** Holds each way of reading against the reading that the check used. */
export function readingsFinding(used: PullRequest, readings: Readings): Finding {
  const { graphql, rest, nodes, fromBaseCommit, fromBaseBranch, listedBaseSha } = readings;
  const isListed = used.commitCount < LISTED_COMMITS;
  const ways: [string, Commit[] | undefined, boolean][] = [
    ["GraphQL", graphql?.commits, isListed],
    ["REST", rest?.commits, isListed],
    ["GraphQL by id", nodes, false],
    ["The comparison with the base commit", fromBaseCommit, true],
    ["The comparison with the base branch", fromBaseBranch, true],
  ];
  const counted = graphql ?? rest;
  const differences = [
    ...(graphql && rest ? differing(pullRequestFields, graphql, rest) : []).map(
      (field) => `GraphQL and REST give another ${field}.`,
    ),
    ...(counted && counted.commitCount !== used.commitCount
      ? [`GitHub counts ${counted.commitCount} commits, but there are ${used.commitCount}.`]
      : []),
    ...(listedBaseSha === null ? ["The list of open pull requests lacks this one."] : []),
    ...(listedBaseSha && listedBaseSha !== used.baseSha
      ? ["The list of open pull requests gives another base commit."]
      : []),
    ...ways.flatMap(([way, commits, isWhole]) =>
      commits ? compareWithUsed(way, commits, used, isWhole) : [],
    ),
  ];
  const answered = `${ways.filter(([, commits]) => commits).length} of ${ways.length} ways of reading its ${plural(used.commitCount, "commit")} answered`;
  if (differences.length > 0) {
    const remedy =
      "Run this again, in case of a push just now. If they still differ, please send this report to Countersign's maintainers.";
    return warning("Readings", `${answered}, and they differ.`, remedy, {
      details: shown(differences),
    });
  }
  const untested = isListed
    ? ` Only a pull request with over ${LISTED_COMMITS} commits shows how GitHub counts those.`
    : "";
  return fine("Readings", `${answered}, and they agree.${untested}`);
}

const numbered = (numbers: number[]): string =>
  numbers.map((number) => `#${number}`).join(", ") || "none";

function describeQueue({
  branch,
  groups = [],
  entries,
  added,
}: QueueReading): { line: string; isOdd: boolean }[] {
  const ofGroups = groups.map(({ headSha, number }) => {
    const numbers = (entries ?? [])
      .filter((entry) => entry.headSha === headSha)
      .map(({ pullRequest }) => pullRequest.number);
    const name = number ? `#${number}` : "no pull request";
    const line = `Group ${short(headSha)} is named after ${name}. Entries with its head: ${numbered(numbers)}.`;
    return { line, isOdd: number !== numbers.at(-1) };
  });
  const ofEntries = (entries ?? []).flatMap(
    ({ pullRequest: { number, baseRef, headSha: own }, headSha }, index) => [
      ...(headSha === own
        ? [{ line: `The entry for #${number} has its pull request's own head.`, isOdd: true }]
        : []),
      ...(baseRef === branch
        ? []
        : [
            {
              line: `#${number} is stacked, and is entry ${index + 1} in its queue.`,
              isOdd: index === 0,
            },
          ]),
    ],
  );
  if (!added || !groups[0]) return [...ofGroups, ...ofEntries];
  const merges = added.filter(({ parents }) => parents.length > 1).length;
  const line = `Group ${short(groups[0].headSha)} adds ${plural(added.length, "commit")}, with ${plural(merges, "merge")}.`;
  return [...ofGroups, ...ofEntries, { line, isOdd: false }];
}

export function queueFinding(queues: QueueReading[]): Finding {
  const topic = "Merge queue";
  const lines = queues.flatMap(describeQueue);
  const details = shown(lines.map(({ line }) => line));
  if (lines.some(({ isOdd }) => isOdd)) {
    return warning(topic, "Its entries and its groups do not match as expected.", REPORT_IT, {
      details,
    });
  }
  if (queues.some(({ groups }) => groups?.length)) {
    return { ...fine(topic, "Its entries and its groups match."), details };
  }
  return fine(
    topic,
    "No group was found to compare. If you use a queue, run this again while it holds a pull request.",
  );
}

export function callsFinding(attempts: Attempt[]): Finding {
  const failed = attempts.filter(({ failure }) => failure !== null);
  const lines = (some: Attempt[]): string[] => [
    ...new Set(some.map(({ call, failure }) => `${call}: ${failure ?? "ok"}`)),
  ];
  const details = lines([...failed, ...attempts]);
  const count = plural(details.length, "read-only call");
  if (failed.length === 0) return { ...fine("Calls", `GitHub answered all ${count}.`), details };
  const summary = `${lines(failed).length} of ${count} failed.`;
  const remedy =
    "Have an owner of the account accept the App's permissions, and check GitHub's status. If neither is the cause, please send this report to Countersign's maintainers.";
  return failed.every(({ hasStandIn }) => hasStandIn)
    ? warning("Calls", `${summary} The App has other ways.`, remedy, { details })
    : fault("Calls", summary, remedy, { details });
}
