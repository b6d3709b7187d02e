import { expect, test } from "vitest";
import { startCorporateProject } from "~/companies/testing/company";
import { withCredentials } from "~/github/app-health.server";
import { createGitHub } from "~/github/client.server";
import { listInstallationIds, listInstalledRepositories } from "~/github/installations.server";
import { requiredPermissions } from "~/github/manifest";
import { listMembers } from "~/github/people.server";
import { commitBy, REPO, startProject } from "../../test/project";

async function withSigner(options) {
  const app = await startProject(options);
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const unsigned = await app.github.createUser({ login: "unsigned" });
  const open = (commits, rest) => app.github.openPull(REPO, { opener: "signer", commits, ...rest });
  const conclusions = async ({ headSha }) =>
    (await app.github.checks(REPO, headSha)).map((run) => run.conclusion);
  return { app, signer, unsigned, open, conclusions };
}

async function writesOfSweep(app) {
  await app.github.clearCalls();
  await app.sweep();
  const calls = await app.github.calls();
  return calls.filter(({ method, path }) => method !== "GET" && path.startsWith("/repos"));
}

test("an API that is behind its webhooks is asked again, and a stale list of commits never passes", async () => {
  const { app, signer, unsigned, open, conclusions } = await withSigner();
  const whileLagging = async (lagging, act) => {
    await app.github.setFaults({ lagging });
    const pull = await act();
    await app.work();
    expect(await conclusions(pull)).toEqual([]);
    await app.github.setFaults({});
    await app.drain({ retried: true });
    return conclusions(pull);
  };
  const replace = (author) => () =>
    app.github.push(REPO, 1, { commits: [commitBy(author)], force: true });

  expect(await whileLagging("pull", () => open([commitBy(signer)]))).toEqual(["success"]);
  expect(await whileLagging("commits", replace(unsigned))).toEqual(["failure"]);
  expect(await whileLagging("pull", replace(signer))).toEqual(["success"]);

  await app.github.setFaults({ lagging: "commits" });
  const { headSha } = await replace(unsigned)();
  await app.drain({ retried: true });
  expect(await app.github.checks(REPO, headSha)).toMatchObject([
    { conclusion: "failure", output: { summary: expect.stringContaining("lacks the newest") } },
  ]);
});

test("commits on which GitHub always times out still get a verdict", async () => {
  const { app, signer, open, conclusions } = await withSigner();
  await app.github.setFaults({ heavyCommits: true });
  const readable = await open(Array(45).fill(commitBy(signer)));
  const tooLarge = await open(Array(260).fill(commitBy(signer)));
  await app.drain({ retried: true });
  expect(await conclusions(readable)).toEqual(["success"]);
  expect((await app.checkOf(tooLarge)).summary).toContain("20 of this pull request's 260 commits");
});

test("a merge group is not judged without each of its pull requests, nor on a former base", async () => {
  const { app, signer, unsigned, open, conclusions } = await withSigner();
  await app.openPull(signer);
  await app.github.setFaults({ dropWebhooks: true });
  await open([commitBy(unsigned), commitBy(signer)]);
  await app.github.setFaults({ lagging: "pull" });
  const [front, behind] = [await app.github.enqueue(REPO, 1), await app.github.enqueue(REPO, 2)];
  await app.work();
  expect([await conclusions(front), await conclusions(behind)]).toEqual([["success"], []]);
  await app.github.setFaults({});
  await app.drain({ retried: true });
  expect(await conclusions(behind)).toEqual(["failure"]);

  await app.github.dequeue(REPO, 2);
  await app.github.pushBranch(REPO, { branch: "next", land: 2, landCount: 1 });
  const retargeted = await app.github.updatePull(REPO, 2, { base: "next" });
  expect((await app.checkOf(retargeted)).conclusion).toBe("success");
  await app.github.setFaults({ dropWebhooks: true });
  await app.github.updatePull(REPO, 2, { base: "main" });
  await app.github.setFaults({});
  const group = await app.github.enqueue(REPO, 2);
  await app.drain();
  expect(await conclusions(group)).toEqual(["failure"]);
});

test("a stack in the merge queue is checked as a whole, though its upper part has another base", async () => {
  const { app, signer, unsigned, open, conclusions } = await withSigner();
  await open([commitBy(signer)]);
  await open([commitBy(unsigned)], { base: "patch-1" });
  const stack = await app.github.enqueue(REPO, 2);
  await open([commitBy(signer)]);
  const behind = await app.github.enqueue(REPO, 3);
  const both = async () => [await conclusions(stack), await conclusions(behind)];
  await app.work();
  expect(await both()).toEqual([["failure"], ["failure"]]);

  await app.sign(await app.signIn("unsigned"));
  await app.drain();
  expect(await both()).toEqual([["success"], ["success"]]);
});

test("a secondary limit that GraphQL states only in words pauses the reading", async () => {
  const { app, signer, open } = await withSigner();
  await app.github.setFaults({ rateLimitedSeconds: 600, rateLimitStyle: "secondary" });
  await open([commitBy(signer)]);
  await app.work();
  expect(await app.jobs()).toMatchObject([
    { taskIdentifier: "read-pull-request", attempts: 0, isDue: false },
  ]);
});

test("a locked pull request gets its check, costs sweeps nothing, and its comment once unlocked", async () => {
  const { app, unsigned, open } = await withSigner();
  const pull = await open([commitBy(unsigned)]);
  await app.github.updatePull(REPO, 1, { locked: true });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect(await writesOfSweep(app)).toEqual([]);
  expect(await app.github.comments(REPO, 1)).toEqual([]);

  await app.github.updatePull(REPO, 1, { locked: false });
  await app.drain();
  expect(await app.github.comments(REPO, 1)).toHaveLength(1);
});

test("commits are read without access to contents, and accepted permissions take effect at once", async () => {
  const { app, signer, open } = await withSigner({ isPrivate: true, org: { members: ["signer"] } });
  const { emails, ...granted } = requiredPermissions;
  const restrict = async (change) => {
    await app.github.install("acme", { permissions: { ...granted, ...change } });
    await app.sweep();
  };
  await restrict({ contents: undefined });
  expect((await app.checkOf(await app.openPull(signer))).conclusion).toBe("success");
  const pull = await app.openPull(signer, { commits: Array(250).fill(commitBy(signer)) });
  expect((await app.checkOf(pull)).summary).toContain("should accept the App's permissions");
  await app.github.acceptPermissions("acme");
  await app.drain();
  await app.github.rerun(REPO, pull.number);
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  await restrict({ checks: "read" });
  await app.github.setFaults({ dropWebhooks: true });
  const waiting = await open([commitBy(signer)]);
  expect(await writesOfSweep(app)).toEqual([]);
  await app.github.acceptPermissions("acme");
  await app.sweep();
  expect((await app.checkOf(waiting)).conclusion).toBe("success");
});

test("without access to addresses, people still sign in and sign", async () => {
  const app = await startProject();
  await app.github.updateApp({ permissions: { ...requiredPermissions, emails: undefined } });
  const author = await app.signIn("author");
  await app.sign(author);
  expect((await app.checkOf(await app.openPull(author))).conclusion).toBe("success");
});

test("the client copes with a wrong clock, a reply that breaks off, and a second process", async () => {
  const { services, github } = await startProject();
  const { id } = await github.installation("acme");
  const other = { ...services, github: createGitHub(services) };
  for (const clockSkewSeconds of [-300, 900]) {
    await github.setFaults({ clockSkewSeconds });
    expect(await listInstallationIds(other)).toEqual([id]);
    expect(await listInstalledRepositories(other, id)).toHaveLength(1);
  }

  await github.setFaults({ errorRate: 1, errorStyle: "cut" });
  await expect(listInstallationIds(services)).rejects.toThrow("its reply broke off");

  await github.setFaults({});
  await github.clearCalls();
  for (const one of [services, other, services]) await listInstalledRepositories(one, id);
  expect((await github.calls()).map(({ status }) => status)).toEqual([304, 304, 304]);
});

test("an App that was removed unannounced does not read its 404 as an empty team", async () => {
  const { services, github } = await startProject();
  const { id } = await github.installation("acme");
  await github.setFaults({ dropWebhooks: true });
  await github.uninstall("acme");
  await expect(listMembers(services, id, "acme", "owners")).rejects.toMatchObject({
    code: "github_unavailable",
  });
});

test("a new App replaces the check runs that the former one made", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const pull = await app.openPull(author);
  await app.github.setFaults({ dropWebhooks: true });
  const { id: appId, ...secrets } = await app.github.registerApp(app.url, { replace: true });
  Object.assign(app.services, withCredentials(app.services, { appId, ...secrets }));
  await app.sweep();
  await app.sign(author);
  await app.drain();
  const runs = await app.github.checks(REPO, pull.headSha);
  expect(runs.map((run) => run.conclusion)).toEqual(["success", "failure"]);
});

test("after a transfer or a rename that no webhook announced, the next event finds the repository", async () => {
  const { app, signer } = await withSigner();
  await app.github.createOrg({ login: "buyer", owners: ["maintainer"] });
  await app.drain();
  for (const [from, patch, repo] of [
    [REPO, { owner: "buyer" }, "buyer/widget"],
    ["buyer/widget", { name: "gizmo" }, "buyer/gizmo"],
  ]) {
    await app.github.setFaults({ dropWebhooks: true });
    await app.github.updateRepo(from, patch);
    await app.github.createRepo({ owner: from.split("/")[0], name: "widget" });
    await app.github.setFaults({});
    expect(await app.checkOf(await app.openPull(signer, { repo }))).toMatchObject({
      conclusion: "success",
      details_url: expect.stringContaining(repo),
    });
  }
});

test("whoever takes the login that a listed organisation left is not covered", async () => {
  const app = await startCorporateProject();
  const createOrg = (owner) =>
    app.github.createOrg({
      login: "vendor",
      owners: [owner],
      publicMembers: [owner],
      install: false,
    });
  await createOrg("boss");
  const vendor = await app.signApproved(await app.signIn("boss"), { name: "Vendor" });
  await app.github.setMember("vendor", "employee", { public: true });
  await vendor.add("organization", "vendor");
  await app.github.updateOrg("vendor", { login: "vendor-corp" });
  await createOrg("stranger");
  const pulls = [];
  for (const login of ["employee", "stranger"]) {
    pulls.push(await app.openPull(await app.github.user(login)));
  }
  await app.sweep();
  expect((await app.checkOf(pulls[0])).conclusion).toBe("success");
  expect((await app.checkOf(pulls[1])).conclusion).toBe("failure");
});
