import { sql } from "kysely";
import { expect, test } from "vitest";
import { REPO, startProject } from "../../../test/project";
import { listAgreementSummaries } from "./agreements.server";
import { listOrganizationSummaries } from "./my-organizations.server";
import { listRepositories } from "./repositories.server";

const names = ({ items }) => items.map(({ name }) => name);

test("repositories are paged by name, searched, and checked in more than one job", async () => {
  const app = await startProject();
  const { github, maintainer } = app;
  await github.holdWebhooks();
  for (let index = 0; index < 52; index++) {
    await github.createRepo({ owner: "acme", name: `lib-${99 - index}` });
  }
  await app.sweep();
  const list = (query) => listRepositories(maintainer.context, "acme", query);
  expect(names(await list({ show: "governed" }))).toEqual(["widget"]);
  const first = await list({ limit: 2 });
  const second = await list({ limit: 2, after: first.next });
  expect([...names(first), ...names(second)]).toEqual(["lib-48", "lib-49", "lib-50", "lib-51"]);
  expect(names(await list({ limit: 2, before: second.previous }))).toEqual(names(first));
  expect(names(await list({ q: "WID" }))).toEqual(["widget"]);
  expect(names(await list({ q: "%" }))).toEqual([]);

  await app.publish({ repo: "~all" });
  await app.drain();
  await list({});
  await app.drain();
  expect((await list({})).status.coverage).toMatchObject({ unenforced: 53, unchecked: 0 });

  await github.deleteRepo(REPO);
  await github.deleteRepo("acme/lib-48");
  await app.sweep();
  expect(names(await list({ show: "orphaned" }))).toEqual(["widget"]);
  expect(names(await list({ limit: 1 }))).toEqual(["lib-49"]);
  expect((await maintainer.open("/orgs/acme/repositories?q=widget")).text).toContain(
    "Deleted, or the App has no access",
  );
});

test("a repository's admin sees their own repositories and no other name", async () => {
  const app = await startProject();
  const { github } = app;
  const secret = await github.createRepo({ owner: "acme", name: "secret-plan", private: true });
  await github.createRepo({ owner: "Zeta", name: "own" });
  await github.setCollaborator(REPO, "Zeta", "admin");
  await app.drain();
  await app.publish({ repo: "secret-plan" });
  const admin = await app.signIn("Zeta");
  await admin.open("/orgs");
  await app.drain();

  expect(await listOrganizationSummaries(admin.context, {})).toMatchObject([
    { login: "acme", role: null, repositories: ["widget"], health: "needs_attention" },
    { login: "Zeta", role: "owner", health: "not_set_up", next: { to: "/orgs/Zeta/onboard" } },
  ]);
  expect(await listOrganizationSummaries(admin.context, { q: "zE" })).toHaveLength(1);
  for (const path of ["", "/repositories", "/onboard", "/repair", "/remove"]) {
    const page = await admin.open(`/orgs/acme${path}`);
    expect(page.status, path).toBe(200);
    expect(page.html, path).not.toContain("secret-plan");
  }
  expect((await admin.open(`/orgs/acme/repair?repository=${secret.id}`)).status).toBe(404);
  expect((await admin.open("/orgs/acme/members")).status).toBe(404);

  await github.suspend("acme");
  await app.drain();
  expect((await admin.open("/orgs")).text).toContain("An owner must restore it on GitHub");
  await github.unsuspend("acme");
  await github.removeCollaborator(REPO, "Zeta");
  await app.drain();
  await app.services.db
    .updateTable("githubRights")
    .set({ staleAt: new Date(0) })
    .execute();
  expect((await admin.open("/orgs/acme")).status).toBe(404);
  expect((await admin.open("/orgs")).text).not.toContain("acme");
});

test("an agreement's figures and chart follow its pull requests, as cards or as a list", async () => {
  const app = await startProject();
  const { db } = app.services;
  const figures = async () =>
    (await listAgreementSummaries(app.maintainer.context, "acme", {})).items[0];
  const people = [];
  for (const login of ["one", "two", "three", "four"]) {
    people.push(await app.signIn(login));
    await app.openPull(people.at(-1));
  }
  await sql`update pull_requests set verdict_since = now() - number * number * interval '1 hour'`.execute(
    db,
  );
  await sql`update verdict_changes set at = now() - interval '48 hours'`.execute(db);
  for (const person of people.slice(0, 3)) await app.sign(person);
  await app.drain();

  const { days, medianSecondsBlocked, ...counts } = await figures();
  expect(counts).toMatchObject({ signers: 3, passing: 3, blocked: 1, countedAt: null });
  expect(medianSecondsBlocked / 3600).toBeCloseTo(4, 1);
  expect(days.map(({ passed, blocked }) => `${passed}/${blocked}`).join(" ")).toBe(
    "0/0 0/0 0/0 0/0 0/4 0/0 3/0",
  );

  const cards = await app.maintainer.open("/orgs/acme");
  expect(cards.text).toMatch(/Signers 3 Blocked 1 .*Passing 75% .*Time to sign 4 hours/);
  expect(cards.text).toContain("0 passed, 4 blocked.");
  expect(cards.html).not.toMatch(/<table| style=/);
  await app.maintainer.submit("/orgs/acme?index", { intent: "layout", layout: "list" });
  expect((await app.maintainer.open("/orgs/acme")).html).toContain("<table");
});

test("a large agreement is counted in a job", async () => {
  const app = await startProject();
  const { db } = app.services;
  const figures = async () =>
    (await listAgreementSummaries(app.maintainer.context, "acme", {})).items[0];
  await sql`
    insert into signatures (agreement_id, version_id, kind, major, text_sha256, account_id, source)
    select agreement_id, id, kind, major, sha256, 900000000 + n, 'imported'
    from agreement_versions, generate_series(1, 1500) n`.execute(db);
  expect((await figures()).signers).toBe(1500);
  await app.sign(await app.signIn("contributor"));
  expect(await figures()).toMatchObject({ signers: 1500, countedAt: expect.any(Date) });

  await sql`update agreement_statistics set asked_at = now() - interval '2 minutes'`.execute(db);
  await Promise.all([figures(), figures()]);
  await figures();
  const recounts = (await app.jobs()).filter((job) => job.taskIdentifier === "count-statistics");
  expect(recounts).toMatchObject([{ revision: 0 }]);
  await app.drain();
  expect((await figures()).signers).toBe(1501);
});
