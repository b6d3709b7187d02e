import { sql } from "kysely";
import { expect, test } from "vitest";
import { grantAdmin } from "~/access/instance-admins.server";
import { transaction } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { startInstance } from "../../test/instance";
import { REPO, startProject } from "../../test/project";
import { removeAdmin } from "./admins.server";
import { listDeliveries } from "./deliveries.server";
import { listInstallations } from "./installations.server";
import { listFailedJobs } from "./queue.server";

const onlyTheOwner = { settings: { ALLOWED_ACCOUNTS: "" } };

async function stateOf(admin, login) {
  return (await listInstallations(admin.context, { q: login })).items[0]?.state;
}

test("an account that is not allowed is told so, and allowing it takes effect at once", async () => {
  const app = await startInstance(onlyTheOwner);
  const admin = await app.signIn("sandbox-admin");
  const { installationId } = await app.github.createOrg({ login: "acme", owners: ["maintainer"] });
  const [maintainer, stranger] = [await app.signIn("maintainer"), await app.signIn("stranger")];
  const arrival = `/setup/installed?installation_id=${installationId}`;

  expect((await maintainer.open(arrival)).text).toContain(
    "Ask whoever runs this site to allow acme",
  );
  for (const outsider of [stranger, await app.anonymous()]) {
    const real = await outsider.open(arrival);
    expect(real.html).not.toContain("acme");
    expect(real.text).toBe((await outsider.open("/setup/installed?installation_id=999999")).text);
  }
  expect((await maintainer.submit(arrival, { login: "acme" })).status).toBe(403);

  await admin.submit("/admin/accounts", { intent: "allow", login: "@ACME" });
  expect(await stateOf(admin, "acme")).toBe("active");
  expect((await maintainer.open(arrival)).path).toBe("/agreements/new");

  await admin.submit("/admin/accounts", { intent: "disallow", login: "acme" });
  expect(await stateOf(admin, "acme")).toBe("ignored");
  await admin.submit("/admin/accounts", { intent: "allow-all", allowAll: true });
  expect(await stateOf(admin, "acme")).toBe("active");
  await admin.submit("/admin/accounts", { intent: "allow-all" });
  expect(await stateOf(admin, "acme")).toBe("ignored");

  const { text } = await admin.open("/admin/audit");
  expect(text).toContain("Account allowed by sandbox-admin");
  expect(text).toContain("Account no longer allowed by sandbox-admin");
  expect(text).toContain("Every account allowed yes no");
});

test("an account allowed before it installs keeps that through a rename", async () => {
  const app = await startInstance(onlyTheOwner);
  const admin = await app.signIn("sandbox-admin");
  const allow = (login) => admin.submit("/admin/accounts", { intent: "allow", login });
  expect((await allow("nobody")).text).toContain(
    "GitHub has no user or organisation called nobody",
  );

  await app.github.createOrg({ login: "early", owners: ["maintainer"], install: false });
  await allow("early");
  await app.github.updateOrg("early", { login: "renamed" });
  await app.github.install("renamed");
  await app.github.createOrg({ login: "early", owners: ["squatter"] });
  await app.drain();
  expect([await stateOf(admin, "renamed"), await stateOf(admin, "early")]).toEqual([
    "active",
    "ignored",
  ]);

  // The only installation that could be asked through is out of quota, so the login is kept.
  await app.github.createOrg({ login: "unseen", owners: ["maintainer"], install: false });
  await sql`update installations set paused_until = now() + interval '1 hour'`.execute(
    app.services.db,
  );
  expect((await allow("unseen")).text).toContain("Not confirmed by GitHub");
  await app.skipWaits();
  await app.github.install("unseen");
  await app.drain();
  expect(await stateOf(admin, "unseen")).toBe("active");
  expect((await admin.open("/admin/accounts")).text).not.toContain("Not confirmed by GitHub");
});

test("admins add and remove admins, but not the App's owner, nor the last", async () => {
  const app = await startInstance();
  const helper = await app.signIn("helper");
  const user = { id: helper.context.actor.userId, login: "helper" };
  await transaction(app.services, (tx) => grantAdmin(tx, user, "set-up"));
  const change = async (visitor, values) => (await visitor.submit("/admin/admins", values)).text;
  await expect(removeAdmin(await helper.loadContext(), user)).rejects.toThrow("is the last admin");
  expect(await change(helper, { intent: "add", login: "other" })).toContain(
    "has not signed in here",
  );

  const [owner, other] = [await app.signIn("sandbox-admin"), await app.signIn("other")];
  const ownerId = owner.context.actor.userId;
  await expect(removeAdmin(helper.context, { id: ownerId })).rejects.toThrow(
    "by owning the GitHub App",
  );
  await change(helper, { intent: "add", login: "other" });
  await change(other, { intent: "remove", id: user.id });
  expect((await helper.open("/admin/admins")).status).toBe(403);
  expect((await (await app.signIn("other")).open("/admin/admins")).status).toBe(200);
});

test("a delivery can be read and replayed, and a failed job retried or discarded", async () => {
  const app = await startProject();
  const admin = await app.signIn("sandbox-admin");
  const pull = await app.openPull(await app.signIn("contributor"), { title: "<b>Bold</b>" });
  const [delivery] = (await listDeliveries(admin.context, { event: "pull_request", q: "acme" }))
    .items;
  const path = `/admin/deliveries/${delivery.id}`;
  expect((await admin.open(`/admin/deliveries?q=${delivery.guid}`)).html).toContain(
    `href="${path}"`,
  );
  const { text, html } = await admin.open(path);
  expect(text).toContain("x-github-event: pull_request");
  expect(text).toContain("Queued a reading of #1.");
  expect(html).not.toContain("<b>Bold");
  expect(JSON.parse((await admin.open(`${path}/payload.json`)).html).number).toBe(pull.number);

  for (const page of [
    "",
    "/installations",
    "/accounts",
    "/admins",
    "/jobs",
    "/deliveries",
    "/audit.csv",
  ]) {
    expect((await app.maintainer.open(`/admin${page}`)).status, page).toBe(403);
  }
  expect((await app.maintainer.open(`${path}/payload.json`)).status).toBe(403);
  expect((await app.maintainer.submit(path)).status).toBe(403);
  expect((await app.maintainer.submit("/admin/jobs", { intent: "retry-all" })).status).toBe(403);

  await app.github.setFaults({ dropWebhooks: true });
  await app.github.push(REPO, pull.number, {
    commits: [{ author: { name: "A", email: "a@x.example" } }],
  });
  await app.github.setFaults({ errorRate: 1 });
  expect((await admin.submit(path)).text).toContain("Waiting in the queue");
  await enqueue(app.services, "process-delivery", { deliveryId: "unreadable" });
  await app.work();
  await sql`select graphile_worker.permanently_fail_jobs(array_agg(id), 'GitHub was down')
    from graphile_worker.jobs`.execute(app.services.db);
  await sql`select graphile_worker.permanently_fail_jobs(array[(graphile_worker.add_job('prune')).id],
    'Replaced, so without a key')`.execute(app.services.db);
  await app.github.setFaults({});
  const { items } = await listFailedJobs(admin.context, {});
  const jobs = Object.fromEntries(items.map((job) => [job.task, job]));
  expect(jobs).not.toHaveProperty("prune");
  expect((await admin.open("/admin/jobs")).text).toContain("Given up GitHub was down");
  expect((await admin.open("/admin")).text).toContain("failed for good");

  await admin.submit("/admin/jobs", { intent: "discard", id: jobs["process-delivery"].id });
  const retry = { intent: "retry", id: jobs["read-pull-request"].id };
  await admin.submit("/admin/jobs", retry);
  expect((await admin.submit("/admin/jobs", retry)).status).toBe(409);
  await admin.submit("/admin/jobs", { intent: "retry-all" });
  await app.work();
  expect((await listFailedJobs(admin.context, {})).items).toEqual([]);
  const { headSha } = await app.github.pull(REPO, pull.number);
  expect(await app.github.checks(REPO, headSha)).toMatchObject([{ conclusion: "failure" }]);
  expect((await admin.open("/admin/installations")).text).toMatch(/acme Active [\d,]+ of 5,000/);
});
