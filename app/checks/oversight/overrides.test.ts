import { expect, test } from "vitest";
import { commitBy, REPO, startProject, TEXT } from "../../../test/project";
import { releases, upgrade } from "../../../test/released/releases";

const A = "/api/agreements/acme/widget";
const SHORT = "does not cover everything";

async function start() {
  const app = await startProject();
  const { github, maintainer } = app;
  const signer = await app.signIn("signer");
  const signature = await app.sign(signer);
  const [typist, stranger] = await Promise.all(
    ["typist", "stranger"].map((login) => github.createUser({ login })),
  );
  const apiPath = ({ number }) => `${A}/pull-requests/widget/${number}`;
  return {
    ...app,
    signer,
    signature,
    typist,
    stranger,
    apiPath,
    pagePath: ({ number }) => `${app.path}/admin/pull-requests/widget/${number}`,
    verdictOf: async (pull) => (await app.checkOf(pull)).conclusion,

    /** The typist's pull request into `next`. Against `main` it also holds commits by `beneath`. */
    async openTypoFix(beneath, authors = [typist]) {
      await github.pushBranch(REPO, {
        branch: "next",
        commits: beneath.map((one) => commitBy(one)),
      });
      return app.openPull(typist, { base: "next", commits: authors.map((one) => commitBy(one)) });
    },

    async moveTo(base, pull) {
      const moved = await github.updatePull(REPO, pull.number, { base });
      await app.drain();
      return moved;
    },

    override: (pull, rest = {}) =>
      maintainer.api("POST", `${apiPath(pull)}/override`, {
        headSha: pull.headSha,
        reason: "A typo",
        ...rest,
      }),
  };
}

test("an unsigned person's commit that joins through a change of base blocks, until it is overridden too", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.stranger]);
  await app.override(pull);
  expect(await app.verdictOf(pull)).toBe("success");

  await app.moveTo("main", pull);
  const check = await app.checkOf(pull);
  expect(check).toMatchObject({ conclusion: "failure", title: "1 person is not covered yet" });
  expect(check.summary).toMatch(
    /does not cover everything.*`stranger`.*Passed by the override.*`typist`/s,
  );
  const [comment] = await app.github.comments(REPO, pull.number);
  expect(comment.body).toContain(SHORT);
  expect(comment.body).not.toContain("`typist`");
  expect((await app.maintainer.api("GET", app.apiPath(pull))).data).toMatchObject({
    verdict: "failure",
    blockers: ["stranger"],
    overrideFallsShort: true,
    status: { verdict: "failure", blockers: [{ name: "stranger" }] },
  });
  expect((await app.maintainer.open(app.pagePath(pull))).text).toContain(SHORT);
  const list = await app.maintainer.open(`${app.path}/admin/pull-requests`);
  expect(list.text).not.toContain("Overridden");

  await app.moveTo("next", pull);
  expect(await app.verdictOf(pull)).toBe("success");
  await app.moveTo("main", pull);
  const again = await app.override(pull, { reason: "Both are trivial" });
  expect(again.data).toMatchObject({
    override: { reason: "Both are trivial" },
    overrideFallsShort: false,
  });
  await app.override(pull, { reason: "Pressed twice" });
  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "success",
    summary: expect.stringContaining("Both are trivial"),
  });
  const log = (await app.maintainer.api("GET", `${A}/audit`)).data;
  expect(log.filter(({ action }) => action === "pull-request.overridden")).toHaveLength(2);
});

test("more commits of the overridden person block, and the check names the one that joined", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.signer, app.typist]);
  await app.override(pull);
  const { commitShas } = await app.moveTo("main", pull);
  const check = await app.checkOf(pull);
  expect(check.conclusion).toBe("failure");
  expect(check.summary).toContain(`Role: author of ${commitShas[1].slice(0, 7)}.`);
});

test("commits that leave, and those of covered people that join, do not block while they are covered", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.signer], [app.stranger, app.typist]);
  await app.override(pull);
  await app.github.pushBranch(REPO, { branch: "next", land: pull.number, landCount: 1 });
  expect(await app.verdictOf(pull)).toBe("success");
  await app.moveTo("main", pull);
  expect(await app.verdictOf(pull)).toBe("success");

  const change = { text: `${TEXT} And more.`, requireResign: true };
  const review = await app.maintainer.api("POST", `${A}/versions/review`, change);
  expect(review.data.pullRequests).toBe(1);
  await app.maintainer.api("DELETE", `${A}/signatures/${app.signature.id}`);
  expect(await app.verdictOf(pull)).toBe("failure");
});

test("another pull request with the same head passes only if its opener is covered or was overridden", async () => {
  const app = await start();
  const pull = await app.openPull(app.typist);
  await app.override(pull);
  const twinBy = (opener, base) => app.openPull(opener, { base, headOf: pull.number, commits: [] });
  await twinBy(app.signer, "first");
  await twinBy(app.typist, "second");
  expect(await app.verdictOf(pull)).toBe("success");

  const strangers = await twinBy(app.stranger, "third");
  expect(await app.verdictOf(strangers)).toBe("failure");
  const page = await app.maintainer.open(app.pagePath(pull));
  expect(page.text).toContain(`#${strangers.number} ends in the same commit and is blocked`);
  expect(page.text).not.toContain("Override for");
  await app.override(pull);
  expect(await app.verdictOf(strangers)).toBe("failure");
  await app.override(strangers);
  expect(await app.verdictOf(strangers)).toBe("success");
});

test("one deleted opener does not stand for another", async () => {
  const app = await start();
  const pull = await app.openPull(app.typist, { commits: [commitBy(app.signer)] });
  await app.openPull(app.stranger, { base: "next", headOf: pull.number, commits: [] });
  for (const login of ["typist", "stranger"]) await app.github.deleteUser(login);
  await app.maintainer.api("POST", `${A}/pull-requests/recheck`);
  await app.drain();
  await app.override(pull);
  expect(await app.verdictOf(pull)).toBe("failure");
});

test("a merge group passes what was overridden, and nothing that joined unannounced", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.stranger]);
  await app.override(pull);
  async function verdictInQueue() {
    const { headSha } = await app.github.enqueue(REPO, pull.number);
    await app.drain();
    return (await app.github.checks(REPO, headSha))[0].conclusion;
  }
  expect(await verdictInQueue()).toBe("success");
  await app.github.setFaults({ dropWebhooks: true });
  await app.moveTo("main", pull);
  await app.github.setFaults({});
  expect(await verdictInQueue()).toBe("failure");
});

test("unread commits are passed only against the same base, and whoever turns up in them counts", async () => {
  const app = await start();
  await app.github.setFaults({ truncateCommits: 1 });
  const pull = await app.openTypoFix([app.signer, app.stranger], [app.typist, app.stranger]);
  expect((await app.maintainer.open(app.pagePath(pull))).text).toContain("that could not be read");
  await app.override(pull);
  expect(await app.verdictOf(pull)).toBe("success");

  await app.moveTo("main", pull);
  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "failure",
    title: "The commits could not all be read",
  });
  await app.moveTo("next", pull);
  expect(await app.verdictOf(pull)).toBe("success");

  await app.github.setFaults({});
  await app.github.rerun(REPO, pull.number);
  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "failure",
    title: "1 person is not covered yet",
  });
});

test("a base that changes between looking and pressing overrides nothing", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.stranger]);
  const formOn = ({ html }) => ({
    intent: "override",
    headSha: pull.headSha,
    reading: /name="reading" value="(\w+)"/.exec(html)?.[1],
    reason: "A typo",
  });
  const seen = formOn(await app.maintainer.open(app.pagePath(pull)));
  const { reading } = (await app.maintainer.api("GET", app.apiPath(pull))).data;
  await app.moveTo("main", pull);

  const refused = await app.maintainer.submit(app.pagePath(pull), seen);
  expect(refused.status).toBe(409);
  expect(refused.text).toMatch(/stranger.*nothing was overridden/);
  expect((await app.override(pull, { reading })).status).toBe(409);
  expect(await app.verdictOf(pull)).toBe("failure");
  await app.maintainer.submit(app.pagePath(pull), formOn(refused));
  expect(await app.verdictOf(pull)).toBe("success");
});

test("a change of base that has not been read yet is not overridden unseen", async () => {
  const app = await start();
  const pull = await app.openTypoFix([app.stranger]);
  await app.github.holdWebhooks();
  await app.moveTo("main", pull);
  await app.override(pull);
  await app.github.releaseWebhooks();
  expect(await app.verdictOf(pull)).toBe("failure");
});

test("an override stays with its agreement and its repository through transfers", async () => {
  const app = await start();
  const { github, maintainer } = app;
  const pull = await app.openTypoFix([app.stranger]);
  await app.override(pull);
  await github.createOrg({ login: "globex", owners: ["maintainer"] });
  await github.createRepo({ owner: "globex", name: "tool" });
  await app.drain();
  await github.updateRepo(REPO, { owner: "globex" });
  const moved = { ...pull, repo: "globex/widget" };
  expect(await app.verdictOf(moved)).toBe("success");

  await github.createRepo({ owner: "acme", name: "gadget" });
  await app.drain();
  const offer = await maintainer.api("POST", "/api/agreements/globex/widget/transfer", {
    to: "acme",
  });
  await maintainer.api("POST", `/api/transfers/${offer.data.id}/accept`, { repo: "gadget" });
  await app.publish({ owner: "globex" });
  const check = await app.checkOf(moved);
  expect(check.conclusion).toBe("failure");
  expect(check.summary).not.toContain("overrode");
});

test("an override from the first release holds for the pull request that it was given on", async () => {
  const [release] = releases;
  const { closed, sharing } = release.pulls;
  const { api, github, checkOf } = await upgrade(release);
  const blockersOf = async (number) =>
    (await api("GET", `${A}/pull-requests/widget/${number}`)).status.blockers;
  expect(await blockersOf(sharing.overridden)).toEqual([]);
  expect(await blockersOf(sharing.other)).toMatchObject([{ name: "stranger" }]);
  expect((await checkOf(sharing.other)).conclusion).toBe("failure");

  await github.closePull(REPO, sharing.other);
  expect((await checkOf(sharing.overridden)).conclusion).toBe("success");
  await github.reopenPull(REPO, closed);
  expect((await checkOf(closed)).conclusion).toBe("success");
});
