import { expect, test } from "vitest";
import { enqueue, priorities } from "~/platform/jobs.server";
import { revokeSignature } from "~/records/revoke.server";
import { commitBy, REPO, startProject } from "../../test/project";

const open = (app, opener, repo = REPO, rest = {}) =>
  app.github
    .openPull(repo, { opener: opener.login, commits: [commitBy(opener)], ...rest })
    .then((pull) => ({ ...pull, repo }));

test("through 502s the checks complete unaided, with one comment each; a redelivery adds nothing", async () => {
  const app = await startProject();
  const author = await app.github.createUser({ login: "author" });
  await app.github.setFaults({ errorRate: 0.5, seed: 7 });
  const pulls = [];
  for (let n = 0; n < 12; n++) pulls.push(await open(app, author));
  await app.drain({ retried: true });
  expect((await app.github.calls()).filter(({ status }) => status === 502).length).toBeGreaterThan(
    10,
  );

  await app.github.setFaults({});
  await app.github.clearCalls();
  for (const { guid } of await app.github.deliveries()) await app.github.redeliver(guid);
  await app.work();
  expect(await app.github.calls()).toEqual([]);
  for (const { number, headSha } of pulls) {
    expect((await app.github.checks(REPO, headSha))[0].conclusion).toBe("failure");
    expect(await app.github.comments(REPO, number)).toHaveLength(1);
  }
});

test("a job that keeps failing has attempts left for more than a day", async () => {
  const app = await startProject();
  await app.github.setFaults({ errorRate: 1 });
  await open(app, await app.github.createUser({ login: "author" }));
  let waited = 0;
  for (let attempt = 0; attempt < 14; attempt++) {
    await app.skipWaits();
    await app.work();
    const [job] = await app.jobs();
    expect(job.attempts).toBeLessThan(job.maxAttempts);
    waited += job.runAt - Date.now();
  }
  expect(waited).toBeGreaterThan(24 * 60 * 60 * 1000);
});

test("a sweep finds pull requests, pushes, closings and repositories that no webhook announced", async () => {
  const app = await startProject({ agreement: { repo: "~all" } });
  const author = await app.github.createUser({ login: "author" });
  const [pushed, closed] = [await app.openPull(author), await app.openPull(author)];

  await app.github.setFaults({ dropWebhooks: true });
  await app.github.createRepo({ owner: "acme", name: "new" });
  const missed = [
    await open(app, author),
    await open(app, author),
    await open(app, author, "acme/new"),
  ];
  await app.github.push(REPO, pushed.number, { commits: [commitBy(author)] });
  await app.github.closePull(REPO, closed.number);
  expect(await app.checkOf(missed[0])).toBeUndefined();

  await app.sweep();

  for (const pull of [...missed, pushed])
    expect((await app.checkOf(pull)).conclusion).toBe("failure");
  const list = await app.maintainer.open(`${app.path}/admin/pull-requests?verdict=failure`);
  expect(list.text.match(/(widget|new)#\d+/g).sort()).toEqual([
    "new#1",
    "widget#1",
    "widget#3",
    "widget#4",
  ]);
});

test("pull requests from before the agreement get a verdict, a deleted fork's too", async () => {
  const app = await startProject({ agreement: null });
  const author = await app.github.createUser({ login: "author" });
  const pulls = [
    await app.openPull(author),
    await app.openPull(author, { fork: true }),
    await app.openPull(author),
  ];
  await app.github.deleteFork(REPO, pulls[1].number);
  expect(await app.checkOf(pulls[0])).toBeUndefined();

  await app.publish();

  for (const pull of pulls) expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test.each([403, 429, "secondary"])(
  "a rate limit (%s) pauses that installation alone; signing works and the check follows the reset",
  async (rateLimitStyle) => {
    const app = await startProject({ isPrivate: true });
    await app.github.setCollaborator(REPO, "author", "read");
    await app.github.createOrg({ login: "other", owners: ["maintainer"] });
    await app.github.createRepo({ owner: "other", name: "widget" });
    await app.publish({ owner: "other" });
    const author = await app.signIn("author");
    const pull = await app.openPull(author);
    await app.services.db
      .updateTable("githubRights")
      .set({ staleAt: new Date(0) })
      .execute();

    await app.github.setFaults({
      rateLimitedSeconds: 1800,
      rateLimitedAccount: "acme",
      rateLimitStyle,
    });
    const unread = await open(app, author);
    await app.drain();
    await app.github.clearCalls();
    expect((await author.open(`${app.path}?pull=${pull.number}`)).status).toBe(200);
    await app.sign(author);
    expect((await app.checkOf(pull)).conclusion).toBe("failure");

    expect(await app.github.calls()).toEqual([]);
    const waiting = await app.jobs();
    expect(waiting.length).toBeGreaterThanOrEqual(2);
    for (const { attempts, runAt } of waiting) {
      expect(attempts).toBe(0);
      expect((runAt - Date.now()) / 1000).toBeGreaterThan(1500);
      expect((runAt - Date.now()) / 1000).toBeLessThan(1802);
    }
    expect((await app.checkOf(await open(app, author, "other/widget"))).conclusion).toBe("failure");

    await app.github.setFaults({});
    await app.skipWaits();
    for (const one of [pull, unread]) expect((await app.checkOf(one)).conclusion).toBe("success");
  },
);

test.each([403, 429])(
  "a write refused with %s pauses too, and uses no attempt",
  async (rateLimitStyle) => {
    const app = await startProject();
    const author = await app.signIn("author");
    await app.openPull(author);
    await app.github.setFaults({ rateLimitedSeconds: 600, rateLimitStyle });
    await app.sign(author);
    await app.drain();
    expect(await app.jobs()).toMatchObject([
      { taskIdentifier: "publish-verdict", attempts: 0, isDue: false },
    ]);
  },
);

test("a merge group gets the check of all that it holds, and fails once a signature is revoked", async () => {
  const app = await startProject();
  const [first, second] = [await app.signIn("first"), await app.signIn("second")];
  const signature = await app.sign(first);
  await app.sign(second);
  const pulls = [await app.openPull(first), await app.openPull(second)];
  const front = await app.github.enqueue(REPO, pulls[0].number);
  await app.drain();
  await app.github.setFaults({ dropWebhooks: true });
  const behind = await app.github.enqueue(REPO, pulls[1].number);
  const checks = () =>
    Promise.all(
      [front, behind].map(async ({ headSha }) => (await app.github.checks(REPO, headSha))[0]),
    );
  expect(await checks()).toMatchObject([{ name: "CLA", conclusion: "success" }, undefined]);

  await app.sweep();
  expect(await checks()).toMatchObject([{ conclusion: "success" }, { conclusion: "success" }]);

  await revokeSignature(app.maintainer.context, app.address, signature.id, {});
  await app.drain();
  expect(await checks()).toMatchObject([{ conclusion: "failure" }, { conclusion: "failure" }]);
  expect((await app.checkOf(pulls[1])).conclusion).toBe("success");
});

test("an expired check run is created again by a sweep, a re-check or a signature", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const pull = await app.openPull(author);
  const triggers = [
    () => app.sweep(),
    () => app.github.comment(REPO, pull.number, { author: "author", body: "/cla recheck" }),
    () => app.maintainer.submit(`${app.path}/admin/pull-requests?index`),
    () => app.sign(author),
  ];
  for (const trigger of triggers) {
    await app.github.expireChecks(REPO, pull.headSha);
    await trigger();
    await app.drain();
    expect(await app.github.checks(REPO, pull.headSha)).toHaveLength(1);
  }
});

test("a deleted comment is posted again only when there is something new to ask", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const pull = await app.openPull(author);
  const remove = async () =>
    app.github.deleteComment(REPO, (await app.github.comments(REPO, pull.number))[0].id);
  await remove();
  await app.github.push(REPO, pull.number, { commits: [commitBy(app.maintainer)] });
  await app.drain();
  expect(await app.github.comments(REPO, pull.number)).toHaveLength(1);

  await remove();
  await app.sign(author);
  await app.sign(app.maintainer);
  await app.drain();
  expect(await app.github.comments(REPO, pull.number)).toEqual([]);
});

test("a release with new wording edits the comments that exist, and posts none", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const [kept, deleted, refused] = [
    await open(app, author),
    await open(app, author),
    await open(app, author),
  ];
  await app.drain();
  const commentsOn = ({ number }) => app.github.comments(REPO, number);
  for (const pull of [deleted, refused]) {
    await app.github.deleteComment(REPO, (await commentsOn(pull))[0].id);
  }
  const rewind = ({ number }, change) =>
    app.services.db.updateTable("pullRequests").set(change).where("number", "=", number).execute();
  await rewind(kept, { commentFingerprint: "older" });
  await rewind(deleted, { commentFingerprint: "older" });
  await rewind(refused, { commentFingerprint: "refused:older", commentId: null });
  const [{ id }] = await commentsOn(kept);

  await app.github.clearCalls();
  await app.sweep();
  await app.sweep();

  const writes = (await app.github.calls()).filter(({ path }) => path.includes("/comments"));
  expect(writes.map(({ method }) => method)).toEqual(["PATCH", "PATCH"]);
  expect(await commentsOn(kept)).toMatchObject([{ id }]);
  await app.github.push(REPO, deleted.number, { commits: [commitBy(app.maintainer)] });
  await app.drain();
  expect(await commentsOn(deleted)).toHaveLength(1);
});

test("checks follow renames of the repository and its owner, announced or not", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const { number } = await app.openPull(author);
  await app.github.updateRepo(REPO, { name: "gizmo" });
  await app.github.updateOrg("acme", { login: "acme-corp" });
  const renamed = { repo: "acme-corp/gizmo", number };
  expect((await app.checkOf(renamed)).details_url).toContain("/agreements/acme-corp/gizmo");

  await app.github.setFaults({ dropWebhooks: true });
  await app.github.updateRepo(renamed.repo, { name: "doodad" });
  await app.sign(author);
  expect((await app.checkOf({ repo: "acme-corp/doodad", number })).conclusion).toBe("success");
});

test("a suspended or removed installation fails no job, and catches up when it is back", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  for (const [leave, comeBack] of [
    ["suspend", "unsuspend"],
    ["uninstall", "install"],
  ]) {
    const before = await app.openPull(author);
    await app.github[leave]("acme");
    await app.drain();
    const meanwhile = await open(app, author);
    const signature = await app.sign(author);
    await app.sweep();
    expect(await app.jobs()).toEqual([]);

    await app.github[comeBack]("acme");
    for (const pull of [before, meanwhile])
      expect((await app.checkOf(pull)).conclusion).toBe("success");
    await revokeSignature(app.maintainer.context, app.address, signature.id, {});
  }
});

test("sweeps that come faster than a reading's retries do not keep it from its last resort", async () => {
  const app = await startProject();
  const author = await app.github.createUser({ login: "author" });
  await app.github.setFaults({ dropWebhooks: true, heavyCommits: true });
  const { headSha } = await open(app, author, REPO, { commits: Array(45).fill(commitBy(author)) });
  for (let sweeps = 0; sweeps < 5; sweeps++) {
    await enqueue(app.services, "sweep", {}, { priority: priorities.background });
    await app.work();
    await app.skipWaits();
    await app.work();
  }
  expect(await app.github.checks(REPO, headSha)).toMatchObject([{ conclusion: "failure" }]);
});

test("an outage that outlasts a merge group's first tries does not fail it", async () => {
  const app = await startProject();
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const pull = await app.openPull(signer);
  await app.github.setFaults({ errorRate: 1 });
  const { headSha } = await app.github.enqueue(REPO, pull.number);
  for (let tries = 0; tries < 5; tries++) {
    await app.work();
    await app.skipWaits();
  }
  await app.github.setFaults({});
  await app.drain({ retried: true });
  expect(await app.github.checks(REPO, headSha)).toMatchObject([{ conclusion: "success" }]);
});
