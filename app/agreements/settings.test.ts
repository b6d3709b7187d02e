import { expect, test } from "vitest";
import { deleteAgreement, purgeAgreement, restoreAgreement } from "~/lifecycle/delete.server";
import { REPO, startProject } from "../../test/project";
import { listFields } from "./fields/store.server";
import { updateSettings } from "./settings.server";
import { holdAgreement } from "./versions.server";

const signatures = ({ services }) => services.db.selectFrom("signatures").selectAll().execute();
const events = ({ services }, action) =>
  services.db
    .selectFrom("auditEvents")
    .selectAll()
    .where("action", "=", action)
    .orderBy("id")
    .execute();

test("no setting and no change to a field touches a signature", async () => {
  const app = await startProject({ agreement: { fields: [{ label: "Employer" }] } });
  await app.sign(await app.signIn("signer"), { fields: { employer: "Globex" } });
  const before = await signatures(app);
  const update = (change) => updateSettings(app.maintainer.context, app.address, change);

  await app.maintainer.submit(`${app.path}/admin/settings`, { intent: "general", name: "Widget" });
  const flags = {
    exemptBots: false,
    allowAiAuthors: true,
    employeesSignIndividually: true,
    employeesAcknowledge: true,
    companiesNeedApproval: true,
  };
  expect(
    await update({ ...flags, aiToolEmails: ["AI@tool.example", "ai@tool.example"] }),
  ).toMatchObject({
    ...flags,
    title: "Widget",
    commentsEnabled: false,
    aiToolEmails: ["ai@tool.example"],
  });
  await update(flags);
  await expect(update({ aiToolEmails: Array(101).fill("a@b.example") })).rejects.toThrow(
    "at most 100",
  );
  expect(await events(app, "agreement.updated")).toMatchObject([
    {
      before: { name: null, commentsEnabled: true },
      after: { name: "Widget", commentsEnabled: false },
    },
    { after: flags },
  ]);

  const fields = () => listFields(app.services, app.agreement.id, "individual");
  const send = (values) => app.maintainer.submit(`${app.path}/admin/fields`, values);
  const choice = {
    intent: "add",
    kind: "individual",
    label: "Role",
    type: "choice",
    required: true,
  };
  expect((await send({ ...choice, options: "Only" })).text).toContain(
    "at least two different options",
  );
  await send({ ...choice, options: "Staff\r\n\r\n Volunteer " });
  const [employer, role] = await fields();
  await send({
    intent: "update",
    field: employer.id,
    label: "Company",
    type: "paragraph",
    description: "If any",
  });
  await send({ intent: "move", field: role.id, direction: "up" });
  await send({ intent: "switch", field: role.id });
  expect(await fields()).toMatchObject([
    { key: "role", options: ["Staff", "Volunteer"], required: true, enabled: false },
    { key: "employer", label: "Company", type: "paragraph", description: "If any" },
  ]);
  await send({ intent: "remove", field: employer.id });
  expect(await fields()).toHaveLength(1);

  expect(before[0].answers).toEqual([{ key: "employer", label: "Employer", value: "Globex" }]);
  expect(await signatures(app)).toEqual(before);
});

test("switching comments on comments on the pull requests that are blocked", async () => {
  const app = await startProject();
  const save = (commentsEnabled) =>
    app.maintainer.submit(`${app.path}/admin/settings`, { intent: "general", commentsEnabled });
  await save(false);
  const pull = await app.openPull(await app.signIn("contributor"));
  expect(await app.github.comments(REPO, pull.number)).toEqual([]);
  await save(true);
  await app.drain();
  expect(await app.github.comments(REPO, pull.number)).toHaveLength(1);
});

test("only an agreement's managers reach its admin pages, or its fields", async () => {
  const app = await startProject({ agreement: { fields: [{ label: "Employer" }] } });
  const [{ id }] = await listFields(app.services, app.agreement.id, "individual");
  const stranger = await app.signIn("stranger");
  for (const page of ["", "/text", "/fields", "/settings"]) {
    expect([403, 404]).toContain((await stranger.open(`${app.path}/admin${page}`)).status);
  }
  await expect(deleteAgreement(stranger.context, app.address)).rejects.toMatchObject({
    code: "forbidden",
  });
  await expect(updateSettings(stranger.context, app.address, {})).rejects.toMatchObject({
    code: "forbidden",
  });

  await app.publish({ repo: "~all" });
  const astray = await app.maintainer.submit("/agreements/acme/~all/admin/fields", {
    intent: "remove",
    field: id,
  });
  expect(astray.status).toBe(404);
  expect(await listFields(app.services, app.agreement.id, "individual")).toHaveLength(1);
});

test("deleting releases open checks, restoring brings them back, and only the instance's admin purges", async () => {
  const app = await startProject();
  const [signer, stranger] = [await app.signIn("signer"), await app.signIn("stranger")];
  await app.sign(signer);
  const pull = await app.openPull(stranger);
  const byId = { owner: "acme", repo: `~${app.agreement.id}` };

  const deleted = await app.maintainer.submit(`${app.path}/admin/settings`, { intent: "delete" });
  expect(deleted.text).toMatch(/Remove the required check.*Require status checks to pass/);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  await expect(app.sign(stranger)).rejects.toThrow("deleted");
  await expect(holdAgreement(app.services, app.agreement.id, "shared")).rejects.toThrow("deleted");
  expect((await app.maintainer.open(`/agreements/acme/${byId.repo}/history`)).status).toBe(200);
  expect((await stranger.open(`${app.path}/history`)).status).toBe(404);

  await app.publish();
  expect(
    (
      await app.maintainer.submit("/agreements?index", {
        _form: "button:1",
        intent: "restore",
        ...byId,
      })
    ).text,
  ).toContain("already has an agreement");
  await deleteAgreement(app.maintainer.context, app.address);
  const restored = await app.maintainer.submit("/agreements?index", { intent: "restore", ...byId });
  expect(restored.path).toBe(`${app.path}/admin`);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect(await signatures(app)).toHaveLength(1);

  const operator = await app.signIn("operator");
  await app.services.db
    .updateTable("users")
    .set((row) => ({ isInstanceAdmin: row("id", "=", operator.context.actor.userId) }))
    .execute();
  await expect(purgeAgreement(await operator.loadContext(), byId)).rejects.toThrow(
    "Delete it first",
  );
  await deleteAgreement(app.maintainer.context, app.address);
  expect(
    (await app.maintainer.submit("/agreements?index", { intent: "purge", ...byId })).status,
  ).toBe(403);
  expect((await operator.open("/agreements")).text).toMatch(
    /Deleted on this instance.*acme\/widget/,
  );
  await operator.submit("/agreements?index", { intent: "purge", ...byId });
  await app.drain();
  expect(await signatures(app)).toEqual([]);
  expect(await events(app, "signature.created")).toEqual([]);
  expect(await events(app, "agreement.purged")).toMatchObject([{ before: { signatures: 1 } }]);
});

test("a restored group leaves out a repository that joined another", async () => {
  const app = await startProject({ agreement: { repo: "~old", repositories: ["widget"] } });
  const deleted = await deleteAgreement(app.maintainer.context, app.address);
  await app.publish({ repo: "~new", repositories: ["widget"] });

  expect(await restoreAgreement(app.maintainer.context, deleted)).toMatchObject({
    repo: "~old",
    lost: 1,
  });
  expect((await app.maintainer.open("/agreements/acme/widget/admin")).path).toBe(
    "/agreements/acme/~new/admin",
  );
});
