import { expect, test } from "vitest";
import { enqueue } from "~/platform/jobs.server";
import { REPO, startProject } from "../../../test/project";
import { getStatus } from "./read.server";
import { refreshStatus } from "./request.server";

async function refreshed(app) {
  await refreshStatus(app.maintainer.context, "acme");
  await app.drain();
  return getStatus(app.maintainer.context, "acme");
}

const failing = async (app) => (await refreshed(app)).firstFailing?.id ?? null;

test("a page asks for a missing status, and local facts never wait for the job", async () => {
  const app = await startProject({ agreement: null });
  const { maintainer } = app;
  await app.github.clearCalls();
  const first = await maintainer.open("/orgs/acme");
  expect(first.text).toContain("Not set up");
  expect(first.text).toContain("Asking GitHub…");
  await app.drain();
  expect((await app.github.calls()).filter(({ path }) => path.includes("/branches/"))).toEqual([]);
  expect((await maintainer.open("/orgs/acme")).text).toContain("Checked just now");
  expect(await app.jobs()).toEqual([]);

  await app.publish();
  expect((await maintainer.open("/orgs/acme")).text).toContain(
    "An agreement applies to the repository",
  );
  await app.drain();
  expect((await maintainer.open("/orgs")).text).toMatch(/Needs attention.*Require the CLA check/);

  await app.github.requireCheck(REPO);
  await maintainer.submit("/orgs/acme?index", { intent: "refresh" });
  await app.drain();
  expect((await maintainer.open("/orgs")).text).toMatch(/Healthy.*Nothing to do/);

  await app.github.dropRequiredChecks(REPO);
  await enqueue(app.services, "check-organizations", {});
  await app.drain();
  expect((await maintainer.open("/orgs")).text).toContain("Needs attention");

  await app.github.requireCheck(REPO);
  const longAgo = new Date(Date.now() - 11 * 60_000);
  await app.services.db
    .updateTable("organizationStatuses")
    .set({ requestedAt: longAgo, finishedAt: longAgo, checkedAt: longAgo })
    .execute();
  expect((await maintainer.open("/orgs")).text).toContain("Checked 11 minutes ago");
  await app.drain();
  expect((await maintainer.open("/orgs")).text).toContain("Healthy");
});

test("the check counts as required by its name, on the default branch, from us or any App", async () => {
  const app = await startProject();
  const ours = app.sandbox.app.id;
  await app.github.pushBranch(REPO, { branch: "release" });
  const cases = [
    [{}, null],
    [{ integrationId: ours }, null],
    [{ via: "classic" }, null],
    [{ via: "classic", integrationId: ours }, null],
    [{ integrationId: ours + 1 }, "required"],
    [{ via: "classic", integrationId: ours + 1 }, "required"],
    [{ context: "license/cla" }, "required"],
    [{ branch: "release" }, "required"],
  ];
  for (const [rule, expected] of cases) {
    await app.github.dropRequiredChecks(REPO);
    await app.github.requireCheck(REPO, rule);
    expect(await failing(app), JSON.stringify(rule)).toBe(expected);
  }
  await app.github.clearCalls();
  await refreshed(app);
  const asked = (await app.github.calls()).filter(({ path }) => path.includes("/branches/"));
  expect(asked.map(({ status }) => status)).toEqual([304, 304]);
});

test("silence is no fault, but a pull request that only the sweep found is", async () => {
  const app = await startProject();
  const contributor = await app.signIn("contributor");
  await app.github.requireCheck(REPO);
  await app.services.db.deleteFrom("deliveries").execute();
  expect((await refreshed(app)).health).toBe("healthy");
  await app.openPull(contributor);
  expect(await failing(app)).toBeNull();

  await app.github.setFaults({ dropWebhooks: true });
  await app.openPull(contributor);
  await app.sweep();
  expect((await refreshed(app)).firstFailing).toMatchObject({
    id: "webhooks",
    fix: { url: expect.stringMatching(/\/settings\/apps\/[\w-]+\/advanced$/) },
  });

  await app.github.setFaults({});
  await app.openPull(contributor);
  expect((await getStatus(app.maintainer.context, "acme")).health).toBe("healthy");
});

test("repair starts at the first failing layer, and links to pages that exist", async () => {
  const app = await startProject();
  const { github, maintainer } = app;
  async function expectRepair(words, link) {
    await refreshed(app);
    const { text, html } = await maintainer.open("/orgs/acme/repair");
    expect(text).toContain(words);
    const url = [...html.matchAll(/href="([^"]+)"/g)]
      .map(([, href]) => href)
      .find((href) => link.test(href));
    expect(url).toContain(app.sandbox.url);
    expect((await fetch(url)).status).toBe(200);
  }

  await expectRepair("Require the CLA check", /acme\/widget\/settings\/rules$/);
  const { permissions } = await app.services.db
    .selectFrom("installations")
    .select("permissions")
    .executeTakeFirstOrThrow();
  await github.install("acme", { permissions: { ...permissions, issues: undefined } });
  await expectRepair("Not accepted yet: Issues (read)", /permissions\/update$/);
  await github.suspend("acme");
  await expectRepair("The App is suspended", /organizations\/acme\/settings\/installations\/\d+$/);
  await github.setFaults({ dropWebhooks: true });
  await github.uninstall("acme");
  await expectRepair("The App was uninstalled", /installations\/new$/);

  await github.install("acme");
  await github.requireCheck(REPO);
  expect((await refreshed(app)).health).toBe("healthy");
  const pull = await app.openPull(await app.signIn("contributor"));
  expect(await app.checkOf(pull)).toBeUndefined();
  expect((await maintainer.open("/orgs/acme/repair")).text).toContain("What Confirm does");
  await maintainer.submit("/orgs/acme/repair", { intent: "confirm" });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
});

test("when GitHub fails, the last findings stay and the page says why they are old", async () => {
  const app = await startProject();
  await app.github.requireCheck(REPO);
  const { checkedAt } = await refreshed(app);
  await app.github.setFaults({ errorRate: 1 });
  expect(await refreshed(app)).toMatchObject({ health: "healthy", checkedAt, isRefreshing: false });
  expect((await app.maintainer.open("/orgs/acme")).text).toContain(
    "GitHub did not answer properly",
  );
  expect(await app.jobs()).toEqual([]);
});

test("uninstalling under an account-wide agreement needs attention", async () => {
  const app = await startProject({ agreement: { repo: "~all" } });
  await app.github.uninstall("acme");
  const { health, layers } = await refreshed(app);
  expect(health).toBe("needs_attention");
  expect(layers.filter(({ state }) => state === "failing")).toMatchObject([{ id: "installed" }]);
});
