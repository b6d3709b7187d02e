import { expect, test } from "vitest";
import { startProject } from "../../../test/project";
import { roleIn } from "../organizations.server";
import { inviteLink, join, MEMBERS } from "../testing/people";
import { acceptInvitation } from "./accept.server";
import { invite, listInvitations } from "./invite.server";

test("a mailed link signs in someone without GitHub, once, and only by its button", async () => {
  const app = await startProject();
  const link = await inviteLink(app, app.maintainer, "counsel@acme.example", "member");
  const token = link.split("/")[2];
  const stored = await app.services.db.selectFrom("invitations").selectAll().execute();
  expect(JSON.stringify(stored)).not.toContain(token);
  expect((await app.maintainer.open(MEMBERS)).html).not.toContain(token);

  const counsel = await app.anonymous();
  expect((await counsel.open(link)).text).toContain("Join acme");
  expect((await counsel.loadContext()).actor).toBeNull();
  expect(await listInvitations(app.maintainer.context, "acme")).toHaveLength(1);

  const home = await counsel.submit(link);
  expect(home).toMatchObject({ status: 200, path: "/orgs/acme" });
  expect(home.text).toContain("Your role: member");
  expect((await counsel.loadContext()).actor).toMatchObject({
    email: "counsel@acme.example",
    accountId: null,
  });
  const invitation = { intent: "invite", email: "friend@acme.example", role: "member" };
  expect((await counsel.submit(MEMBERS, invitation)).status).toBe(403);

  const late = await app.anonymous();
  expect(await late.open(link)).toMatchObject({
    status: 410,
    text: expect.stringContaining("already used"),
  });
  await late.submit(link);
  expect((await late.loadContext()).actor).toBeNull();
});

test("expired, revoked, replaced and unknown links explain themselves", async () => {
  const app = await startProject();
  const visitor = await app.anonymous();
  const replaced = await inviteLink(app, app.maintainer, "a@acme.example", "member");
  const revoked = await inviteLink(app, app.maintainer, "a@acme.example", "admin");
  expect((await visitor.open(replaced)).text).toContain("replaced by a newer one");
  const [{ id, expiresAt }] = await listInvitations(app.maintainer.context, "acme");
  expect((expiresAt.getTime() - Date.now()) / 86_400_000).toBeCloseTo(7, 2);

  await app.maintainer.submit(MEMBERS, { intent: "revoke", id });
  expect((await visitor.open(revoked)).text).toContain("was revoked");

  const expired = await inviteLink(app, app.maintainer, "b@acme.example", "member");
  await app.services.db.updateTable("invitations").set({ expiresAt: new Date() }).execute();
  expect((await visitor.submit(expired)).text).toContain("expired after 7 days");
  expect((await visitor.open("/invitations/nonsense")).status).toBe(404);
  expect((await visitor.loadContext()).actor).toBeNull();
});

test("a copied link makes a fresh user, never the holder of the address", async () => {
  const app = await startProject({ settings: { SMTP_URL: undefined } });
  const email = "counsel@acme.example";
  const { db } = app.services;
  const existing = await db.insertInto("users").values({ email }).returning("id").execute();
  const link = await inviteLink(app, app.maintainer, email, "admin");

  const taker = await app.anonymous();
  expect((await taker.submit(link)).text).toContain("Enter your name.");
  await taker.submit(link, { name: "Sample Counsel" });

  const { actor } = await taker.loadContext();
  expect(actor).toMatchObject({ name: "Sample Counsel", email: null, accountId: null });
  expect(actor.userId).not.toBe(existing[0].id);
  expect((await taker.open(MEMBERS)).text).toContain(`Used the invitation link for ${email}`);
});

test("of two who take one link at once, one gets the role", async () => {
  const app = await startProject();
  const token = (await inviteLink(app, app.maintainer, "a@acme.example", "admin")).split("/")[2];
  const takers = [await app.signIn("first"), await app.signIn("second")];
  await Promise.allSettled(takers.map(({ context }) => acceptInvitation(context, token, {})));
  const roles = await Promise.all(
    takers.map(({ context }) => roleIn(context, app.agreement.accountId)),
  );
  expect(roles.filter(Boolean)).toEqual(["admin"]);
});

test("an owner who leaves keeps nothing through invitations", async () => {
  const app = await startProject({ org: { owners: ["maintainer", "successor"] } });
  const { maintainer } = app;
  const own = await maintainer.submit(MEMBERS, {
    intent: "invite",
    email: maintainer.email,
    role: "owner",
  });
  expect(own.text).toContain("That is your own address.");
  const pending = await inviteLink(app, maintainer, "later@elsewhere.example", "owner");
  expect((await maintainer.submit(pending)).text).toContain("You sent this invitation");
  const alias = await join(app, "alias@elsewhere.example", "owner");
  const aliasOfAlias = await join(app, "second-alias@elsewhere.example", "admin", alias);
  const counsel = await join(app, "counsel@acme.example", "member");

  await app.github.removeMember("acme", "maintainer");
  await app.drain();

  for (const visitor of [maintainer, alias, aliasOfAlias, counsel]) {
    expect((await visitor.open("/orgs/acme")).status).toBe(404);
  }
  expect((await (await app.anonymous()).submit(pending)).text).toContain("can no longer give");
  expect((await counsel.open("/orgs")).text).toContain("Your role is paused");

  const successor = await app.signIn("successor");
  expect((await successor.open(MEMBERS)).text.match(/Paused/g)).toHaveLength(3);
  await successor.submit(`${MEMBERS}/${counsel.memberId}`, { role: "member" });
  expect((await counsel.open("/orgs/acme")).status).toBe(200);
  expect((await alias.open("/orgs/acme")).status).toBe(404);
});

test("one address cannot be flooded", async () => {
  const app = await startProject();
  const send = () =>
    invite(app.maintainer.context, "acme", { email: "a@b.example", role: "member" });
  for (let count = 0; count < 5; count++) await send();
  await expect(send()).rejects.toMatchObject({ code: "rate_limited" });
  expect(await listInvitations(app.maintainer.context, "acme")).toHaveLength(1);
});

test("only owners and admins learn who is invited", async () => {
  const app = await startProject();
  const [admin, member] = [await join(app, "deputy", "admin"), await join(app, "reader", "member")];
  await inviteLink(app, app.maintainer, "unannounced@acme.example", "member");
  // Inviting again revokes the first link, which the log records too.
  await inviteLink(app, app.maintainer, "unannounced@acme.example", "admin");

  for (const path of [
    MEMBERS,
    "/api/orgs/acme/invitations",
    ...["/orgs/acme", "/api/orgs/acme"].flatMap((base) => [
      `${base}/audit`,
      `${base}/audit?action=invitation.revoked`,
      `${base}/audit.csv`,
    ]),
  ]) {
    expect((await admin.open(path)).html, path).toContain("unannounced@");
    expect((await member.open(path)).html, path).not.toContain("unannounced@");
  }
  expect((await member.api("GET", "/api/orgs/acme/invitations")).status).toBe(403);
  const { text } = await member.open("/orgs/acme/audit");
  expect(text).toContain("Invitation accepted");
  expect(text).not.toMatch(/Invitation (created|revoked)/);
});
