import { expect, test } from "vitest";
import { startProject } from "../../../test/project";
import { roleIn } from "../organizations.server";
import { inviteLink, join, MEMBERS } from "../testing/people";
import { changeRole, removeMember } from "./change.server";
import { listMembers } from "./list.server";

test("only an owner makes or unmakes an owner, and nobody changes their own role", async () => {
  const app = await startProject({ org: { owners: ["maintainer", "absent-owner"] } });
  const owner = await join(app, "co-owner", "owner");
  const admin = await join(app, "helper", "admin");
  const member = await join(app, "reader", "member");
  const change = async (by, whom, role) =>
    (await by.submit(`${MEMBERS}/${whom.memberId}`, { role })).status;
  const remove = async (by, whom) =>
    (await by.submit(MEMBERS, { intent: "remove", id: whom.memberId })).status;

  expect(await change(admin, member, "owner")).toBe(403);
  expect(await change(admin, owner, "member")).toBe(403);
  expect(await change(admin, admin, "member")).toBe(403);
  expect(await change(owner, owner, "admin")).toBe(403);
  expect(await change(member, admin, "member")).toBe(403);
  expect(await remove(admin, owner)).toBe(403);
  expect(await remove(member, admin)).toBe(403);
  const asOwner = { intent: "invite", email: "x@acme.example", role: "owner" };
  expect((await admin.submit(MEMBERS, asOwner)).status).toBe(403);

  const sent = await inviteLink(app, admin, "x@acme.example", "admin");
  expect(await change(admin, member, "admin")).toBe(200);
  expect(await change(owner, admin, "member")).toBe(200);
  expect((await (await app.anonymous()).open(sent)).text).toContain("was revoked");
  expect(await remove(owner, admin)).toBe(200);
  expect((await admin.open(MEMBERS)).status).toBe(404);

  await app.drain();
  const { text } = await member.open(MEMBERS);
  expect(text).toMatch(/absent-owner Owner Managed on GitHub/);
  expect(text).toMatch(/reader \(you\).*Admin/);
  const events = await app.services.db
    .selectFrom("auditEvents")
    .select(["action", "actorLabel", "after"])
    .where("subjectType", "=", "member")
    .orderBy("id")
    .execute();
  expect(events).toMatchObject([
    { action: "member.role-changed", actorLabel: "helper", after: { role: "admin" } },
    { action: "member.role-changed", actorLabel: "co-owner", after: { role: "member" } },
    { action: "member.removed", actorLabel: "co-owner" },
  ]);
});

test("another tenant's owner cannot reach a member by id", async () => {
  const app = await startProject();
  const member = await join(app, "reader", "member");
  await app.github.createOrg({ login: "other", owners: ["rival"] });
  await app.drain();
  const { context } = await app.signIn("rival");
  for (const owner of ["acme", "other"]) {
    const refusal = { code: "not_found" };
    await expect(removeMember(context, owner, member.memberId)).rejects.toMatchObject(refusal);
    await expect(
      changeRole(context, owner, member.memberId, { role: "owner" }),
    ).rejects.toMatchObject(refusal);
  }
});

test("leaving on GitHub pauses an employee's role, and no outsider's", async () => {
  const app = await startProject({ org: { members: ["employee"] } });
  const employee = await join(app, "employee", "admin");
  const outsider = await join(app, "outside-counsel", "member");
  await app.github.removeMember("acme", "employee");
  await app.drain();
  expect(await roleIn(employee.context, app.agreement.accountId)).toBeNull();
  expect(await roleIn(outsider.context, app.agreement.accountId)).toBe("member");

  await app.services.db.deleteFrom("githubRights").execute();
  await app.github.setFaults({ errorRate: 1 });
  expect(await roleIn(employee.context, app.agreement.accountId)).toBeNull();
  expect(await roleIn(outsider.context, app.agreement.accountId)).toBe("member");
});

test.each([
  ["remove each other", (a, b) => removeMember(a.context, "acme", b.memberId)],
  ["demote each other", (a, b) => changeRole(a.context, "acme", b.memberId, { role: "member" })],
  ["both leave", (a) => removeMember(a.context, "acme", a.memberId)],
])("the last owner stays when two %s at once", async (_, act) => {
  const app = await startProject();
  const first = await join(app, "first@acme.example", "owner");
  const second = await join(app, "second@acme.example", "owner");
  await app.github.suspend("acme");
  await app.drain();

  const outcomes = await Promise.allSettled([act(first, second), act(second, first)]);

  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  const { members } = await listMembers(app.maintainer.context, "acme");
  expect(members.filter(({ role }) => role === "owner")).toHaveLength(1);
});
