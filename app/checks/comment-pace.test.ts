import { sql } from "kysely";
import { expect, test } from "vitest";
import { commitBy, REPO, startProject } from "../../test/project";

async function start(options) {
  const app = await startProject(options);
  const author = await app.signIn("author");
  const open = () => app.github.openPull(REPO, { opener: "author", commits: [commitBy(author)] });
  const posts = async () =>
    (await app.github.calls())
      .filter(({ method, path }) => method === "POST" && path.endsWith("/comments"))
      .map(({ status }) => status);
  const commentsOn = async ({ number }) => (await app.github.comments(REPO, number)).length;
  return { ...app, author, open, posts, commentsOn };
}

test("on a first install every check comes at once, and comments follow below GitHub's limit", async () => {
  const app = await start({ agreement: null });
  await app.github.holdWebhooks();
  const old = [];
  for (let n = 0; n < 110; n++) old.push(await app.open());
  await app.pass(86_400);
  await app.publish();
  await app.drain();

  for (const { headSha } of old) expect(await app.github.checks(REPO, headSha)).toHaveLength(1);
  expect(await app.posts()).toEqual(Array(50).fill(201));

  // Someone who has just opened a pull request does not queue behind the old ones.
  const fresh = await app.open();
  await app.sweep();
  expect(await app.commentsOn(fresh)).toBe(1);

  for (let minute = 0; minute < 2; minute++) {
    await app.pass(61);
    await app.drain();
  }
  expect(await app.posts()).toEqual(Array(111).fill(201));
  for (const pull of old) expect(await app.commentsOn(pull)).toBe(1);
  expect(await app.jobs()).toEqual([]);
});

test("once an hour's comments are spent, the next waits until the oldest is an hour old", async () => {
  const app = await start();
  await app.openPull(app.author);
  const postedAt = sql`array_fill(now() - interval '30 minutes', array[450])`;
  await app.services.db.updateTable("commentPaces").set({ postedAt }).execute();
  const pull = await app.openPull(app.author);

  for (const [minutes, comments] of [
    [29, 0],
    [2, 1],
  ]) {
    await app.pass(minutes * 60);
    await app.sweep();
    expect(await app.commentsOn(pull)).toBe(comments);
  }
});

test("GitHub's limit on comments holds up no check and no page, and is left alone for ever longer", async () => {
  const app = await start();
  await app.github.setFaults({ refuseComments: "limit" });
  const first = await app.openPull(app.author);
  const second = await app.openPull(app.author);
  expect((await app.checkOf(second)).conclusion).toBe("failure");
  await app.services.db.deleteFrom("githubRights").execute();
  expect((await app.maintainer.open(`${app.path}/admin`)).status).toBe(200);
  expect(await app.posts()).toEqual([403]);

  for (let minute = 0; minute < 10; minute++) {
    await app.pass(61);
    await app.drain({ concurrency: 1 });
  }
  // After one, two and four minutes.
  expect(await app.posts()).toEqual([403, 403, 403, 403]);

  await app.github.setFaults({});
  await app.pass(3_600);
  await app.drain();
  expect([await app.commentsOn(first), await app.commentsOn(second)]).toEqual([1, 1]);
});

test("a comment that still waits when its reader signs is never posted", async () => {
  const app = await start();
  await app.github.setFaults({ refuseComments: "limit" });
  const pull = await app.openPull(app.author);
  await app.github.setFaults({});
  await app.sign(app.author);
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  await app.pass(3_600);
  await app.drain();
  expect(await app.commentsOn(pull)).toBe(0);
  expect(await app.jobs()).toEqual([]);
});

test("after a passing 422 the comment appears unaided, and a lasting one is given up", async () => {
  const app = await start();
  await app.github.setFaults({ refuseComments: "spammed" });
  const pull = await app.openPull(app.author);
  await app.github.setFaults({});
  await app.pass(61);
  await app.drain();
  expect(await app.commentsOn(pull)).toBe(1);

  await app.github.setFaults({ refuseComments: "spammed" });
  await app.github.clearCalls();
  await app.openPull(app.author);
  for (let day = 0; day < 14; day++) {
    await app.pass(86_400);
    await app.sweep();
  }
  expect(await app.posts()).toEqual(Array(12).fill(422));
});

test("an edit waits for a pause but not for room, and a re-check retries a rejected comment at once", async () => {
  const app = await start();
  const pull = await app.openPull(app.author);
  await app.github.setFaults({ refuseComments: "spammed" });
  const rejected = await app.openPull(app.maintainer);
  await app.github.setFaults({});
  await app.github.comment(REPO, rejected.number, { author: "author", body: "/cla recheck" });
  await app.drain();
  expect(await app.commentsOn(rejected)).toBe(2);

  const full = {
    postedAt: sql`array_fill(now(), array[450])`,
    pausedUntil: new Date(Date.now() + 60_000),
  };
  await app.services.db.updateTable("commentPaces").set(full).execute();
  await app.sign(app.author);
  await app.drain();
  await app.pass(61);
  await app.drain();
  expect((await app.github.comments(REPO, pull.number))[0].body).toContain("is now covered");
});
