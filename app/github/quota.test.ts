import { sql } from "kysely";
import { expect, test } from "vitest";
import { belongsOnGitHub } from "~/access/grants.server";
import { sweepRepositories } from "~/checks/compare-repository.server";
import { listApprovedMemberLists } from "~/companies/listings.server";
import { startCorporateProject } from "~/companies/testing/company";
import { administersRepository } from "~/installations/github-rights.server";
import { getRepository } from "~/installations/repositories.server";
import { getStatus } from "~/organizations/status/read.server";
import { refreshStatus } from "~/organizations/status/request.server";
import { enqueue, priorities } from "~/platform/jobs.server";
import { commitBy, REPO, startProject } from "../../test/project";

/** What a new hour does: GitHub's count starts again, and the jobs that waited for it are due. */
async function nextHour(app) {
  await app.github.setFaults({});
  await app.services.db
    .updateTable("installations")
    .set({ quotaResetsAt: new Date(0) })
    .execute();
  await app.skipWaits();
  await app.drain();
}

/** The instance learns what is left from its next paid call. */
async function lowerQuota(app, quotaRemaining) {
  await app.drain();
  await app.github.setFaults({ quotaRemaining });
  const { id } = await app.github.installation("acme");
  await app.services.github.asInstallation(id).request("GET /users/maintainer");
}

/** What `act` and its jobs ask GitHub for. */
async function pathsOf(app, act) {
  await app.github.clearCalls();
  await act();
  await app.drain();
  return (await app.github.calls()).map(({ path }) => path);
}

/** The repositories whose branch rules they ask about. */
async function askedBy(app, act) {
  const paths = await pathsOf(app, act);
  return paths.flatMap((path) => /^\/repos\/acme\/([^/]+)\/rules\//.exec(path)?.[1] ?? []);
}

test("with little quota left, checks go on, and the sweep waits for the next hour", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  await app.github.setFaults({ dropWebhooks: true });
  const missed = await app.github.openPull(REPO, { opener: "author", commits: [commitBy(author)] });
  await app.github.setFaults({ quotaRemaining: 900 });
  const announced = await app.openPull(author);

  await app.sweep();

  expect(await app.jobs()).toMatchObject(Array(2).fill({ attempts: 0, isDue: false }));
  expect(await app.checkOf(missed)).toBeUndefined();
  await app.sign(author);
  expect((await app.checkOf(announced)).conclusion).toBe("success");

  await nextHour(app);
  expect((await app.checkOf(missed)).conclusion).toBe("success");
});

test("the repositories that a sweep did not reach keep their place ahead of the others", async () => {
  const app = await startProject({ agreement: { repo: "~all" } });
  const { db } = app.services;
  const { id: repositoryId } = await app.github.createRepo({ owner: "acme", name: "unreached" });
  await lowerQuota(app, 900);
  const background = { priority: priorities.background };
  await enqueue(app.services, "sweep-repository", { repositoryId }, background);
  await app.drain();
  const [{ id, runAt }] = await app.jobs();
  const queued = async () =>
    (await app.jobs()).filter(({ taskIdentifier }) => taskIdentifier === "sweep-repository");

  await app.sweep();
  expect(await queued()).toMatchObject([{ id, runAt }]);

  await db
    .updateTable("installations")
    .set({ quotaResetsAt: new Date(0) })
    .execute();
  const { id: installationId } = await app.github.installation("acme");
  await sweepRepositories(app.services, { installationId }, priorities.background);
  expect(await queued()).toMatchObject([{ id, runAt }, {}]);
});

test("a very long pull request leaves the last tenth of the quota to the others", async () => {
  const app = await startProject();
  const author = await app.signIn("author");
  await lowerQuota(app, 400);

  const long = await app.openPull(author, { commits: Array(260).fill(commitBy(author)) });

  expect(await app.checkOf(long)).toBeUndefined();
  expect((await app.checkOf(await app.openPull(author))).conclusion).toBe("failure");
  await nextHour(app);
  expect((await app.checkOf(long)).conclusion).toBe("failure");
});

test("organisations on a stranger's list take turns, and leave half of the quota", async () => {
  const app = await startCorporateProject();
  const { github, services } = app;
  const names = Array.from({ length: 201 }, (_, n) => `listed-${n}`);
  for (const login of names) await github.createOrg({ login, install: false });
  const company = await app.signFor(await app.person("boss", "boss@globex.example"));
  await company.add("organization", ...names);
  await app.drain();
  const { rows } = await sql`update rosters set synced_at = now() + interval '1 hour'
    where github_id = (select min(github_id) from rosters where public_only) returning github_id`.execute(
    services.db,
  );
  const turn = await listApprovedMemberLists(services, app.agreement.accountId);
  expect(turn).toHaveLength(200);
  expect(turn.map(({ githubId }) => githubId)).not.toContain(rows[0].githubId);
  const readsBy = async (act) =>
    (await pathsOf(app, act)).filter((path) => /public_members/.test(path));

  expect(await readsBy(() => github.setMember("acme", "boss"))).toEqual([]);
  expect(await readsBy(() => app.sweep())).toHaveLength(200);
  await lowerQuota(app, 2_400);
  expect(await readsBy(() => app.sweep())).toEqual([]);
});

test("a stranger's questions about rights are rationed, and an admin's are not", async () => {
  const app = await startProject();
  const { services, maintainer } = app;
  const [stranger, another] = [await app.signIn("stranger"), await app.signIn("another")];
  const repository = await getRepository(services, app.agreement.repositoryId);
  const callsFor = async ({ id }, isAdmin) => {
    await services.db
      .updateTable("githubRights")
      .set({ staleAt: new Date(0) })
      .execute();
    const ask = async () =>
      expect(await administersRepository(services, id, repository)).toBe(isAdmin);
    return (await pathsOf(app, ask)).length;
  };

  expect(await callsFor(stranger, false)).toBe(1);
  await sql`update rate_limits set points = 300 where key like 'rights-look-up:%'`.execute(
    services.db,
  );
  expect(await callsFor(stranger, false)).toBe(0);
  expect(await callsFor(another, false)).toBe(1);

  await lowerQuota(app, 400);
  expect(await callsFor(another, false)).toBe(0);
  expect(await callsFor(maintainer, true)).toBe(1);
});

test("a member who leaves is seen to have left, however little quota or ration there is", async () => {
  const app = await startProject({ org: { members: ["leaver"] } });
  const leaver = await app.signIn("leaver");
  const belongs = () => belongsOnGitHub(app.services, app.agreement.accountId, leaver.id);
  expect(await belongs()).toBe(true);
  await sql`update rate_limits set points = 300`.execute(app.services.db);
  await lowerQuota(app, 400);

  await app.github.removeMember("acme", "leaver");
  await app.drain();

  expect(await belongs()).toBe(false);
});

test("branch rules leave half of the quota, which the sweep may use, and the page says so", async () => {
  const app = await startProject();
  const { context } = app.maintainer;
  const author = await app.signIn("author");
  await app.github.requireCheck(REPO);
  await app.github.setFaults({ quotaRemaining: 2_400, dropWebhooks: true });
  const missed = await app.github.openPull(REPO, { opener: "author", commits: [commitBy(author)] });
  await app.sweep();
  expect((await app.checkOf(missed)).conclusion).toBe("failure");

  expect(await askedBy(app, () => refreshStatus(context, "acme"))).toEqual([]);
  expect((await app.maintainer.open("/orgs/acme")).text).toMatch(/kept for checks until \d\d:\d\d/);

  await nextHour(app);
  expect(await getStatus(context, "acme")).toMatchObject({
    problem: null,
    coverage: { unchecked: 0 },
  });
});

test("a large account's branch rules take turns by the hour, and Refresh asks about all", async () => {
  const app = await startProject({ agreement: null });
  await app.github.setFaults({ dropWebhooks: true });
  for (let n = 1; n < 230; n++) await app.github.createRepo({ owner: "acme", name: `part-${n}` });
  await app.sweep();
  await app.publish({ repo: "~all" });
  const hourly = () =>
    enqueue(app.services, "check-organizations", {}, { priority: priorities.background });

  expect(await askedBy(app, () => refreshStatus(app.maintainer.context, "acme"))).toHaveLength(230);
  const [first, second] = [await askedBy(app, hourly), await askedBy(app, hourly)];

  expect([first.length, second.length]).toEqual([40, 40]);
  expect(new Set([...first, ...second]).size).toBe(80);
});
