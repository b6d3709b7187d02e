import { startInstance } from "../instance";
import { Secrets } from "./secrets";

/** Belongs to acme privately, and deals with nobody else. Outsiders can guess the address. */
export const INSIDER = { login: "reservedinsider", email: "insider@staff.example" };

const api = ({ owner, repo }) => `/api/agreements/${owner}/${repo}`;
const fullName = ({ owner, repo }) => `${owner}/${repo}`;

/**
 * Plays each step over HTTP. acme's people also own umbrella; `rival` owns globex. A step that
 * makes no sense where it comes is refused or skipped, and that is part of the story.
 */
export class Story {
  secrets = new Secrets();
  projects = {};
  /** What outsiders were answered: `{who, request, reply}`. */
  replies = [];
  /** The outsiders' lists, by who made them. */
  lists = { stranger: [], rival: [] };
  signatureIds = [];
  /** The addresses of agreements that govern several repositories. */
  groups = [];
  /** `{project, number}` of each pull request. */
  pulls = [];
  /** Whether the rival, as a maintainer, has approved anything on a list. */
  hasVouched = false;

  static async begin(onEnd) {
    const story = new Story();
    const app = await startInstance({ onEnd, settings: { LOG_LEVEL: "fatal" } });
    const { github } = app;
    story.app = app;
    await github.createUser({ login: INSIDER.login, emails: [{ email: INSIDER.email }] });
    await github.createOrg({ login: "acme", owners: ["maintainer"], members: [INSIDER.login] });
    await github.createOrg({ login: "umbrella", owners: ["maintainer"] });
    await github.createOrg({ login: "globex", owners: ["rival"] });
    await app.drain();
    for (const login of ["maintainer", "stranger", "rival"]) story[login] = await app.signIn(login);
    story.outsiders = { stranger: story.stranger, rival: story.rival };

    await story.found("widget", "acme", false);
    await story.found("gizmo", "globex", false);
    const vault = await story.found("vault", "acme", true);
    await github.setCollaborator(fullName(vault), INSIDER.login, "write");
    const insider = await app.signIn(INSIDER.login);
    await insider.api("POST", `${api(vault)}/signatures`, { version: "1.0", agree: true });
    return story;
  }

  async play(script) {
    for (const [act, ...values] of script) {
      await this[act](...values.map((value) => this.projects[value] ?? value));
      await this.app.drain();
    }
  }

  async found(key, owner, isPrivate) {
    const project = { owner, isPrivate, versions: { individual: "1.0", corporate: "1.0" } };
    project.repo = isPrivate ? this.secrets.make("name", project) : key;
    project.addresses = [{ owner, repo: project.repo }];
    await this.app.github.createRepo({ owner, name: project.repo, private: isPrivate });
    await this.app.drain();
    const text = () => `# Terms ${this.secrets.make("text", project)}`;
    const { data } = await this.ownerOf(project).api("POST", "/api/agreements", {
      owner,
      repo: project.repo,
      text: text(),
      corporateText: text(),
      fields: [{ label: "Team" }],
    });
    return (this.projects[key] = Object.assign(project, { id: data.id }));
  }

  ownerOf({ owner }) {
    return owner === "globex" ? this.rival : this.maintainer;
  }

  /** acme's people act only on what is theirs, so the rival's project has no secrets. */
  async manage(project, method, path, body) {
    if (project.owner === "globex") return undefined;
    return (await this.maintainer.api(method, api(project) + path, body)).data;
  }

  moved(project, to) {
    Object.assign(project, to);
    project.addresses.push({ owner: project.owner, repo: project.repo });
  }

  /* What acme's people do. */

  async setPrivate(project, isPrivate) {
    if (project.owner === "globex") return;
    await this.app.github.updateRepo(fullName(project), { private: isPrivate });
    project.isPrivate = isPrivate;
    if (!isPrivate) this.secrets.disclose(project);
  }

  goPrivate = (project) => this.setPrivate(project, true);
  goPublic = (project) => this.setPrivate(project, false);

  async rename(project) {
    if (project.owner === "globex") return;
    const name = this.secrets.make("name", project);
    await this.app.github.updateRepo(fullName(project), { name });
    this.moved(project, { repo: name });
  }

  retitle(project) {
    return this.manage(project, "PATCH", "/settings", {
      name: this.secrets.make("title", project),
    });
  }

  async publish(project, kind, requireResign) {
    const [text, changelog] = ["text", "changelog"].map((of) => this.secrets.make(of, project));
    if (!(await this.manage(project, "PUT", "", { kind, text, changelog, requireResign }))) return;
    const [major, minor] = project.versions[kind].split(".").map(Number);
    project.versions[kind] = requireResign ? `${major + 1}.0` : `${major}.${minor + 1}`;
  }

  async contribute(project) {
    const signature = await this.manage(project, "POST", "/signatures", {
      version: project.versions.individual,
      agree: true,
      fields: { team: this.secrets.make("answer") },
    });
    if (!signature) return;
    this.signatureIds.push(signature.id);
    await this.openPull(project, {
      opener: "maintainer",
      title: this.secrets.make("pull", project),
      commits: [{ author: { name: "Colleague", email: this.address("author") } }],
    });
  }

  async openPull(project, pull) {
    const { number } = await this.app.github.openPull(fullName(project), pull);
    this.pulls.push({ project, number });
  }

  address(kind) {
    return `${this.secrets.make(kind)}@supplier.example`;
  }

  async importFile(project) {
    if (project.owner === "globex") return;
    const row = [this.address("imported"), this.secrets.make("person"), "2024-03-05"];
    const body = `email,name,date\n${row.join()}\n`;
    await this.maintainer.open(`${api(project)}/imports`, { method: "POST", body });
  }

  async signForSupplier(project) {
    const signature = await this.manage(project, "POST", "/signatures", {
      version: project.versions.corporate,
      agree: true,
      company: { name: "Supplier", title: this.secrets.make("post") },
    });
    if (!signature) return;
    this.signatureIds.push(signature.id);
    const company = `/api/companies/${signature.company.id}`;
    const rules = { type: "email", values: [this.address("listed")] };
    await this.maintainer.api("POST", `${company}/agreements/${project.id}/rules`, rules);
    await this.maintainer.api("POST", `${company}/managers`, { person: this.address("manager") });
  }

  invite() {
    const invitation = { email: this.address("invited"), role: "member" };
    return this.maintainer.api("POST", "/api/orgs/acme/invitations", invitation);
  }

  exclude(project) {
    const value = `${this.secrets.make("pattern")}-*`;
    return this.manage(project, "POST", "/exclusions", { type: "pattern", value });
  }

  async revokeAll(project) {
    for (const { id } of (await this.manage(project, "GET", "/signatures")) ?? []) {
      await this.manage(project, "DELETE", `/signatures/${id}`, {});
    }
  }

  async answerErasures(project, grants) {
    for (const { id } of (await this.manage(project, "GET", "/erasures")) ?? []) {
      const answer = `/erasures/${id}/${grants ? "grant" : "decline"}`;
      await this.manage(project, "POST", answer, grants ? undefined : { reason: "A dispute" });
    }
  }

  /** A private repository joins a new group. A public one beside it makes the text public. */
  async group({ owner }, isMixed) {
    if (owner === "globex") return;
    const [hidden, repo] = [this.secrets.make("name"), `~group-${this.groups.length}`];
    const shown = isMixed ? [`site-${this.groups.length}`] : [];
    await this.app.github.createRepo({ owner, name: hidden, private: true });
    for (const name of shown) await this.app.github.createRepo({ owner, name });
    await this.app.drain();
    const group = { isPrivate: !isMixed };
    await this.maintainer.api("POST", "/api/agreements", {
      owner,
      repo,
      name: this.secrets.make("title", group),
      text: this.secrets.make("text", group),
      corporateText: this.secrets.make("text", group),
      repositories: [hidden, ...shown],
    });
    this.groups.push({ owner, repo });
  }

  /** To a new private repository of acme's people, be it from the rival. */
  async transfer(project) {
    const owner = project.owner === "acme" ? "umbrella" : "acme";
    const offer = await this.ownerOf(project).api("POST", `${api(project)}/transfer`, {
      to: owner,
    });
    project.isPrivate = true;
    const repo = this.secrets.make("name", project);
    await this.app.github.createRepo({ owner, name: repo, private: true });
    await this.app.drain();
    await this.maintainer.api("POST", `/api/transfers/${offer.data.id}/accept`, { repo });
    this.moved(project, { owner, repo });
  }

  async moveOnGitHub(project) {
    const owner = project.owner === "acme" ? "umbrella" : "acme";
    project.isPrivate = true;
    const name = this.secrets.make("name", project);
    await this.app.github.updateRepo(fullName(project), { owner, name, private: true });
    this.moved(project, { owner, repo: name });
  }

  /* What outsiders do. They go by a project's first address, and guess its version. */

  async ask(who, method, path, body) {
    const reply = await this[who].api(method, path, body);
    this.replies.push({ who, request: `${method} ${path}`, reply: JSON.stringify(reply) });
    return reply.data;
  }

  at(project) {
    return api(project.isPrivate ? project.addresses[0] : project);
  }

  /** The site has to ask GitHub about them, and may remember the answer. */
  visit(who, project) {
    return this.ask(who, "GET", `${this.at(project)}/settings`);
  }

  async sign(who, project, company) {
    const version = project.versions[company ? "corporate" : "individual"];
    const body = { version, agree: true, company };
    const signature = await this.ask(who, "POST", `${this.at(project)}/signatures`, body);
    if (signature) this.signatureIds.push(signature.id);
    return signature;
  }

  async signForCompany(who, project) {
    const signature = await this.sign(who, project, { name: `${who} Ltd`, title: "Director" });
    if (signature) this.lists[who].push({ companyId: signature.company.id, project });
  }

  /** Signs in whoever got the last link to an address, as one more outsider. */
  async followLink(email) {
    await this.app.drain();
    const links = (await this.app.github.mail())
      .filter(({ to }) => to.includes(email))
      .flatMap(({ text }) => /\/auth\/link\/[\w-]+/.exec(text) ?? []);
    if (links.length === 0) return undefined;
    const visitor = (this.outsiders[email] ??= await this.app.anonymous());
    await visitor.submit(links.at(-1));
    return visitor;
  }

  async askOwnSignatory(who, project) {
    const email = "friend@outside.example";
    const body = { company: { name: `${who} Holdings` }, email };
    const request = await this.ask(who, "POST", `${this.at(project)}/signatory-requests`, body);
    if (!request) return;
    this.lists[who].push({ companyId: request.companyId, project });
    await this.followLink(email);
  }

  async inviteOwnManager(who) {
    const [list] = this.lists[who];
    if (!list) return;
    const person = "friend@outside.example";
    await this.ask(who, "POST", `/api/companies/${list.companyId}/managers`, { person });
    const friend = await this.followLink(person);
    const ties = await friend?.api("GET", "/api/account/companies");
    for (const { id } of ties?.data?.invitations ?? []) {
      await friend.api("POST", `/api/manager-invitations/${id}/accept`);
    }
  }

  /** Lists what stands for the insider. On its own agreement, the rival approves its domain. */
  async list(who, type) {
    const value = { domain: "staff.example", email: INSIDER.email, organization: "acme" }[type];
    for (const { companyId, project } of this.lists[who]) {
      const path = `/api/companies/${companyId}/agreements/${project.id}/rules`;
      const [rule] = (await this.ask(who, "POST", path, { type, values: [value] })) ?? [];
      if (!rule || type !== "domain" || project.owner !== "globex") continue;
      const decision = `${api(project)}/companies/${companyId}/rules/${rule.id}/decision`;
      await this.ask("rival", "POST", decision, { decision: "approve" });
      this.hasVouched = true;
    }
  }

  async approveCompanies() {
    const signatures = `${api(this.projects.gizmo.addresses[0])}/signatures`;
    for (const { id, company } of (await this.ask("rival", "GET", signatures)) ?? []) {
      if (!company) continue;
      await this.ask("rival", "POST", `${signatures}/${id}/approve`);
      this.hasVouched = true;
    }
  }

  async nameCoAuthor(who, project) {
    if (project.isPrivate) return;
    const { name, email } = this[who];
    const message = `Mend it\n\nCo-authored-by: Someone <${INSIDER.email}>`;
    const commits = [{ author: { name, email }, message }];
    await this.openPull(project, { opener: who, commits });
  }

  askErasure(who, project) {
    return this.ask(who, "POST", `/api/account/agreements/${project.id}/erasure`);
  }
}
