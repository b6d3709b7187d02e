import { expect, test } from "vitest";
import { addExclusion } from "~/agreements/exclusions/manage.server";
import { updateSettings } from "~/agreements/settings.server";
import { commitBy, REPO, startProject } from "../../test/project";
import { recheckAllPullRequests } from "./oversight/pull-requests.server";

/** The calls that `act` and its jobs make, with ids and names left out. */
async function callsOf(app, act, options) {
  await app.drain();
  await app.github.clearCalls();
  await act();
  await app.drain(options);
  return (await app.github.calls()).map(({ method, path, status }) => ({
    status,
    path,
    call: `${method} ${path.replace(/^\/repos\/[^/]+\/[^/]+/, "").replace(/\d+/g, "N")}`,
  }));
}

const names = (calls) => calls.map(({ call }) => call);

test("a new pull request of 100 commits costs one read and one write, plus the comment", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  const commits = Array(100).fill(commitBy(author));
  const open = () => app.openPull(author, { commits });
  expect(names(await callsOf(app, open))).toEqual([
    "POST /graphql",
    "POST /check-runs",
    "POST /issues/N/comments",
  ]);

  const recheck = () => app.github.comment(REPO, 1, { author: "author", body: "/cla recheck" });
  expect(names(await callsOf(app, recheck))).toEqual(["POST /graphql", "POST /graphql"]);

  await updateSettings(app.maintainer.context, app.address, { commentsEnabled: false });
  expect(names(await callsOf(app, open))).toEqual(["POST /graphql", "POST /check-runs"]);
});

test("one signature turns a person's pull requests in three repositories green, and touches no other", async () => {
  const app = await startProject({ agreement: { repo: "~all" } });
  const [author, other] = [await app.signIn("author"), await app.signIn("other")];
  for (const name of ["second", "third"]) await app.github.createRepo({ owner: "acme", name });
  await app.github.setFaults({ dropWebhooks: true });
  for (let n = 0; n < 149; n++)
    await app.github.openPull(REPO, { opener: "other", commits: [commitBy(other)] });
  await app.github.setFaults({});
  const theirs = [];
  for (const repo of [REPO, "acme/second", "acme/third"])
    theirs.push(await app.openPull(author, { repo }));
  await app.sweep();

  const calls = await callsOf(app, () => app.sign(author));

  expect(names(calls).sort()).toEqual([
    ...Array(3).fill("PATCH /check-runs/N"),
    ...Array(3).fill("PATCH /issues/comments/N"),
  ]);
  for (const pull of theirs) expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect((await app.checkOf({ number: 149 })).conclusion).toBe("failure");

  // Sweeping a quiet installation spends quota on nothing but a search and 100 check runs.
  await app.github.age(3_600);
  for (let turn = 0; turn < 3; turn++) await app.sweep();
  const sweep = await callsOf(app, () => app.sweep());
  const charged = sweep.filter(({ status, path }) => status !== 304 && !path.startsWith("/app"));
  expect(names(charged)).toEqual(["POST /graphql", "POST /graphql"]);
});

test("an excluded person's signature changes no check, so it writes nothing", async () => {
  const app = await startProject();
  await addExclusion(app.maintainer.context, app.address, { type: "user", value: "maintainer" });
  await app.openPull(app.maintainer);
  expect(await callsOf(app, () => app.sign(app.maintainer))).toEqual([]);
});

test("someone who has just signed goes ahead of a backlog and of a re-check of everything", async () => {
  const app = await startProject();
  const [author, other] = [await app.signIn("author"), await app.signIn("other")];
  await app.openPull(author);
  for (let n = 0; n < 5; n++) await app.openPull(other);

  const calls = await callsOf(
    app,
    async () => {
      for (let n = 0; n < 5; n++)
        await app.github.openPull(REPO, { opener: "other", commits: [commitBy(other)] });
      await recheckAllPullRequests(app.maintainer.context, app.address);
      await app.sign(author);
    },
    { concurrency: 1 },
  );

  expect(names(calls).slice(0, 3)).toEqual([
    "PATCH /check-runs/N",
    "PATCH /issues/comments/N",
    "POST /graphql",
  ]);
});
