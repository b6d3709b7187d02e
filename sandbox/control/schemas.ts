import * as v from "valibot";

const text = (limit: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(limit));
const id = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const flag = v.optional(v.boolean());
const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(min), v.maxValue(max));

export const login = v.pipe(
  v.string(),
  v.regex(
    /^[a-z\d][\w-]{0,38}(\[bot\])?$/i,
    "A login is up to 39 letters, digits, hyphens and underscores.",
  ),
);
export const webUrl = v.pipe(v.string(), v.url(), v.regex(/^https?:/, "Use an http(s) address."));
const name = v.pipe(
  v.string(),
  v.regex(/^(?!\.\.?$)[\w.-]{1,100}$/, "A name is up to 100 letters, digits, dots and hyphens."),
);
const branch = v.pipe(
  v.string(),
  v.regex(/^(?!.*\.\.)[^\s~^:?*[\\]{1,255}$/, "This is not a valid name for a branch."),
);
const logins = v.optional(v.array(login));
const role = v.picklist(["read", "triage", "write", "maintain", "admin"]);
const emails = v.array(v.object({ email: text(254), verified: v.optional(v.boolean(), true) }));
const person = v.object({ name: v.optional(text(1000), ""), email: v.optional(text(1000), "") });
const path = v.pipe(
  text(1000),
  v.regex(/^[^/]+(\/[^/]+)*$/, "Give a path such as docs/README.md."),
);
const content = text(1_000_000);
const commit = v.object({
  author: person,
  committer: v.optional(person),
  message: v.optional(text(1_000_000)),
  signedByGitHub: flag,
  contents: v.optional(v.record(path, v.nullable(content))),
});
const commits = v.pipe(v.array(commit), v.maxLength(20_000));
export const permissions = v.record(v.string(), v.picklist(["read", "write", "admin"]));

export const newApp = v.object({ appUrl: webUrl, replace: flag });
export const appPatch = v.object({
  permissions: v.optional(permissions),
  events: v.optional(v.array(v.string())),
  webhookUrl: v.optional(webUrl),
  setupUrl: v.optional(webUrl),
  public: flag,
});
export const hosting = v.strictObject({
  enterpriseCommitter: v.optional(
    v.object({ email: text(254), signs: v.optional(v.boolean(), false) }),
  ),
  managedUsers: flag,
});
export const userPatch = v.object({
  login: v.optional(login),
  name: v.optional(text(255)),
  emails: v.optional(emails),
});
export const newUser = v.object({
  ...userPatch.entries,
  login,
  id: v.optional(id),
  type: v.optional(v.picklist(["User", "Bot"])),
});
export const orgPatch = v.object({
  login: v.optional(login),
  basePermission: v.optional(v.picklist([...role.options, "none"])),
});
export const newOrg = v.object({
  ...orgPatch.entries,
  login,
  id: v.optional(id),
  owners: logins,
  members: logins,
  publicMembers: logins,
  teams: v.optional(v.record(name, v.array(login))),
  install: flag,
});
export const member = v.object({ role: v.optional(v.picklist(["owner", "member"])), public: flag });
export const team = v.object({
  members: logins,
  parent: v.optional(v.nullable(name)),
  slug: v.optional(name),
});
export const installation = v.object({
  /** Names without the owner, or "all". */
  repositories: v.optional(v.union([v.literal("all"), v.array(name)])),
  /** Fewer than the App asks for makes the installation outdated. */
  permissions: v.optional(permissions),
  suspended: flag,
});
export const newRepo = v.object({
  owner: login,
  name,
  private: flag,
  defaultBranch: v.optional(branch),
});
export const repoPatch = v.object({
  owner: v.optional(login),
  name: v.optional(name),
  private: flag,
  archived: flag,
});
export const collaborator = v.object({ permission: v.optional(role, "write") });
export const file = v.object({ path, content: v.nullable(content) });
export const requiredCheck = v.object({
  context: v.optional(text(255), "CLA"),
  via: v.optional(v.picklist(["ruleset", "classic"]), "ruleset"),
  branch: v.optional(branch),
  integrationId: v.optional(id),
});
export const branchPush = v.object({
  branch: v.optional(branch),
  commits: v.optional(commits, []),
  /** A pull request whose commits reach the branch: all, or its first `landCount`. */
  land: v.optional(id),
  landCount: v.optional(id),
  /** First rewinds the branch to the repository's initial commit. */
  force: flag,
});
export const newPull = v.object({
  opener: login,
  commits: v.optional(commits, []),
  title: v.optional(text(256)),
  fork: flag,
  draft: flag,
  base: v.optional(branch),
  /** Starts from this pull request's head; with no `commits`, the two share it. */
  headOf: v.optional(id),
});
export const pullPush = v.object({ commits: v.pipe(commits, v.minLength(1)), force: flag });
export const pullPatch = v.object({
  state: v.optional(v.picklist(["open", "closed"])),
  draft: flag,
  locked: flag,
  base: v.optional(branch),
  title: v.optional(text(256)),
});
export const actor = v.object({ by: v.optional(login) });
export const resolution = v.object({ ...actor.entries, contents: v.record(path, content) });
export const rerun = v.object({ ...actor.entries, suite: flag });
export const commentBody = v.pipe(
  v.string(),
  v.check((body) => body.trim() !== "", "Body cannot be blank"),
  v.check((body) => [...body].length <= 65_536, "Body is too long (maximum is 65536 characters)"),
);
export const newComment = v.object({ author: login, body: commentBody });
export const ageing = v.object({ seconds: between(1, 365 * 86_400) });

export const release = v.object({
  order: v.optional(v.picklist(["sent", "reversed", "shuffled"]), "sent"),
  seed: v.optional(v.number(), 1),
});
/** Each makes false something that the app could take for granted, and GitHub's docs leave open. */
const unconfirmed = {
  /** GraphQL refuses every query, with this status. */
  graphqlRefused: v.optional(v.picklist([200, 403])),
  /** Fields such as `Repository.mergeQueue`, and how GraphQL withholds them. */
  withheldFields: v.optional(v.array(v.pipe(v.string(), v.regex(/^\w+\.\w+$/)))),
  withheldAs: v.optional(v.picklist(["forbidden", "missing", "null"])),
  /** REST answers 403 to reading these. */
  restRefused: v.optional(v.array(v.picklist(["pull", "commits", "compare", "refs"]))),
  /** `baseRefOid` is the base branch's newest commit, or the repository's first. */
  baseOid: v.optional(v.picklist(["tip", "root"])),
  /** The count of a pull request's commits stops at 250, and the list has the oldest or the newest. */
  cappedCount: v.optional(v.picklist(["oldest", "newest"])),
  /** A queue entry's `headCommit` is its pull request's own head, or null. */
  entryHead: v.optional(v.picklist(["pull", "none"])),
  /** A stack gets a group for each pull request, or only its top or its bottom entry has the group. */
  stacks: v.optional(v.picklist(["separate", "topListed", "bottomHeaded"])),
  /** A group's branch is named after the bottom of its stack, or after no pull request. */
  groupNames: v.optional(v.picklist(["bottom", "opaque"])),
  /** A group holds copies of its pull requests' commits, as with the merge methods of these names. */
  groupCommits: v.optional(v.picklist(["squash", "rebase"])),
};
export const faults = v.strictObject({
  ...unconfirmed,
  dropWebhooks: flag,
  duplicateWebhooks: flag,
  /** The delivery log shows an attempt only this long after it was made. */
  logLagSeconds: v.optional(between(0, 86_400)),
  /** Search finds a pull request only this long after its last change. */
  searchLagSeconds: v.optional(between(0, 86_400)),
  /** Search gives this many results at most, in place of 1,000. */
  searchCap: v.optional(between(0, 1_000)),
  searchFails: flag,
  /** The App's new comments meet the limit on content, or the 422 for an endpoint that is spammed. */
  refuseComments: v.optional(v.picklist(["limit", "spammed"])),
  errorRate: v.optional(between(0, 1)),
  errorStyle: v.optional(v.picklist([502, "cut"])),
  seed: v.optional(v.number()),
  clockSkewSeconds: v.optional(between(-86_400, 86_400)),
  /** The API shows each pull request, or GraphQL only its commits, as before the last push. */
  lagging: v.optional(v.picklist(["pull", "commits"])),
  /** Times out on a comparison, and on a page of more than 25 commits. */
  heavyCommits: flag,
  latencyMs: v.optional(between(0, 120_000)),
  /** What every reply says is left of the quota. */
  quotaRemaining: v.optional(between(1, 5_000)),
  rateLimitedSeconds: v.optional(between(0, 86_400)),
  rateLimitedAccount: v.optional(login),
  rateLimitStyle: v.optional(v.picklist([403, 429, "403", "429", "secondary"])),
  /** True withholds the last commit; a number lists at most that many. */
  truncateCommits: v.optional(v.union([v.boolean(), between(0, 20_000)])),
});

export type Parsed<S extends v.GenericSchema> = v.InferOutput<S>;
