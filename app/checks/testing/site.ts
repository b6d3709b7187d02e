import { startProject } from "../../../test/project";
import { ownerOf } from "./model/agreements";
import { governing } from "./model/scopes";
import { AI_TOOL, ALWAYS_IN_ALL, ALWAYS_IN_GROUP, BOT, GROUPS, PEOPLE } from "./model/cast";
import { keysWhere } from "./model/people";

/** The product answered with a 4xx. */
export class Declined extends Error {}

/** The product and the model differ about `subject`. */
export class Disagreement extends Error {
  constructor(subject, detail) {
    super(`${subject}: ${detail}`);
    this.subject = subject;
  }
}

const CALM = { webhooks: "calm", errorRate: 0, seed: 1 };
const TRIES = 30;

/** A real instance and its GitHub, reached over HTTP. `world` is the model before the next step. */
export class Site {
  /** What each repository is called by now. */
  names = { widget: "widget", gadget: "gadget", tool: "tool" };
  /** The product's and GitHub's ids, by the model's labels. */
  ids = new Map();
  visitors = new Map();
  /** The real time before each step. */
  times = [];
  files = new Map();
  /** When each signature says that it was made, which tells imported namesakes apart. */
  signedAt = new Map();
  deletedAt = new Map();
  /** Who held each login when the product was last asked about it. */
  asked = new Map();
  weather = CALM;
  working = Promise.resolve();
  /** Something has changed on GitHub that no webhook announced. */
  needsSweep = false;
  /** Pull requests whose people GitHub now names differently, which only a re-check shows. */
  needRecheck = new Set();

  static async start(world, onEnd) {
    const site = new Site();
    const app = await startProject({
      onEnd,
      agreement: null,
      org: { teams: { staff: [] } },
      settings: { LOG_LEVEL: process.env.LOG_LEVEL ?? "fatal" },
    });
    const { github } = app;
    Object.assign(site, { app, github, world });
    for (const person of PEOPLE) {
      const user = { login: site.login(person), emails: site.emailsOf(world, person) };
      site.ids.set(person, (await github.createUser(user)).id);
    }
    site.botAddress = (await github.createUser({ login: BOT })).noreplyEmail;
    const [members, publicMembers] = [GROUPS.guild, GROUPS.club].map((all) => all.map(site.login));
    await github.createOrg({ login: "guild", owners: ["founder"], members });
    await github.createOrg({ login: "club", owners: ["founder"], publicMembers, install: false });
    await github.createOrg({ login: "beta", owners: ["maintainer"] });
    for (const name of ["gadget", ALWAYS_IN_GROUP, ALWAYS_IN_ALL])
      await github.createRepo({ owner: "acme", name });
    await github.createRepo({ owner: "beta", name: "tool" });
    await app.drain();
    await site.signIn("maintainer");
    for (const { label, place } of world.agreements) {
      const agreement = { owner: "acme", repo: place, text: "Terms", corporateText: "Terms" };
      if (label === "group") agreement.repositories = [ALWAYS_IN_GROUP];
      site.ids.set(label, (await site.admin("POST", "/api/agreements", agreement)).id);
      await site.admin("PATCH", `${site.path(label)}/settings`, { aiToolEmails: [AI_TOOL] });
    }
    return site;
  }

  login = (person) => this.world.logins[person] ?? person;

  /** The home address comes first, and so is the primary one. */
  emailsOf(world, person) {
    const addresses = keysWhere(world.holders, (holder) => holder === person);
    return addresses.reverse().map((email) => ({ email }));
  }

  id(label) {
    if (!this.ids.has(label)) throw new Disagreement(label, "the product has no such record");
    return this.ids.get(label);
  }

  agreement = (label) => this.world.agreements.find((agreement) => agreement.label === label);
  repo = (repository) => `${this.world.owners[repository]}/${this.names[repository]}`;

  path(label) {
    const agreement = this.agreement(label);
    const { place } = agreement;
    return `/api/agreements/${ownerOf(this.world, agreement)}/${this.names[place] ?? place}`;
  }

  listPath = ({ company, agreement }) =>
    `/api/companies/${this.id(company)}/agreements/${this.id(agreement)}`;

  pull(label) {
    const { repository } = this.world.pulls.find((pull) => pull.label === label);
    const [repo, number] = [this.repo(repository), this.id(label)];
    const agreement = governing(this.world, repository);
    const path =
      agreement &&
      `${this.path(agreement.label)}/pull-requests/${this.names[repository]}/${number}`;
    return { repo, number, path };
  }

  async signIn(person) {
    this.visitors.set(person, await this.app.signIn(this.login(person)));
  }

  /** A request that fails because GitHub does is sent again. Bytes are sent as they are. */
  async send(who, method, path, body) {
    for (let tries = 1; ; tries++) {
      const response = await this.visitors.get(who).fetch(path, {
        method,
        body: body instanceof Buffer ? body : JSON.stringify(body),
      });
      if (response.ok) return response;
      const { error } = await response.json();
      const said = `${method} ${path} answered ${response.status}: ${JSON.stringify(error)}`;
      // While GitHub cannot say who may read a private repository, it looks absent.
      const mayBeHidden = this.weather.errorRate > 0 && this.world.privateRepositories.size > 0;
      if (response.status === 404 && mayBeHidden && tries < TRIES) continue;
      if (response.status < 500) throw new Declined(said);
      if (error.code !== "github_unavailable" || tries === TRIES) throw new Error(said);
    }
  }

  call = async (...request) => (await (await this.send(...request)).json()).data;
  admin = (...request) => this.call("maintainer", ...request);

  async setWeather(weather) {
    const { webhooks, errorRate, seed, throughRest } = (this.weather = weather);
    await this.github.releaseWebhooks({ order: "shuffled", seed });
    await this.github.setFaults({
      dropWebhooks: webhooks === "lost",
      duplicateWebhooks: webhooks === "doubled",
      errorRate,
      seed,
      withheldFields: throughRest ? ["Repository.pullRequest"] : [],
    });
    if (webhooks === "reordered") await this.github.holdWebhooks();
  }

  /** Two workers run beside the steps that follow. */
  async startWork() {
    await this.working;
    this.working = Promise.all([0, 1].map(() => this.app.work({ concurrency: 3 })));
  }

  /** After a change of address on GitHub, which later steps use. */
  learnOf(world) {
    this.world = world;
    this.needsSweep ||= this.weather.webhooks === "lost";
    return this.whenSettled();
  }

  /**
   * Lets the product catch up, and runs `look` while GitHub is calm. There is a sweep only if
   * something went unannounced, since it would hide a re-check that a step failed to ask for.
   */
  async whenSettled(look = async () => {}) {
    const { weather, app } = this;
    await this.setWeather(CALM);
    await this.working;
    // Without the sweep, a job for a repository that has moved unannounced would never end.
    await app.work();
    await (this.needsSweep ? app.sweep : app.drain)({ retried: true });
    this.needsSweep = false;
    for (const { label, isOpen } of this.world.pulls) {
      const { path } = this.pull(label);
      if (isOpen && path && this.needRecheck.delete(label)) {
        await this.admin("POST", `${path}/recheck`);
      }
    }
    await app.drain({ retried: true });
    await look();
    await this.setWeather(weather);
  }
}
