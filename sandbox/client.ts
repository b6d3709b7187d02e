import type { GenericSchema, InferInput } from "valibot";
import type { Call } from "./api/traffic";
import type {
  SandboxCheckRun,
  SandboxComment,
  SandboxDelivery,
  SandboxPull,
  SandboxRepo,
  SandboxUser,
} from "./control/replies";
import type * as schemas from "./control/schemas";
import type { AppCredentials, Mail, RepositoryRole } from "./state/model";

type Schemas = typeof schemas;
type Input<Name extends keyof Schemas> = Schemas[Name] extends GenericSchema
  ? InferInput<Schemas[Name]>
  : never;

/** Each verb resolves once the webhooks that it caused were delivered, or failed. */
class Client {
  constructor(private readonly url: string) {}

  private async send<Reply>(method: string, path: string, body?: object): Promise<Reply> {
    const response = await fetch(`${this.url}/_sandbox${encodeURI(path)}`, {
      method,
      headers: { "content-type": "application/json" },
      body: body && JSON.stringify(body),
    });
    const reply = await response.json();
    if (response.ok) return reply;
    throw new Error(`The sandbox refused ${method} ${path} (${response.status}): ${reply.message}`);
  }

  app = (): Promise<AppCredentials> => this.send("GET", "/app");
  registerApp = (appUrl: string, options: { replace?: boolean } = {}): Promise<AppCredentials> =>
    this.send("POST", "/app", { appUrl, ...options });
  updateApp = (patch: Input<"appPatch">): Promise<void> => this.send("PATCH", "/app", patch);
  setHosting = (hosting: Input<"hosting">): Promise<void> => this.send("PUT", "/hosting", hosting);

  createUser = (user: Input<"newUser">): Promise<SandboxUser> => this.send("POST", "/users", user);
  user = (login: string): Promise<SandboxUser> => this.send("GET", `/users/${login}`);
  updateUser = (login: string, patch: Input<"userPatch">): Promise<SandboxUser> =>
    this.send("PATCH", `/users/${login}`, patch);
  deleteUser = (login: string): Promise<void> => this.send("DELETE", `/users/${login}`);

  createOrg = (org: Input<"newOrg">): Promise<{ id: number; installationId: number | null }> =>
    this.send("POST", "/orgs", org);
  updateOrg = (org: string, patch: Input<"orgPatch">): Promise<void> =>
    this.send("PATCH", `/orgs/${org}`, patch);
  deleteOrg = (org: string): Promise<void> => this.send("DELETE", `/orgs/${org}`);
  setMember = (org: string, login: string, member: Input<"member"> = {}): Promise<void> =>
    this.send("PUT", `/orgs/${org}/members/${login}`, member);
  removeMember = (org: string, login: string): Promise<void> =>
    this.send("DELETE", `/orgs/${org}/members/${login}`);
  setTeam = (org: string, slug: string, team: Input<"team"> = {}): Promise<{ id: number }> =>
    this.send("PUT", `/orgs/${org}/teams/${slug}`, team);
  deleteTeam = (org: string, slug: string): Promise<void> =>
    this.send("DELETE", `/orgs/${org}/teams/${slug}`);
  addTeamMember = (org: string, slug: string, login: string): Promise<void> =>
    this.send("PUT", `/orgs/${org}/teams/${slug}/members/${login}`);
  removeTeamMember = (org: string, slug: string, login: string): Promise<void> =>
    this.send("DELETE", `/orgs/${org}/teams/${slug}/members/${login}`);

  installation = (account: string): Promise<{ id: number }> =>
    this.send("GET", `/installations/${account}`);
  /** Installs the App, or changes the installation's repositories or permissions. */
  install = (account: string, options: Input<"installation"> = {}): Promise<{ id: number }> =>
    this.send("PUT", `/installations/${account}`, options);
  suspend = (account: string): Promise<{ id: number }> =>
    this.install(account, { suspended: true });
  unsuspend = (account: string): Promise<{ id: number }> =>
    this.install(account, { suspended: false });
  acceptPermissions = (account: string): Promise<void> =>
    this.send("POST", `/installations/${account}/accept`);
  uninstall = (account: string): Promise<void> => this.send("DELETE", `/installations/${account}`);

  createRepo = (repo: Input<"newRepo">): Promise<SandboxRepo> => this.send("POST", "/repos", repo);
  updateRepo = (repo: string, patch: Input<"repoPatch">): Promise<SandboxRepo> =>
    this.send("PATCH", `/repos/${repo}`, patch);
  deleteRepo = (repo: string): Promise<void> => this.send("DELETE", `/repos/${repo}`);
  setCollaborator = (repo: string, login: string, permission: RepositoryRole): Promise<void> =>
    this.send("PUT", `/repos/${repo}/collaborators/${login}`, { permission });
  removeCollaborator = (repo: string, login: string): Promise<void> =>
    this.send("DELETE", `/repos/${repo}/collaborators/${login}`);
  /** Null deletes the file. */
  putFile = (repo: string, path: string, content: string | null): Promise<void> =>
    this.send("PUT", `/repos/${repo}/files`, { path, content });
  requireCheck = (repo: string, rule: Input<"requiredCheck"> = {}): Promise<void> =>
    this.send("POST", `/repos/${repo}/required-checks`, rule);
  dropRequiredChecks = (repo: string): Promise<void> =>
    this.send("DELETE", `/repos/${repo}/required-checks`);
  pushBranch = (repo: string, push: Input<"branchPush">): Promise<{ headSha: string }> =>
    this.send("POST", `/repos/${repo}/push`, push);

  openPull = (repo: string, pull: Input<"newPull">): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls`, pull);
  pull = (repo: string, number: number): Promise<SandboxPull> =>
    this.send("GET", `/repos/${repo}/pulls/${number}`);
  updatePull = (repo: string, number: number, patch: Input<"pullPatch">): Promise<SandboxPull> =>
    this.send("PATCH", `/repos/${repo}/pulls/${number}`, patch);
  closePull = (repo: string, number: number): Promise<SandboxPull> =>
    this.updatePull(repo, number, { state: "closed" });
  reopenPull = (repo: string, number: number): Promise<SandboxPull> =>
    this.updatePull(repo, number, { state: "open" });
  mergePull = (repo: string, number: number, by?: string): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/merge`, { by });
  push = (repo: string, number: number, push: Input<"pullPush">): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/push`, push);
  updateBranch = (repo: string, number: number, by?: string): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/update-branch`, { by });
  resolveConflicts = (
    repo: string,
    number: number,
    resolution: Input<"resolution">,
  ): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/resolve-conflicts`, resolution);
  deleteFork = (repo: string, number: number): Promise<SandboxPull> =>
    this.send("DELETE", `/repos/${repo}/pulls/${number}/fork`);
  enqueue = (repo: string, number: number): Promise<{ headSha: string }> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/enqueue`);
  dequeue = (repo: string, number: number): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/dequeue`);
  rerun = (repo: string, number: number, options: Input<"rerun"> = {}): Promise<SandboxPull> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/rerun`, options);

  /** Newest first. */
  checks = (repo: string, sha: string): Promise<SandboxCheckRun[]> =>
    this.send("GET", `/repos/${repo}/checks/${sha}`);
  expireChecks = (repo: string, sha: string): Promise<void> =>
    this.send("DELETE", `/repos/${repo}/checks/${sha}`);
  comments = (repo: string, number: number): Promise<SandboxComment[]> =>
    this.send("GET", `/repos/${repo}/pulls/${number}/comments`);
  comment = (repo: string, number: number, comment: Input<"newComment">): Promise<SandboxComment> =>
    this.send("POST", `/repos/${repo}/pulls/${number}/comments`, comment);
  deleteComment = (repo: string, id: number): Promise<void> =>
    this.send("DELETE", `/repos/${repo}/comments/${id}`);

  age = (seconds: number): Promise<void> => this.send("POST", "/age", { seconds });

  holdWebhooks = (): Promise<void> => this.send("POST", "/webhooks/hold");
  releaseWebhooks = (options: Input<"release"> = {}): Promise<{ released: number }> =>
    this.send("POST", "/webhooks/release", options);
  /** Oldest first. */
  deliveries = (): Promise<SandboxDelivery[]> => this.send("GET", "/deliveries");
  redeliver = (guid: string): Promise<void> => this.send("POST", `/deliveries/${guid}/redeliver`);
  ping = (): Promise<void> => this.send("POST", "/ping");
  settle = (): Promise<void> => this.send("POST", "/settle");

  calls = (): Promise<Call[]> => this.send("GET", "/calls");
  clearCalls = (): Promise<Call[]> => this.send("DELETE", "/calls");
  setFaults = (faults: Input<"faults">): Promise<void> => this.send("PUT", "/faults", faults);
  /** Oldest first. */
  mail = (): Promise<Mail[]> => this.send("GET", "/mail");
  clearMail = (): Promise<void> => this.send("DELETE", "/mail");
}

export type SandboxClient = Client;

/** Drives the sandbox at `url`. `repo` is always a full name, such as `acme/widgets`. */
export function createSandboxClient(url: string): SandboxClient {
  return new Client(url.replace(/\/+$/, ""));
}
