import { expect, test } from "vitest";
import { startProject, TEXT } from "../../test/project";
import { requireRecords } from "./access.server";

const addRepos = async (app, ...names) => {
  for (const name of names) await app.github.createRepo({ owner: "acme", name });
  await app.drain();
};

const conclusions = async (app, pulls) => {
  const found = [];
  for (const pull of pulls) found.push((await app.checkOf(pull))?.conclusion);
  return found;
};

test.each([
  [
    "group",
    { name: "The SDKs", repositories: ["a", "b"], moreRepositories: "acme/C\r\n" },
    "~the-sdks",
  ],
  ["account", { repo: "~all", repositories: ["widget"] }, "~all"],
])(
  "%s: one signature turns a person's pull requests green, and touches no other",
  async (_, form, repo) => {
    const app = await startProject({ agreement: null });
    await addRepos(app, "a", "b", "c");
    const created = await app.maintainer.submit("/agreements/new", {
      owner: "acme",
      text: TEXT,
      ...form,
    });
    expect(created.path).toBe(`/agreements/acme/${repo}/admin`);
    expect(created.text).toContain("Applies to 3 repositories");

    const [signer, other] = [await app.signIn("signer"), await app.signIn("other")];
    const pulls = [];
    for (const name of ["a", "b", "c", "widget"])
      pulls.push(await app.openPull(signer, { repo: `acme/${name}` }));
    pulls.push(await app.openPull(other, { repo: "acme/a" }));
    expect(await conclusions(app, pulls)).toEqual([
      "failure",
      "failure",
      "failure",
      undefined,
      "failure",
    ]);

    await app.github.clearCalls();
    await app.sign(signer, { fields: { fullName: "Sample Signer" } }, { owner: "acme", repo: "b" });

    expect(await conclusions(app, pulls)).toEqual([
      "success",
      "success",
      "success",
      undefined,
      "failure",
    ]);
    expect(
      (await app.github.calls()).filter(({ path }) => path.includes("check-runs")),
    ).toHaveLength(3);
  },
);

test("lists can be changed, and a repository is in one group only", async () => {
  const app = await startProject({
    agreement: { repo: "~core", name: "Core", repositories: ["widget"] },
  });
  await addRepos(app, "gadget");
  await app.publish({ repo: "~extras", name: "Extras", repositories: ["gadget"] });
  const contributor = await app.signIn("contributor");
  await app.sign(contributor);
  const pull = await app.openPull(contributor, { repo: "acme/gadget" });
  const list = (repo, repositories) =>
    app.maintainer.submit(`/agreements/acme/${repo}/admin/settings`, {
      intent: "repositories",
      repositories,
    });

  expect((await list("~core", ["widget", "gadget"])).text).toContain(
    "gadget is already in the group “Extras”",
  );
  expect((await list("~core", ["nothing"])).text).toContain("not installed on acme/nothing");
  await expect(app.publish({ repo: "~third", repositories: ["widget"] })).rejects.toThrow(
    "one group only",
  );
  expect((await app.checkOf(pull)).conclusion).toBe("failure");

  await list("~extras", []);
  expect((await app.checkOf(pull)).title).toBe("No agreement is required");
  await list("~core", ["widget", "gadget"]);
  expect((await app.checkOf(pull)).title).toBe("Everyone is covered");

  await app.publish({ repo: "~all" });
  await addRepos(app, "newest");
  const later = await app.openPull(contributor, { repo: "acme/newest" });
  expect((await app.checkOf(later)).conclusion).toBe("failure");
  await list("~all", ["newest"]);
  expect((await app.checkOf(later)).conclusion).toBe("success");
});

test("a renamed or transferred repository keeps its old links, and a change of agreement is shown", async () => {
  const app = await startProject();
  const contributor = await app.signIn("contributor");
  await app.sign(contributor);
  await app.github.createOrg({ login: "globex", owners: ["receiver"] });
  await addRepos(app, "gadget");
  await app.publish({ repo: "~all" });

  await app.github.updateRepo("acme/widget", { name: "sprocket" });
  await app.drain();
  const renamed = await app.maintainer.open(`${app.path}/admin`);
  expect(renamed.path).toBe("/agreements/acme/sprocket/admin");
  expect(renamed.text).toContain("acme/widget was renamed to acme/sprocket");

  await app.maintainer.submit(`${renamed.path}/settings`, {
    intent: "offer-transfer",
    to: "globex",
  });
  await app.github.updateRepo("acme/sprocket", { owner: "globex" });
  await app.github.updateRepo("acme/gadget", { owner: "globex" });
  await app.drain();
  const receiver = await app.signIn("receiver");
  expect((await contributor.open(`${app.path}/history`)).path).toBe(
    "/agreements/globex/sprocket/history",
  );
  expect((await receiver.open("/agreements/globex/sprocket/admin/export.csv")).html).toContain(
    "contributor",
  );
  expect((await receiver.open("/agreements")).text).not.toContain("Review the offer");
  expect((await app.maintainer.open(`${app.path}/admin`)).status).toBe(404);
  expect((await app.maintainer.open("/agreements/acme/~all/admin")).text).toMatch(
    /acme\/gadget was transferred to globex\/gadget.*under the agreement for acme, and is now under no agreement/,
  );
});

test("when the creator leaves, checks go on and a new owner takes over", async () => {
  const app = await startProject();
  const contributor = await app.signIn("contributor");
  const successor = await app.signIn("successor");
  await app.github.setMember("acme", "successor", { role: "owner" });
  await app.github.removeMember("acme", "maintainer");
  const pull = await app.openPull(contributor);
  await app.sign(contributor);

  expect((await app.checkOf(pull)).conclusion).toBe("success");
  await expect(requireRecords(app.maintainer.context, app.address)).rejects.toThrow("maintainers");
  expect((await app.maintainer.open("/agreements")).text).not.toContain("acme/widget");
  expect((await successor.open("/agreements")).text).toContain("acme/widget");
  const saved = await successor.submit(`${app.path}/admin/settings`, {
    intent: "general",
    name: "Widget",
  });
  expect(saved.text).toContain("Saved the settings.");
  expect((await successor.open(`${app.path}/admin/export.csv`)).html).toContain("contributor");
});
