import { sql } from "kysely";
import * as v from "valibot";
import type { ActionOf, EventName, NotSent } from "~/github/webhooks.server";
import { forgetRights } from "~/installations/github-rights.server";
import { getRepository } from "~/installations/repositories.server";
import type { Services } from "~/platform/context";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";
import { forgetCheckRun } from "../publish-check.server";
import { noteLeftHead } from "../read-pull-request.server";
import { sweepMemberLists } from "../sweep.server";

/* A webhook is a hint: each handler only names what to read again. It returns the outcome to log. */

export type Source = { installationId: number; accountId: number };
type Handler = (services: Services, payload: unknown, source: Source) => Promise<string>;

const id = v.pipe(v.number(), v.safeInteger());
const withId = v.object({ id });
const gitName = v.pipe(v.string(), v.excludes("\0"));

type Read<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/**
 * The handler of one event. A stored payload can be anything, so `entries` checks it at run time.
 * The compiler refuses a field or an action that GitHub's schema does not have for that event.
 */
function on<Name extends EventName, Entries extends v.ObjectEntries>(
  event: Name,
  entries: Entries & Record<NotSent<Name, Read<Entries>>, "is not sent like this by GitHub">,
  handle: (
    services: Services,
    payload: Read<Entries> & { action: ActionOf<Name> },
  ) => Promise<string>,
): Record<string, Handler> {
  const schema = v.object<Entries>(entries);
  return {
    [event]: async (services: Services, payload: unknown) => {
      const parsed = v.safeParse(schema, payload);
      if (parsed.success) return handle(services, parsed.output as Parameters<typeof handle>[1]);
      return `Ignored: the payload has no valid ${v.getDotPath(parsed.issues[0])}.`;
    },
  };
}

async function read(services: Services, repositoryId: number, numbers: number[]): Promise<string> {
  if (numbers.length === 0) return "No open pull request is affected.";
  const keys = numbers.map((number) => ({ repositoryId, number }));
  await enqueueEach(services, "read-pull-request", keys);
  return `Queued a reading of ${numbers
    .slice(0, 20)
    .map((number) => `#${number}`)
    .join(", ")}.`;
}

async function readWhere(
  services: Services,
  repositoryId: number,
  condition: ReturnType<typeof sql<boolean>>,
): Promise<string> {
  const found = await services.db
    .selectFrom("pullRequests")
    .select("number")
    .where((row) => row.and({ repositoryId, open: true }))
    .where(condition)
    .execute();
  return read(
    services,
    repositoryId,
    found.map(({ number }) => number),
  );
}

const changingActions: ActionOf<"pull_request">[] = [
  "reopened",
  "synchronize",
  "edited",
  "closed",
  "ready_for_review",
  "converted_to_draft",
  "unlocked",
];

const pullRequest = on(
  "pull_request",
  {
    action: v.string(),
    before: v.optional(gitName),
    repository: withId,
    pull_request: v.object({ number: id }),
  },
  async (services, { action, before, repository, pull_request: { number } }) => {
    const key = { repositoryId: repository.id, number };
    if (action === "opened") {
      await enqueue(services, "read-pull-request", { ...key, isAnnounced: true });
      return `Queued a reading of #${number}.`;
    }
    if (!changingActions.includes(action)) return "Ignored: this action changes no verdict.";
    if (before) await noteLeftHead(services, key, before);
    return read(services, repository.id, [number]);
  },
);

const PUSH_COMMITS_LISTED = 2048;

const push = on(
  "push",
  {
    repository: withId,
    ref: gitName,
    after: gitName,
    forced: v.optional(v.boolean(), false),
    commits: v.optional(v.array(v.object({ id: gitName })), []),
  },
  async (services, { repository, ref, after, forced, commits }) => {
    if (!ref.startsWith("refs/heads/")) return "Ignored: not a branch.";
    const branch = ref.slice("refs/heads/".length);
    // A base branch changes a pull request by gaining some of its commits, or by losing any.
    const mayChangeAny = forced || commits.length >= PUSH_COMMITS_LISTED;
    const shas = commits.map((commit) => commit.id);
    return readWhere(
      services,
      repository.id,
      sql<boolean>`(head_ref = ${branch} and head_sha <> ${after}
        or base_ref = ${branch} and (${mayChangeAny} or commit_shas && ${shas}::text[]))`,
    );
  },
);

async function rerun(services: Services, repositoryId: number, headSha: string): Promise<string> {
  await forgetCheckRun(services, repositoryId, headSha);
  const outcome = await readWhere(services, repositoryId, sql<boolean>`head_sha = ${headSha}`);
  const isGroup = await services.db
    .selectFrom("mergeGroups")
    .select("branch")
    .where((row) => row.and({ repositoryId, headSha }))
    .executeTakeFirst();
  if (!isGroup) return outcome;
  await enqueue(services, "check-merge-queue", { repositoryId, branch: isGroup.branch });
  await enqueue(services, "publish-head", { repositoryId, headSha });
  return "Queued the merge group's check.";
}

const head = v.object({ head_sha: gitName });
const NOT_A_RERUN = "Ignored: only a re-run needs an answer.";

const checkRun = on(
  "check_run",
  { action: v.string(), repository: withId, check_run: head },
  async (services, { action, repository, check_run }) =>
    action === "rerequested" ? rerun(services, repository.id, check_run.head_sha) : NOT_A_RERUN,
);

const checkSuite = on(
  "check_suite",
  { action: v.string(), repository: withId, check_suite: head },
  async (services, { action, repository, check_suite }) =>
    action === "rerequested" ? rerun(services, repository.id, check_suite.head_sha) : NOT_A_RERUN,
);

const issueComment = on(
  "issue_comment",
  {
    action: v.string(),
    repository: withId,
    issue: v.object({ number: id, pull_request: v.optional(v.unknown()) }),
    comment: v.object({ body: v.string() }),
  },
  async (services, { action, repository, issue, comment }) => {
    const isCommand = /^[ \t]*\/cla[ \t]+re-?check[ \t]*$/im.test(comment.body);
    if (action !== "created" || !issue.pull_request || !isCommand) return "Ignored: not a command.";
    return read(services, repository.id, [issue.number]);
  },
);

const mergeGroup = on(
  "merge_group",
  {
    action: v.string(),
    repository: withId,
    merge_group: v.object({ head_sha: gitName, base_ref: gitName }),
  },
  async (services, { action, repository, merge_group }) => {
    if (action !== "checks_requested") return "Ignored: the group needs no check.";
    await enqueue(services, "check-merge-queue", {
      repositoryId: repository.id,
      branch: merge_group.base_ref.replace(/^refs\/heads\//, ""),
      expectedHeadSha: merge_group.head_sha,
    });
    return "Queued the merge group's check.";
  },
);

const people: Handler = async (services, _payload, source) => {
  await forgetRights(services, { organizationId: source.accountId, accountIds: "all" });
  await sweepMemberLists(services, source, priorities.webhook, { onlyOwn: true });
  return "Queued a reading of the teams and members that rules depend on.";
};

const installation: Handler = async () => "Read the installation and its repositories again.";

export const handlers: Record<string, Handler> = {
  ...pullRequest,
  ...push,
  ...checkRun,
  ...checkSuite,
  ...issueComment,
  ...mergeGroup,
  installation,
  installation_repositories: installation,
  installation_target: installation,
  repository: installation,
  organization: people,
  membership: people,
  member: people,
  team: people,
} satisfies Partial<Record<EventName, Handler>>;

export const installationEvents = [
  "organization",
  "repository",
  "installation",
  "installation_repositories",
  "installation_target",
] satisfies EventName[];

const namesRepository = v.object({ repository: v.object({ id, name: v.optional(v.string()) }) });

/** True if the event is about the installation itself, or names a repository that is new or moved. */
export async function needsSync(
  services: Services,
  event: string,
  payload: unknown,
  { installationId }: Source,
): Promise<boolean> {
  if (installationEvents.some((name) => name === event)) return true;
  if (!v.is(namesRepository, payload)) return false;
  const known = await getRepository(services, payload.repository.id);
  if (known?.installationId !== installationId) return true;
  return known.name !== (payload.repository.name ?? known.name);
}
