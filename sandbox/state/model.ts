export type Permissions = Record<string, "read" | "write" | "admin">;
export type RepositoryRole = "read" | "triage" | "write" | "maintain" | "admin";

export interface Team {
  id: number;
  slug: string;
  name: string;
  parentId: number | null;
  memberIds: number[];
}

export interface Account {
  id: number;
  login: string;
  type: "User" | "Bot" | "Organization";
  name: string | null;
  emails: { email: string; verified: boolean }[];
  members: Record<number, { role: "admin" | "member"; public: boolean }>;
  teams: Team[];
  /** What every member of an organisation may do in its repositories. */
  basePermission: RepositoryRole | "none";
  /** Keeps the App from being installed along with the account's next repository. */
  declinesApp: boolean;
  createdAt: string;
}

export interface QueueEntry {
  number: number;
  baseSha: string;
  headSha: string;
  branch: string;
}

export interface RequiredCheck {
  branch: string;
  via: "ruleset" | "classic";
  context: string;
  integrationId: number | null;
}

export interface Repository {
  id: number;
  ownerId: number;
  name: string;
  private: boolean;
  archived: boolean;
  forkOfId: number | null;
  defaultBranch: string;
  rootSha: string;
  branches: Map<string, string>;
  files: Map<string, string>;
  queues: Map<string, QueueEntry[]>;
  collaborators: Record<number, RepositoryRole>;
  requiredChecks: RequiredCheck[];
  createdAt: string;
}

export interface GitPerson {
  name: string;
  email: string;
}

/** Each file's text, by path. */
export type Tree = ReadonlyMap<string, string>;

export interface Commit {
  sha: string;
  /** Parents always come earlier in this order. */
  order: number;
  parents: string[];
  author: GitPerson;
  committer: GitPerson;
  message: string;
  signedByGitHub: boolean;
  /** Absent until a commit in its history is given `contents`. */
  tree?: Tree;
  date: string;
}

export interface Pull {
  id: number;
  repositoryId: number;
  number: number;
  title: string;
  openerId: number;
  state: "open" | "closed";
  draft: boolean;
  locked?: boolean;
  baseRef: string;
  baseSha: string;
  headRepositoryId: number;
  headRef: string;
  headSha: string;
  /** The head before the last push. */
  formerHeadSha?: string;
  createdAt: string;
  updatedAt: string;
  /** Orders updates that fall within one second. */
  revision: number;
  closedAt: string | null;
  mergedAt: string | null;
}

export interface CheckRun {
  id: number;
  appId: number;
  repositoryId: number;
  headSha: string;
  name: string;
  status: string;
  conclusion: string | null;
  detailsUrl: string;
  externalId: string;
  output: { title: string | null; summary: string | null; text: string | null };
  startedAt: string;
  completedAt: string | null;
}

export interface Comment {
  id: number;
  pullId: number;
  authorId: number;
  body: string;
  viaApp: boolean;
  createdAt: string;
  updatedAt: string;
}

export interface AppCredentials {
  id: number;
  slug: string;
  privateKey: string;
  clientId: string;
  clientSecret: string;
  webhookSecret: string;
}

export interface App extends AppCredentials {
  name: string;
  ownerId: number;
  botId: number;
  public: boolean;
  homepageUrl: string;
  webhookUrl: string | null;
  callbackUrls: string[];
  setupUrl: string | null;
  permissions: Permissions;
  events: string[];
  createdAt: string;
}

export interface Installation {
  id: number;
  accountId: number;
  /** Null stands for all of the account's repositories. */
  repositoryIds: Set<number> | null;
  permissions: Permissions;
  suspendedAt: string | null;
  createdAt: string;
}

export interface Webhook {
  guid: string;
  event: string;
  action: string | null;
  installationId: number | null;
  repositoryId: number | null;
  body: string;
}

export interface Delivery extends Webhook {
  /** A string, because GitHub's delivery ids exceed 2^53. */
  id: string;
  redelivery: boolean;
  status: string;
  statusCode: number;
  seconds: number;
  deliveredAt: string;
}

export interface Mail {
  to: string;
  from: string;
  subject: string;
  text: string;
  html: string;
  /** `content` is base64. */
  attachments: { filename: string; contentType: string; content: string }[];
  receivedAt: string;
}

/** How this GitHub differs from github.com with ordinary accounts. */
export interface Hosting {
  /** As on Enterprise Server, web commits are by "GitHub Enterprise" at this address. */
  enterpriseCommitter?: { email: string; signs: boolean };
  /** No App can be public. */
  managedUsers?: boolean;
}

export interface State {
  counter: number;
  tokenKey: string;
  app: App | null;
  hosting?: Hosting;
  accounts: Map<number, Account>;
  repositories: Map<number, Repository>;
  /** Former full names, in lower case, to repository ids. */
  redirects: Map<string, number>;
  commits: Map<string, Commit>;
  pulls: Map<number, Pull>;
  checkRuns: Map<number, CheckRun>;
  comments: Map<number, Comment>;
  installations: Map<number, Installation>;
  deliveries: Delivery[];
  held: Webhook[];
  mail: Mail[];
}

/** GitHub's timestamps have no fraction of a second. */
export function timestamp(milliseconds: number = Date.now()): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, "Z");
}
