import { expect, test } from "vitest";
import { buildManifest } from "~/github/manifest";
import { enqueue } from "~/platform/jobs.server";
import { startInstance } from "../../test/instance";

test("the owners of the organisation that owns the App are admins for as long as they are owners", async () => {
  const app = await startInstance({ withApp: false });
  const { config } = app.services;
  await app.github.createOrg({ login: "acme", owners: ["first", "second"], members: ["member"] });
  await fetch(`${app.sandbox.url}/organizations/acme/settings/apps/new`, {
    method: "POST",
    redirect: "manual",
    body: new URLSearchParams({
      manifest: buildManifest(config, { name: "Acme CLA", webhooks: true }),
      confirmed: "yes",
    }),
  });
  // The App did not exist when the settings were read.
  config.github.credentials = { ...app.sandbox.app, appId: app.sandbox.app.id };
  const isAdmin = async (visitor) => (await visitor.loadContext()).actor.isInstanceAdmin;

  expect(await isAdmin(await app.signIn("first"))).toBe(false);
  await app.github.install("acme");
  const [first, second] = [await app.signIn("first"), await app.signIn("second")];
  expect([await isAdmin(first), await isAdmin(second)]).toEqual([true, true]);
  expect(await isAdmin(await app.signIn("member"))).toBe(false);

  await app.github.updateUser("first", { login: "renamed" });
  await app.github.setMember("acme", "second", { role: "member" });
  await enqueue(app.services, "review-app-owners", {});
  await app.drain();
  expect([await isAdmin(first), await isAdmin(second)]).toEqual([true, false]);
});
