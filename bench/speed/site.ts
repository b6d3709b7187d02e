import { setTimeout as sleep } from "node:timers/promises";
import postgres, { type Sql } from "postgres";
import { corporateCla } from "~/agreements/templates/corporate-cla";
import { individualCla } from "~/agreements/templates/individual-cla";
import { createSandboxClient, type SandboxClient } from "../../sandbox/client";
import { startSandbox } from "../../sandbox/index";
import { settingsFor } from "../../server/demo/sandbox";
import type { Defer } from "../../server/lifetime";
import { freePort } from "../free-port";
import { passingOf } from "../passing-time";
import { FLOOR, PROGRAM, startServer, until, type Running } from "./processes";
import { addSigners, seed } from "./seed";

export const REPO = "acme/widget";
export const PAGE = `/agreements/${REPO}`;
export const API = `/api${PAGE}`;
/** Further repositories, each with an agreement of its own, to fill the dashboard. */
export const OTHERS = Array.from({ length: 24 }, (_, n) => `part-${n}`);

export const SIGNATURES = 100_000;
/** Further owners of acme, who take turns at the admin pages. */
export const OWNERS = Array.from({ length: 20 }, (_, n) => `owner-${n}`);

const WRITE_EVERY_MS = 100;

export type Place = { folder: string; postgresUrl: string; defer: Defer };

/** The production build on a database and a sandbox of its own. */
export class Site {
  server!: Running;
  /** The cookie of acme's owner, who is the instance's admin too. */
  maintainer = "";
  #agreementId = 0;
  #signers = SIGNATURES;

  private constructor(
    readonly port: number,
    readonly sql: Sql,
    readonly github: SandboxClient,
    private readonly place: Place,
    private readonly settings: Record<string, string | undefined>,
  ) {}

  static async open(place: Place): Promise<Site> {
    const site = await Site.#start(place, "bench");
    await site.#fill();
    return site;
  }

  /** An empty one beside this. */
  startAnother(name: string): Promise<Site> {
    return Site.#start(this.place, name);
  }

  static async #start(place: Place, name: string): Promise<Site> {
    const { postgresUrl, defer } = place;
    const admin = postgres(postgresUrl, { max: 1 });
    await admin.unsafe(`create database ${name}`).finally(() => admin.end());
    const database = new URL(`/${name}`, postgresUrl).href;
    const sql = postgres(database, { max: 1, onnotice: () => undefined });
    defer(() => sql.end());
    const port = await freePort();
    const appUrl = `http://127.0.0.1:${port}`;
    const sandbox = await startSandbox({ port: 0, appUrl });
    defer(() => sandbox.close());
    const site = new Site(port, sql, createSandboxClient(sandbox.url), place, {
      ...settingsFor(sandbox),
      APP_URL: appUrl,
      DATABASE_URL: database,
      RATE_LIMIT_PER_MINUTE: "0",
    });
    defer(async () => site.server?.stop());
    await site.restart("start");
    return site;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** `start` is the web server and the worker in one process. */
  async restart(command: "start" | "web", further: Record<string, string> = {}): Promise<void> {
    await this.server?.stop();
    const { port, place } = this;
    const settings = { ...this.settings, ...further };
    this.server = await startServer([PROGRAM, command], { folder: place.folder, port, settings });
  }

  /** Returns the port of a floor server on this site's database. */
  async startFloor(): Promise<number> {
    const { folder, defer } = this.place;
    const port = await freePort();
    const settings = { DATABASE_URL: this.settings.DATABASE_URL };
    defer((await startServer([FLOOR], { folder, port, settings })).stop);
    return port;
  }

  /** Returns the session's cookie. */
  async signIn(login: string): Promise<string> {
    let [address, cookie] = [`${this.url}/auth/github?login=${login}`, ""];
    for (let hop = 0; hop < 3; hop++) {
      const { headers } = await fetch(address, { redirect: "manual", headers: { cookie } });
      const given = headers.getSetCookie().map((line) => line.replace(/;.*/, ""));
      const session = given.find((pair) => pair.startsWith("countersign_session="));
      if (session) return session;
      [address, cookie] = [headers.get("location") ?? "", [...given, cookie].join("; ")];
    }
    throw new Error(`${login} was not signed in.`);
  }

  async post<Data>(path: string, body: object | string, cookie = this.maintainer): Promise<Data> {
    const response = await fetch(this.url + path, {
      method: "POST",
      headers: { cookie, origin: this.url },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return ((await response.json()) as { data: Data }).data;
  }

  async countJobs(): Promise<number> {
    const [row] = await this.sql`select count(*)::int from graphile_worker.jobs`;
    return row?.count as number;
  }

  /** Makes everything that much older, here and on GitHub. */
  async pass(seconds: number): Promise<void> {
    await this.github.age(seconds);
    await this.sql.unsafe(passingOf(seconds));
  }

  /** Waits until the queue is empty. It skips the time for which comments wait their turn. */
  settle(): Promise<void> {
    return until(
      "the queue to empty",
      async () => {
        const jobs = await this
          .sql`select task_identifier, run_at from graphile_worker.jobs limit 2`;
        const [{ task_identifier: task, run_at: runAt } = {}] = jobs;
        if (jobs.length === 1 && task === "release-comments" && runAt > new Date())
          await this.pass(3_600);
        return jobs.length === 0;
      },
      50,
    );
  }

  /** Runs `work` while another signature on the measured agreement commits ten times a second. */
  async whileWriting<T>(work: () => Promise<T>): Promise<T> {
    let isDone = false;
    const write = async (): Promise<void> => {
      while (!isDone) {
        const signer = ++this.#signers;
        await Promise.all([
          addSigners(this.sql, this.#agreementId, signer, signer),
          sleep(WRITE_EVERY_MS),
        ]);
      }
    };
    const [result] = await Promise.all([work().finally(() => (isDone = true)), write()]);
    return result;
  }

  async #fill(): Promise<void> {
    const { github, sql } = this;
    await github.createOrg({ login: "acme", owners: ["maintainer", ...OWNERS] });
    for (const name of ["widget", ...OTHERS]) await github.createRepo({ owner: "acme", name });
    await this.settle();
    this.maintainer = await this.signIn("maintainer");
    const texts = { owner: "acme", text: individualCla("Acme") };
    for (const repo of OTHERS) await this.post("/api/agreements", { ...texts, repo });
    const widget = { ...texts, repo: "widget", corporateText: corporateCla("Acme") };
    const { id } = await this.post<{ id: number }>("/api/agreements", widget);
    await this.settle();
    // The sandbox does not have the seeded pull requests, so a sweep would close them.
    await sql`update instance_settings set swept_at = now() + interval '1 day'`;
    await sql`update users set is_instance_admin = true`;
    this.#agreementId = id;
    await seed(sql, id, SIGNATURES);
  }
}
