import { expect, test } from "vitest";
import { join } from "~/access/testing/people";
import { REPO, startProject } from "../../../test/project";
import { listRepositories } from "../dashboard/repositories.server";

const ONBOARD = "/orgs/acme/onboard";
const REMOVE = "/orgs/acme/remove";

/** Presses a button, sending what a browser would: the page's own values, then `answers`. */
function press(visitor, page, go, answers = {}) {
  const form = /<form[^>]* id="wizard".*?<\/form>/s.exec(page.html)[0];
  const values = {};
  for (const [input] of form.matchAll(/<input[^>]*>/g)) {
    const attribute = (name) => new RegExp(` ${name}="([^"]*)"`).exec(input)?.[1];
    if (/checkbox|radio/.test(attribute("type")) && attribute("checked") === undefined) continue;
    const value = attribute("value") ?? (attribute("type") === "checkbox" ? "on" : "");
    (values[attribute("name")] ??= []).push(value);
  }
  return visitor.submit(page.path, { ...values, ...answers, go });
}

async function governance(app) {
  const { items } = await listRepositories(app.maintainer.context, "acme", {});
  return Object.fromEntries(items.map(({ name, agreement }) => [name, agreement?.title ?? null]));
}

test("onboarding keeps answers through Back, and publishes only on Confirm", async () => {
  const app = await startProject({ agreement: null });
  const { maintainer, github } = app;
  const chosen = [];
  for (const name of ["client", "server"]) {
    chosen.push((await github.createRepo({ owner: "acme", name })).id);
  }
  await app.drain();

  let page = await maintainer.open(ONBOARD);
  page = await press(maintainer, page, "next", { scope: "chosen" });
  expect(page).toMatchObject({
    status: 422,
    text: expect.stringContaining("at least one repository"),
  });
  page = await press(maintainer, page, "next", { chosen });
  page = await press(maintainer, page, "next", { projectName: "Rocket", corporate: true });
  expect(page.text).toContain("Enter the group's name.");
  page = await press(maintainer, page, "back", { groupName: "2 Café tools" });
  page = await press(maintainer, page, "next");
  page = await press(maintainer, page, "next");
  expect(page.text).toMatch(/2 Café tools, version 1\.0 Applies to client, server .*Rocket/);
  expect(page.text).toContain("The text that companies sign");
  expect(await governance(app)).toEqual({ client: null, server: null, widget: null });

  const done = await press(maintainer, page, "confirm");
  expect(done.path).toBe("/orgs/acme");
  expect(done.html).toContain("/agreements/acme/~group-2-cafe-tools/admin");
  expect(await governance(app)).toEqual({
    client: "2 Café tools",
    server: "2 Café tools",
    widget: null,
  });
  const fields = await app.services.db
    .selectFrom("agreementFields")
    .select(["kind", "label", "required"])
    .orderBy("position")
    .execute();
  expect(fields).toMatchObject([
    { kind: "individual", label: "Full name", required: true },
    { kind: "individual", label: "E-mail address" },
  ]);
  expect((await press(maintainer, page, "confirm")).text).toContain("now has an agreement");

  page = await press(maintainer, await maintainer.open(ONBOARD), "next");
  page = await press(maintainer, page, "next", { template: "own", text: "# Ours\r\n\r\nAgreed." });
  await press(maintainer, page, "confirm");
  expect((await governance(app)).widget).toBe("acme");
  const texts = await app.services.db.selectFrom("agreementVersions").select("text").execute();
  expect(texts).toContainEqual({ text: "# Ours\n\nAgreed." });
});

test("removal offers the export, lists what is left on GitHub, and releases the checks", async () => {
  const app = await startProject();
  const { maintainer } = app;
  await app.github.requireCheck(REPO);
  const pull = await app.openPull(await app.signIn("contributor"));
  let page = await maintainer.open(`${REMOVE}?agreement=${app.agreement.id}`);
  page = await press(maintainer, page, "next");
  const download = await maintainer.fetch(/href="([^"]*export\.csv)"/.exec(page.html)[1]);
  expect(download.headers.get("content-type")).toContain("text/csv");
  await download.text();

  page = await press(maintainer, page, "next");
  expect(page.text).toMatch(/No longer checked 1 repository .*1 blocked/);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");

  page = await press(maintainer, page, "confirm");
  expect(page.text).toMatch(/Removed 1 agreement.*Take CLA off the required checks.*uninstall/);
  expect(page.html).toContain(`${app.sandbox.url}/acme/widget/settings/rules`);
  expect(await governance(app)).toEqual({ widget: null });
  expect((await app.checkOf(pull)).conclusion).not.toBe("failure");
});

test("a repository that falls to a wider agreement keeps its rule; members change nothing", async () => {
  const app = await startProject();
  await app.publish({ repo: "~all" });
  const answers = { chosen: app.agreement.id, step: 1, go: "next" };
  const { text } = await app.maintainer.submit(REMOVE, answers);
  expect(text).toContain("Will use the group's or the account's agreement 1 repository");
  expect(text).not.toMatch(/off the required checks|uninstall/);

  const member = await join(app, "reader", "member");
  for (const path of [REMOVE, ONBOARD]) {
    expect((await member.submit(path, { ...answers, step: 2, go: "confirm" })).status).toBe(403);
  }
  expect((await member.submit("/orgs/acme/repair", { intent: "confirm" })).status).toBe(403);
  expect((await governance(app)).widget).toBe("acme/widget");
});
