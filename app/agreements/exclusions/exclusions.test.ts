import { expect, test } from "vitest";
import { startProject } from "../../../test/project";

test("team and member exclusions cover private members and child teams, and follow changes", async () => {
  const app = await startProject({ org: { members: ["nested", "plain"], teams: { core: [] } } });
  const { github, maintainer } = app;
  const page = `${app.path}/admin/exclusions`;
  await github.setTeam("acme", "inner", { parent: "core", members: ["nested"] });
  const pulls = [
    await app.openPull(await github.user("nested")),
    await app.openPull(await github.user("plain")),
  ];
  const verdicts = async () => [
    (await app.checkOf(pulls[0])).conclusion,
    (await app.checkOf(pulls[1])).conclusion,
  ];

  const added = await maintainer.submit(page, { intent: "add", type: "team", value: "@acme/Core" });
  expect(added.text).toContain("Team of 1 member");
  expect(await verdicts()).toEqual(["success", "failure"]);
  expect((await app.checkOf(pulls[0])).summary).not.toContain("core");

  await github.setTeam("acme", "core", { slug: "renamed" });
  await github.addTeamMember("acme", "inner", "plain");
  await github.removeTeamMember("acme", "inner", "nested");
  expect(await verdicts()).toEqual(["failure", "success"]);

  const members = await maintainer.submit(page, { intent: "add", type: "members" });
  expect(members.text).toContain("Excluded every member of acme.");
  expect(await verdicts()).toEqual(["success", "success"]);

  await github.setFaults({ dropWebhooks: true });
  await github.removeMember("acme", "nested");
  await app.sweep();
  expect(await verdicts()).toEqual(["failure", "success"]);

  for (const { id } of await app.services.db.selectFrom("exclusions").select("id").execute()) {
    await maintainer.submit(page, { intent: "remove", id });
  }
  expect(await verdicts()).toEqual(["failure", "failure"]);
});

test("a pattern is anchored, bad input is named, and a stranger changes nothing", async () => {
  const app = await startProject();
  const page = `${app.path}/admin/exclusions`;
  const add = (type, value, visitor = app.maintainer) =>
    visitor.submit(page, { intent: "add", type, value });

  await add("pattern", "CI-*-bot");
  await add("pattern", "ci-*-bot");
  for (const [login, conclusion] of [
    ["ci-linux-bot", "success"],
    ["my-ci-linux-bot", "failure"],
    ["ci-linux-bots", "failure"],
  ]) {
    const pull = await app.openPull(await app.github.createUser({ login }));
    expect((await app.checkOf(pull)).conclusion, login).toBe(conclusion);
  }

  for (const [type, value, message] of [
    ["pattern", "*", "would exempt almost anyone"],
    ["pattern", "(a+)+$", "Write a login with *"],
    ["user", "nobody-has-this", "GitHub has no account called nobody-has-this"],
    ["user", "acme", "is an organisation"],
    ["team", "absent", "acme has no team called absent"],
    ["members", "elsewhere", "Only the members of acme"],
  ]) {
    expect(await add(type, value)).toMatchObject({
      status: 422,
      text: expect.stringContaining(message),
    });
  }
  const tools = await app.maintainer.submit(page, {
    intent: "automatic",
    aiToolEmails: "a@b.example\nnonsense",
  });
  expect(tools.text).toContain("“nonsense” is not an e-mail address");
  expect((await add("user", "stranger", await app.signIn("stranger"))).status).toBe(403);
  expect(await app.services.db.selectFrom("exclusions").select("value").execute()).toEqual([
    { value: "CI-*-bot" },
  ]);
});

test("a team's member is covered for a caller without a key, before ever contributing", async () => {
  const app = await startProject({ org: { members: ["quiet"], teams: { core: ["quiet"] } } });
  const visitor = await app.anonymous();
  const check = async () =>
    (await visitor.api("GET", "/api/agreements/acme/widget/check/quiet")).data;
  expect(await check()).toMatchObject({ covered: false });
  await app.maintainer.api("POST", "/api/agreements/acme/widget/exclusions", {
    type: "team",
    value: "core",
  });
  expect(await check()).toEqual({ covered: true, reason: "covered" });
});
