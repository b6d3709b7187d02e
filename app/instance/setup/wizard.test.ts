import { generateKeyPairSync } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { createServices } from "../../../server/services";
import { startInstance } from "../../../test/instance";
import { issueSetupLink } from "./access.server";

function startEmpty(settings = {}) {
  return startInstance({ withApp: false, settings: { ALLOWED_ACCOUNTS: "", ...settings } });
}

async function openLink(app) {
  const operator = await app.anonymous();
  await operator.open(await issueSetupLink(app.services));
  return operator;
}

function attribute(html, pattern) {
  return pattern
    .exec(html)[1]
    .replaceAll("&quot;", '"')
    .replaceAll("&#x27;", "'")
    .replaceAll("&amp;", "&");
}

function registrationIn({ html }) {
  return {
    action: new URL(attribute(html, /action="(http[^"]*)"/)),
    manifest: attribute(html, /name="manifest" value="([^"]*)"/),
  };
}

/** Confirms the App on GitHub, and gives the address to which GitHub sends the browser back. */
async function confirmOnGitHub(visitor, page) {
  const { action, manifest } = registrationIn(page);
  const state = action.searchParams.get("state");
  const body = new URLSearchParams({ manifest, state, confirmed: "yes", owner: "operator" });
  const response = await visitor.fetch(action, { method: "POST", body });
  return new URL(response.headers.get("location"));
}

function signInFromWizard(visitor, page, login) {
  const address = attribute(page.html, /href="(\/auth\/github\?[^"]*)"/);
  return visitor.open(`${address}&login=${login}`);
}

test("the link leads from an empty database to an admin and an installed App", async () => {
  const app = await startEmpty();
  await app.github.createOrg({ login: "acme", owners: ["operator"], install: false });
  const otherProcess = createServices(app.services.config, app.databaseUrl);
  onTestFinished(() => otherProcess.db.destroy());
  const link = await issueSetupLink(app.services);
  const laterLink = await issueSetupLink(otherProcess);
  expect(await otherProcess.github.credentials()).toBeNull();
  const tokens = await app.services.db.selectFrom("setupTokens").selectAll().execute();
  expect(JSON.stringify(tokens)).not.toContain(link.split("/").at(-1));

  const operator = await app.anonymous();
  expect(await operator.open(link)).toMatchObject({ status: 200, path: "/setup" });
  const unnamed = await operator.submit("/setup?index", { owner: "organization" });
  expect(unnamed).toMatchObject({ status: 422, text: expect.stringContaining("GitHub login") });
  const review = await operator.submit("/setup?index", {
    owner: "organization",
    organization: "acme",
  });
  expect(registrationIn(review).action.pathname).toBe("/organizations/acme/settings/apps/new");
  const callback = await confirmOnGitHub(operator, review);
  const adminStep = await operator.open(callback);
  expect(adminStep.text).toContain("Become the admin");
  expect((await operator.open(callback)).text).toContain("Become the admin");

  const { clientSecret } = app.sandbox.app;
  expect(await otherProcess.github.credentials()).toMatchObject({ clientSecret });
  const stored = await app.services.db.selectFrom("githubApp").selectAll().execute();
  expect(JSON.stringify(stored)).not.toContain(clientSecret);

  const install = await signInFromWizard(operator, adminStep, "operator");
  expect(install.text).toContain("operator is this instance's admin");
  expect(operator.cookies.has("countersign_setup")).toBe(false);
  const { id } = await app.github.install("acme");
  expect((await operator.open(`/setup/installed?installation_id=${id}`)).path).toBe(
    "/agreements/new",
  );

  const latecomer = await app.anonymous();
  for (const dead of [link, laterLink]) expect((await latecomer.open(dead)).status).toBe(404);
  expect(await issueSetupLink(app.services)).toBeNull();
  // The ping that GitHub sent before the secret was known here is nobody's fault.
  expect((await operator.open("/admin")).text).toContain("its webhooks arrive");
});

test("where no App can be public, the wizard finishes with a private one", async () => {
  const app = await startEmpty();
  await app.github.setHosting({ managedUsers: true });
  await app.github.createOrg({ login: "acme", owners: ["operator_acme"], install: false });
  const operator = await openLink(app);
  const choose = (values) =>
    operator.submit("/setup?index", { owner: "organization", organization: "acme", ...values });

  const asPublic = await choose();
  expect(asPublic.text).toContain("If GitHub refuses");
  await expect(confirmOnGitHub(operator, asPublic)).rejects.toThrow();

  const asPrivate = await choose({ private: "on" });
  expect(asPrivate.text).toContain("Only members of acme can sign in");
  const adminStep = await operator.open(await confirmOnGitHub(operator, asPrivate));
  const install = await signInFromWizard(operator, adminStep, "operator_acme");
  expect(install.text).toContain("operator_acme is this instance's admin");
  const { id } = await app.github.install("acme");
  expect((await operator.open(`/setup/installed?installation_id=${id}`)).path).toBe(
    "/agreements/new",
  );
});

test.each([
  ["https://acme.ghe.com", true],
  ["https://github.example", false],
])("on %s, that the wizard proposes a private App is %s", async (GITHUB_URL, isProposed) => {
  // Only the wizard's own pages are opened: nothing is sent to this address.
  const { html } = await (await openLink(await startEmpty({ GITHUB_URL }))).open("/setup");
  expect(/<input[^>]*name="private"[^>]*>/.exec(html)[0].includes("checked")).toBe(isProposed);
});

test("nobody without the link or its state can claim the instance, and a fresh link resumes", async () => {
  const app = await startEmpty();
  const stranger = await app.anonymous();
  const operator = await openLink(app);
  expect(await stranger.open("/auth/github")).toMatchObject({
    path: "/setup",
    text: expect.stringContaining("open the set-up link in the server's log"),
  });
  for (const path of ["/setup", "/setup/guess", "/setup/register", "/setup/existing"]) {
    expect((await stranger.open(path)).status, path).toBe(403);
  }

  const callback = await confirmOnGitHub(operator, await operator.open("/setup/register"));
  const state = callback.searchParams.get("state");
  const code = callback.searchParams.get("code");
  expect((await stranger.open(callback)).status).toBe(403);
  expect((await operator.open(`/setup/callback?code=${code}&state=other`)).status).toBe(403);
  expect((await operator.open(`/setup/callback?code=${code}`)).status).toBe(403);
  const unknown = await operator.open(`/setup/callback?code=unknown&state=${state}`);
  expect(unknown.text).toContain("does not know this registration's code");
  expect(await app.services.github.credentials()).toBeNull();
  await operator.open(callback);

  // Even the App's owner is no admin without the wizard's cookie.
  const owner = await app.signIn("operator");
  expect((await owner.open(`/setup/claim?state=${state}`)).status).toBe(403);
  expect((await owner.open("/admin")).status).toBe(403);

  await app.services.db
    .updateTable("setupTokens")
    .set({ expiresAt: new Date(0) })
    .execute();
  expect((await operator.open("/setup")).status).toBe(403);
  const resumed = await openLink(app);
  await signInFromWizard(resumed, await resumed.open("/setup"), "colleague");
  expect((await resumed.open("/admin/admins")).text).toContain("colleague");
});

test("an existing App is stored only once GitHub agrees with all of it", async () => {
  const app = await startEmpty();
  const { id, privateKey, clientId, clientSecret, webhookSecret } = await app.github.registerApp(
    app.url,
  );
  const right = { appId: id, privateKey, clientId, clientSecret, webhookSecret };
  expect((await (await app.anonymous()).submit("/setup/existing", right)).status).toBe(403);
  const operator = await openLink(app);
  const send = async (values) =>
    (await operator.submit("/setup/existing", { ...right, ...values })).text;
  const otherKey = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({
    type: "pkcs1",
    format: "pem",
  });

  expect(await send({ privateKey: "not a key" })).toContain("not an RSA private key");
  expect(await send({ privateKey: otherKey })).toContain("does not accept this App ID");
  expect(await send({ appId: id + 1 })).toContain("does not accept this App ID");
  expect(await send({ clientId: "Iv1.other" })).toContain(`is ${clientId}`);

  const { default_permissions, default_events, hook_attributes } = JSON.parse(
    registrationIn(await operator.open("/setup/register")).manifest,
  );
  await app.github.updateApp({
    permissions: { ...default_permissions, checks: "read", emails: undefined },
    events: default_events.filter((event) => event !== "merge_group"),
    webhookUrl: `${app.url}/elsewhere`,
  });
  const faults = await send({ clientSecret: "wrong" });
  expect(faults).toContain("does not accept this client secret");
  expect(faults).toContain("permissions: Checks (write), Email addresses (read).");
  expect(faults).toContain("events: merge_group.");
  expect(faults).toContain(`webhooks go to ${app.url}/elsewhere`);
  expect(await app.services.github.credentials()).toBeNull();

  await app.github.updateApp({
    permissions: default_permissions,
    events: default_events,
    webhookUrl: hook_attributes.url,
  });
  expect(await send()).toContain("Become the admin");
  expect(await send()).toContain("An App is connected already");
});

test("where GitHub cannot reach APP_URL, the wizard says so and switches the webhook off", async () => {
  // Only the wizard's own pages are opened: nothing is sent to this address.
  const app = await startEmpty({ GITHUB_URL: "https://github.example" });
  const review = await (await openLink(app)).open("/setup/register");
  expect(review.text).toContain(`GitHub cannot reach ${app.url}`);
  const { action, manifest } = registrationIn(review);
  expect(action.origin + action.pathname).toBe("https://github.example/settings/apps/new");
  expect(JSON.parse(manifest)).toMatchObject({ public: true, hook_attributes: { active: false } });
});

test("an App from the settings needs no wizard: its owner is the admin", async () => {
  const app = await startInstance();
  expect(await issueSetupLink(app.services)).toBeNull();
  const [owner, other] = [await app.signIn("sandbox-admin"), await app.signIn("other")];
  expect((await owner.open("/setup")).path).toBe("/admin");
  expect((await other.open("/setup")).status).toBe(404);
  expect((await other.open("/admin")).status).toBe(403);
});
