import { sql } from "kysely";
import { expect, test } from "vitest";
import { safeReturnTo } from "~/access/return-to";
import { startInstance } from "../../test/instance";

const DAY = 24 * 60 * 60 * 1000;

async function callbackFor(visitor, query) {
  const started = await visitor.fetch(`/auth/github?${query}`);
  const authorize = new URL(started.headers.get("location"));
  const callback = (await visitor.fetch(authorize)).headers.get("location");
  return { authorize, callback };
}

test("sign-in asks for no scope, records verified addresses only, and stores no token", async () => {
  const app = await startInstance();
  const emails = [
    { email: "Real@Work.example" },
    { email: "claimed@other.example", verified: false },
  ];
  await app.github.createUser({ login: "person", emails });
  const visitor = await app.anonymous();

  const { authorize, callback } = await callbackFor(visitor, "login=person&returnTo=/why-cla");
  expect(authorize.searchParams.has("scope")).toBe(false);
  expect(authorize.searchParams.get("code_challenge_method")).toBe("S256");
  expect((await visitor.open(callback)).path).toBe("/why-cla");

  const { db } = app.services;
  const recorded = (await db.selectFrom("verifiedEmails").select("email").execute()).map(
    ({ email }) => email,
  );
  expect(recorded).toContain("real@work.example");
  expect(recorded).not.toContain("claimed@other.example");
  const { rows } = await sql`select schema_to_xml('public', true, false, '')::text as dump`.execute(
    db,
  );
  expect(rows[0].dump).toContain("real@work.example");
  expect(rows[0].dump).not.toMatch(/gh[ur]_/);
  const token = JSON.parse(atob(decodeURIComponent(visitor.cookies.get("countersign_session"))));
  expect(rows[0].dump).not.toContain(token);
});

test("someone whose primary address is unverified is sent to verify it, and can then sign in", async () => {
  const app = await startInstance();
  const email = "new@work.example";
  await app.github.createUser({ login: "person", emails: [{ email, verified: false }] });
  const visitor = await app.anonymous();
  const attempt = () => visitor.open("/auth/github?login=person&returnTo=/why-cla");

  const refused = await attempt();
  expect(refused.text).toContain("verify your primary e-mail address");
  expect(refused.text).not.toContain("operator");
  expect(refused.html).toContain(`href="${app.sandbox.url}/settings/emails"`);
  expect(refused.html).toContain("returnTo=%2Fwhy-cla");

  await app.github.updateUser("person", { emails: [{ email }] });
  expect((await attempt()).path).toBe("/why-cla");
});

test("a session slides, ends after seven idle days, and ends for good at sign-out", async () => {
  const app = await startInstance();
  const { db } = app.services;
  const expireIn = (ms) =>
    db
      .updateTable("sessions")
      .set({ expiresAt: new Date(Date.now() + ms) })
      .execute();
  const person = await app.signIn("person");

  await expireIn(DAY);
  expect((await person.fetch("/why-cla")).headers.get("set-cookie")).toMatch(
    /Max-Age=604800.*HttpOnly/,
  );
  const { expiresAt } = await db.selectFrom("sessions").select("expiresAt").executeTakeFirst();
  expect(expiresAt - Date.now()).toBeGreaterThan(6.9 * DAY);
  await expireIn(-1);
  expect((await person.loadContext()).actor).toBeNull();

  const again = await app.signIn("person");
  const kept = new Map(again.cookies);
  await again.submit("/auth/sign-out");
  again.cookies = kept;
  expect((await again.loadContext()).actor).toBeNull();
});

test("a refused, foreign or reused sign-in explains itself and offers another try", async () => {
  const app = await startInstance();
  await app.github.createUser({ login: "person" });
  const visitor = await app.anonymous();
  const { callback } = await callbackFor(visitor, "login=person&returnTo=/terms");

  const refused = await visitor.open("/auth/github/callback?error=access_denied");
  expect(refused.text).toContain("You declined on GitHub");
  expect(refused.html).toContain('href="/auth/github?returnTo=%2Fterms"');

  const otherBrowser = await app.anonymous();
  expect((await otherBrowser.open(callback)).text).toContain("has expired or was already used");
  expect((await otherBrowser.loadContext()).actor).toBeNull();

  const before = new Map(visitor.cookies);
  expect((await visitor.open(callback)).path).toBe("/terms");
  visitor.cookies = before;
  expect((await visitor.open(callback)).text).toContain("has expired or was already used");
  expect((await visitor.open("/auth/github/callback")).text).toContain("Try again with GitHub");
});

test("a return address is on this site or the configured GitHub", () => {
  const config = { appUrl: "https://cla.example", github: { url: "https://github.com" } };
  const kept = ["/agreements/a/b?pull=1", "https://github.com/a/b/pull/1"];
  expect(kept.map((address) => safeReturnTo(config, address))).toEqual(kept);
  for (const address of [
    "//evil.example",
    "/\\evil.example",
    "/.//evil.example",
    "/\t/evil.example",
    "https://github.com.evil.example",
    "https://github.com@evil.example",
    "https://user@github.com",
    "http://github.com/a",
    "javascript:alert(1)",
    "blob:https://cla.example/x",
    `/${"a".repeat(3_000)}`,
  ]) {
    expect(safeReturnTo(config, address), address).toBe("/agreements");
  }
});
