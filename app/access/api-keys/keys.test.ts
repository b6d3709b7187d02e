import { expect, test } from "vitest";
import { endpoints } from "~/api/endpoints.server";
import { A, connectApi, ok } from "~/api/testing/client";
import { startProject, TEXT } from "../../../test/project";

test("a key is shown once, stored hashed, noted when used, and ends by revocation or expiry", async () => {
  const project = await startProject();
  const { maintainer, services } = project;
  const api = await connectApi(project);
  const form = {
    intent: "create",
    name: "Release <b>script</b>",
    access: "read",
    expiresInDays: "7",
    organization: "",
  };
  const made = await maintainer.submit("/account/keys", form);
  const [token] = /csk_[0-9a-f]{64}/.exec(made.html);
  expect(made.headers.get("cache-control")).toContain("no-store");
  const listed = await maintainer.open("/account/keys");
  expect(listed.text).toContain(form.name);
  expect(listed.html).not.toContain(token);
  const stored = () => services.db.selectFrom("apiKeys").selectAll().executeTakeFirstOrThrow();
  const events = await services.db.selectFrom("auditEvents").selectAll().execute();
  expect(JSON.stringify([await stored(), events])).not.toContain(token);

  const script = api.as(token);
  const age = (values) => services.db.updateTable("apiKeys").set(values).execute();
  ok(await script.get(A));
  const { id, lastUsedAt } = await stored();
  ok(await script.get(A));
  expect((await stored()).lastUsedAt).toEqual(lastUsedAt);
  await age({ lastUsedAt: new Date(Date.now() - 61_000) });
  ok(await script.get(A));
  expect((await stored()).lastUsedAt > lastUsedAt).toBe(true);

  await age({ expiresAt: new Date(Date.now() - 1) });
  expect(await script.get(A)).toMatchObject({
    status: 401,
    error: { message: expect.stringContaining("expired") },
  });
  await age({ expiresAt: null });
  const stranger = await project.signIn("stranger");
  expect((await stranger.submit("/account/keys", { intent: "revoke", id })).status).toBe(404);
  ok(await script.get(A));
  expect((await maintainer.submit("/account/keys", { intent: "revoke", id })).text).toContain(
    "Revoked",
  );
  for (const path of [A, `${A}/check/maintainer`, "/api/badge/acme/widget"]) {
    expect((await script.get(path)).status).toBe(401);
  }
  const elsewhere = await api
    .as(stranger)
    .post("/api/account/keys", { name: "x", access: "read", organization: "acme" });
  expect(elsewhere.error.fields).toHaveProperty("organization");
});

test("a read-only key changes nothing, and a limited key reaches nothing else", async () => {
  const project = await startProject();
  const { maintainer, github, services } = project;
  await github.createOrg({ login: "globex", owners: ["maintainer"] });
  await github.createRepo({ owner: "globex", name: "tool" });
  await project.drain();
  await services.db.updateTable("users").set({ isInstanceAdmin: true }).execute();
  const api = await connectApi(project);
  const whole = api.as(await api.keyOf(maintainer));
  const reader = api.as(await api.keyOf(maintainer, { access: "read" }));
  const limited = api.as(await api.keyOf(maintainer, { organization: "globex" }));
  const fill = (path) =>
    path.replace(
      /:(\w+)/g,
      (_, name) => ({ owner: "acme", repo: "widget", version: "1.0" })[name] ?? 1,
    );

  ok(await reader.get(`${A}/signatures`));
  for (const { method, path, access } of endpoints) {
    const status = async (who) => `${path} ${(await who[method.toLowerCase()](fill(path))).status}`;
    if (method !== "GET") expect(await status(reader)).toBe(`${path} 403`);
    if (access === "session") expect(await status(whole)).toBe(`${path} 403`);
    if (["session", "account"].includes(access)) expect(await status(limited)).toBe(`${path} 403`);
    else if (path.includes(":owner")) expect(await status(limited)).toBe(`${path} 404`);
  }

  await github.createRepo({ owner: "acme", name: "gadget" });
  await project.drain();
  const create = (owner, repo) => limited.post("/api/agreements", { owner, repo, text: TEXT });
  expect([403, 404]).toContain((await create("acme", "gadget")).status);
  ok(await create("globex", "tool"));
  expect(ok(await limited.get("/api/agreements"))).toMatchObject([{ owner: "globex" }]);
  expect(ok(await limited.get("/api/orgs"))).toMatchObject([{ login: "globex" }]);
}, 120_000);
