import { sql } from "kysely";
import { expect, test } from "vitest";
import { addExclusion } from "~/agreements/exclusions/manage.server";
import { enqueue, priorities } from "~/platform/jobs.server";
import { commitBy, REPO, startProject } from "../../test/project";
import { recheckAllPullRequests } from "./oversight/pull-requests.server";

const SWEEP = 300;
const BLIND = 86_400;

/** An organisation at rest, in which acme/widget is far from its turn in the rotation. */
async function startLarge(repositories = 20) {
  const app = await startProject({ agreement: { repo: "~all" } });
  const { github } = app;
  const author = await app.signIn("author");
  await github.setFaults({ dropWebhooks: true });
  for (let n = 1; n < repositories; n++)
    await github.createRepo({ owner: "acme", name: `part-${n}` });
  await app.sweep();
  await github.setFaults({});
  await app.pass(3_600);
  await app.sweep();
  await sql`update repositories set compared_at = now() + interval '1 hour' where name = 'widget'`.execute(
    app.services.db,
  );
  return {
    ...app,
    author,
    open: (repo = REPO) => github.openPull(repo, { opener: "author", commits: [commitBy(author)] }),
    async nextSweep() {
      await app.pass(SWEEP);
      await github.clearCalls();
      await app.sweep();
      return (await github.calls()).map(({ path }) => path);
    },
  };
}

const comparedIn = (paths) =>
  paths.flatMap((path) => /^\/repos\/acme\/(.+)\/pulls$/.exec(path.split("?")[0])?.[1] ?? []);

test("a quiet sweep makes a handful of calls and compares only its share of the repositories", async () => {
  const app = await startLarge(300);
  for (let n = 1; n < 6; n++) await app.openPull(app.author, { repo: `acme/part-${290 + n}` });
  await app.sweep();

  const paths = await app.nextSweep();

  expect(comparedIn(paths)).toHaveLength(2);
  expect(paths.filter((path) => !path.startsWith("/repos/")).length).toBeLessThanOrEqual(10);
  expect(paths.filter((path) => path.startsWith("/installation/"))).toHaveLength(1);
});

test.each([
  ["the log alone", { dropWebhooks: true, searchLagSeconds: BLIND }],
  ["search alone", { dropWebhooks: true, logLagSeconds: BLIND }],
  ["a search that is cut short", { dropWebhooks: true, logLagSeconds: BLIND, searchCap: 1 }],
  ["a search that withholds all", { dropWebhooks: true, logLagSeconds: BLIND, searchCap: 0 }],
  ["a search that fails", { dropWebhooks: true, logLagSeconds: BLIND, searchFails: true }],
])(
  "with %s, one sweep finds an opening, a push, a closing and a merge group",
  async (_, faults) => {
    const app = await startLarge();
    await app.sign(app.author);
    const [pushed, closed, queued] = [
      await app.openPull(app.author),
      await app.openPull(app.author),
      await app.openPull(app.author),
    ];
    await app.github.setFaults(faults);
    const opened = await app.open();
    await app.github.push(REPO, pushed.number, { commits: [commitBy(app.maintainer)] });
    await app.github.closePull(REPO, closed.number);
    const group = await app.github.enqueue(REPO, queued.number);

    await app.nextSweep();

    expect((await app.checkOf(opened)).conclusion).toBe("success");
    expect((await app.checkOf(pushed)).conclusion).toBe("failure");
    expect(await app.github.checks(REPO, group.headSha)).toMatchObject([{ conclusion: "success" }]);
    const stillOpen = app.services.db
      .selectFrom("pullRequests")
      .select("number")
      .where("open", "=", true);
    expect(await stillOpen.orderBy("number").execute()).toEqual(
      [pushed, queued, opened].map(({ number }) => ({ number })),
    );
  },
);

test.each([
  ["the log", { logLagSeconds: 1_000, searchLagSeconds: BLIND }],
  ["search", { logLagSeconds: BLIND, searchLagSeconds: 1_000 }],
])("what %s shows only several sweeps late is still found", async (_, lags) => {
  const app = await startLarge();
  await app.github.setFaults({ dropWebhooks: true, ...lags });
  const pull = await app.open();

  for (let sweeps = 0; sweeps < 3; sweeps++) await app.nextSweep();
  expect(await app.checkOf(pull)).toBeUndefined();
  await app.nextSweep();
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect(comparedIn(await app.nextSweep())).not.toContain("widget");
});

test("the log is read past its first page, and a repository deep in the list is hidden at once", async () => {
  const app = await startLarge(120);
  await app.github.setFaults({ dropWebhooks: true, searchLagSeconds: BLIND });
  const pull = await app.open();
  await app.github.updateRepo("acme/part-119", { private: true });
  for (let n = 0; n < 210; n++) await app.github.ping();

  await app.nextSweep();

  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect((await (await app.anonymous()).open("/agreements/acme/part-119")).status).not.toBe(200);
});

test("what neither shows is found on request, and by the rotation within a day", async () => {
  const app = await startLarge(120);
  await app.github.holdWebhooks();
  await app.github.setFaults({ searchLagSeconds: BLIND });
  const asked = await app.open();
  await recheckAllPullRequests(app.maintainer.context, app.address);
  expect((await app.checkOf(asked)).conclusion).toBe("failure");

  const unasked = await app.open();
  await app.github.updateRepo("acme/part-119", { name: "renamed" });
  const compared = [];
  app.services.config.sweepSeconds = 3_600;
  for (let hour = 0; hour < 23; hour++) {
    await app.pass(3_600 - SWEEP);
    compared.push(...comparedIn(await app.nextSweep()));
  }
  expect((await app.checkOf(unasked)).conclusion).toBe("failure");
  expect(new Set(compared).size).toBeGreaterThanOrEqual(120);
  expect(compared).toContain("renamed");
  expect(compared.length).toBeLessThan(150);
});

test("a sweep lists an organisation's teams once, however many are excluded", async () => {
  const app = await startProject();
  await app.github.createUser({ login: "member" });
  for (const name of ["red", "green", "blue"]) {
    await app.github.setTeam("acme", name, { members: ["member"] });
    await addExclusion(app.maintainer.context, app.address, { type: "team", value: name });
  }
  await app.drain();
  await app.github.clearCalls();

  await app.sweep();

  const paths = (await app.github.calls()).map(({ path }) => path.split("?")[0]);
  expect(paths.filter((path) => path.endsWith("/teams"))).toHaveLength(1);
  expect(paths.filter((path) => /teams\/\w+\/members/.test(path))).toHaveLength(3);
});

test("search goes on past its cap, and if it cannot, everything is compared once", async () => {
  const app = await startLarge(120);
  await app.github.holdWebhooks();
  await app.github.setFaults({ searchCap: 101 });
  for (let n = 0; n < 100; n++) await app.github.closePull(REPO, (await app.open()).number);
  await app.pass(10);
  const pulls = [];
  for (let n = 0; n < 2; n++) {
    pulls.push(await app.open());
    await app.pass(10);
  }
  pulls.push(await app.open());
  expect(comparedIn(await app.nextSweep()).length).toBeLessThan(3);
  for (const pull of pulls) expect((await app.checkOf(pull)).conclusion).toBe("failure");

  await app.pass(3_600);
  await app.github.setFaults({ searchCap: 0 });
  for (let n = 0; n < 1_001; n++) await app.github.closePull(REPO, (await app.open()).number);
  const hidden = await app.open();
  expect(comparedIn(await app.nextSweep())).toHaveLength(120);
  expect((await app.checkOf(hidden)).conclusion).toBe("failure");
});

const isShown = async (app, name) =>
  (await (await app.anonymous()).open(`/agreements/acme/${name}`)).status === 200;

test("a busy log that is behind loses nothing, and the hourly status finds what no log shows", async () => {
  const app = await startLarge(110);
  await app.github.setFaults({ dropWebhooks: true, logLagSeconds: 900 });
  await app.github.updateRepo("acme/part-100", { private: true });
  await app.pass(1);
  for (let sweeps = 0; sweeps < 4; sweeps++) {
    for (let n = 0; n < 110; n++) await app.github.ping();
    await app.nextSweep();
  }
  expect(await isShown(app, "part-100")).toBe(false);

  await app.github.holdWebhooks();
  await app.github.updateRepo("acme/part-101", { private: true });
  expect(await isShown(app, "part-101")).toBe(true);
  await enqueue(app.services, "check-organizations", {}, { priority: priorities.background });
  await app.drain();
  expect(await isShown(app, "part-101")).toBe(false);
});

test("with the webhook off, each sweep reads the whole list and compares 100 repositories", async () => {
  const app = await startLarge(110);
  await app.github.holdWebhooks();
  await app.github.setFaults({ logLagSeconds: BLIND });
  // The App's webhook no longer leads here.
  app.services.config.appUrl = "http://127.0.0.1:1";
  await app.nextSweep();
  await app.github.updateRepo("acme/part-100", { name: "renamed" });

  const paths = await app.nextSweep();

  expect(comparedIn(paths).length).toBeGreaterThanOrEqual(100);
  expect(comparedIn(paths)).toContain("renamed");
});

test("a new address and a login that leaves a pattern do not wait for the repository's turn", async () => {
  const app = await startLarge();
  await addExclusion(app.maintainer.context, app.address, { type: "pattern", value: "acme-ci-*" });
  const robot = await app.github.createUser({ login: "acme-ci-1" });
  const pull = await app.openPull(robot);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  await app.github.updateUser("acme-ci-1", { login: "outsider" });
  await app.openPull({ ...robot, login: "outsider" });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");

  app.services.config.appUrl = "https://moved.example";
  await app.nextSweep();
  expect((await app.checkOf(pull)).details_url).toContain("https://moved.example/");
});

test("a co-author whom GraphQL would not name for a while is recognised within the hour", async () => {
  const app = await startLarge();
  await app.sign(app.author);
  const { name, email } = await app.github.createUser({ login: "staff" });
  await addExclusion(app.maintainer.context, app.address, { type: "user", value: "staff" });
  await app.github.setFaults({ graphqlRefused: 403 });
  const commits = [commitBy(app.author, { message: `Work\n\nCo-authored-by: ${name} <${email}>` })];
  const pull = await app.openPull(app.author, { commits });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");

  await app.github.setFaults({});
  await sql`update pull_requests set read_at = read_at - interval '61 minutes'`.execute(
    app.services.db,
  );
  await app.nextSweep();
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test.each([
  { withheldFields: ["Query.nodes"], withheldAs: "missing" },
  { withheldFields: ["CheckRun.conclusion"], withheldAs: "null" },
])(
  "check runs that GitHub will not show are not written again at each sweep (%o)",
  async (faults) => {
    const app = await startLarge();
    await app.openPull(app.author);
    await app.github.setFaults(faults);
    expect((await app.nextSweep()).filter((path) => path.includes("check-runs"))).toEqual([]);
  },
);

test("a burst at the end of the log is not read again by every sweep", async () => {
  const app = await startLarge();
  for (let n = 0; n < 210; n++) await app.github.ping();
  const pagesRead = async () =>
    (await app.nextSweep()).filter((path) => path === "/app/hook/deliveries").length;
  expect([await pagesRead(), await pagesRead()]).toEqual([3, 1]);
});
