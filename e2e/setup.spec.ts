import { existsSync } from "node:fs";
import type { Page } from "@playwright/test";
import { hydrated, inspect, sendEmpty } from "./support/inspect";
import { freePorts, runCommand, type Instance, type Settings } from "./support/instance";
import { expect, test } from "./support/test";

const REPO = "acme/widget";

async function setupLink(instance: Instance) {
  const pattern = /^ {2}(http\S+\/setup\/[\w-]+)$/m;
  await expect.poll(instance.output).toMatch(pattern);
  return pattern.exec(instance.output())![1];
}

function settingsFor(github: Instance) {
  return { GITHUB_URL: github.sandboxUrl, GITHUB_API_URL: `${github.sandboxUrl}/api/v3` };
}

async function doctor(settings: Settings, ...args: string[]) {
  const command = runCommand(["doctor", ...args], settings);
  const code = await command.exited;
  await command.remove();
  return { code, output: command.output() };
}

async function expectPage(page: Page, heading: string) {
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(heading);
  await hydrated(page);
  await inspect(page, `setup-${heading.replaceAll(" ", "-")}`);
}

test("an operator gets from an empty database to a protected repository", async ({
  page,
  startInstance,
}) => {
  test.slow();
  const github = await startInstance({}, "sandbox");
  const { sandbox } = github;
  await sandbox.createOrg({ login: "acme", owners: ["operator"], install: false });
  await sandbox.createRepo({ owner: "acme", name: "widget" });
  const app = await startInstance(settingsFor(github), "start");
  const settings = { ...settingsFor(github), APP_URL: app.url, DATA_DIR: app.dataDir };
  const link = await setupLink(app);
  expect(await doctor(settings)).toEqual({
    code: 1,
    output: expect.stringMatching(/FAULT +GitHub App +None is set up/),
  });

  await page.goto(app.url);
  await page.getByRole("link", { name: "Sign in with GitHub" }).click();
  await expect(page.getByText("set-up link in the server's log")).toBeVisible();
  await inspect(page, "setup-without-link");

  await page.goto(link);
  await expect(page).toHaveURL(`${app.url}/setup`);
  await page.goto(`${app.url}/setup/existing`);
  await hydrated(page);
  await inspect(page, "setup.existing");
  await sendEmpty(page, "Verify and connect");
  await inspect(page, "setup.existing-refused");
  await page.getByRole("link", { name: "Back" }).click();
  await expectPage(page, "Connect to GitHub");
  await sendEmpty(page, "Continue");
  await inspect(page, "setup-refused");
  await page.getByRole("textbox", { name: "Organisation" }).fill("acme");
  await page.getByRole("checkbox", { name: "Make the App private" }).check();
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page.getByText("The App will be private")).toBeVisible();
  await inspect(page, "setup.register-private");
  await page.getByRole("link", { name: "Back", exact: true }).click();
  await page.getByRole("textbox", { name: "Organisation" }).fill("acme");
  await page.getByRole("button", { name: "Continue" }).click();
  await expectPage(page, "Register the App");
  await page.getByRole("button", { name: "Register on GitHub" }).click();
  await page.getByRole("button", { name: "Create GitHub App" }).click();

  await expectPage(page, "Become the admin");
  await page.getByRole("link", { name: "Sign in with GitHub" }).click();
  await page.getByRole("button", { name: "operator" }).click();
  await expectPage(page, "Install the App");
  await page.getByRole("link", { name: "Install on GitHub" }).click();
  await page.getByRole("button", { name: "Install on acme" }).click();

  await expect(page).toHaveURL(`${app.url}/agreements/new`);
  await page.getByRole("link", { name: REPO }).click();
  await page.getByRole("textbox", { name: "Agreement text" }).fill("You grant us a licence.");
  await page.getByRole("button", { name: "Publish the agreement" }).click();
  await expect(page).toHaveURL(`${app.url}/agreements/${REPO}/admin`);

  await sandbox.requireCheck(REPO);
  const author = await sandbox.createUser({ login: "contributor" });
  const { headSha, url } = await sandbox.openPull(REPO, {
    opener: "contributor",
    commits: [{ author }],
  });
  await expect
    .poll(() => sandbox.checks(REPO, headSha))
    .toMatchObject([{ name: "CLA", conclusion: "failure" }]);

  await page.goto(`${app.url}/admin`);
  await expectPage(page, "Health");
  await expect(page.getByText("No faults")).toBeVisible();
  expect(await doctor(settings)).toEqual({ code: 0, output: expect.stringContaining("0 faults") });
  expect(await doctor(settings, "--pull", url)).toEqual({
    code: 0,
    output: expect.stringMatching(/The opener is not covered[^]*0 faults, 0 warnings/),
  });
  expect(await doctor(settings, "--pull", "widget#1")).toEqual({
    code: 1,
    output: expect.stringMatching(/^That is not a pull request's address/),
  });
  expect((await fetch(link)).status).toBe(404);
  expect(app.output().split(link.split("/").at(-1)!)).toHaveLength(2);
});

test("without JavaScript, a link outlives a restart, and the admin allows another account", async ({
  newVisitor,
  startInstance,
}) => {
  const github = await startInstance({}, "sandbox");
  await github.sandbox.createOrg({ login: "acme", owners: ["sandbox-admin"], install: false });
  const [PORT] = await freePorts(1);
  const first = await startInstance({ ...settingsFor(github), PORT }, "web");
  const link = await setupLink(first);
  await first.stop();
  const app = await startInstance({ ...settingsFor(github), PORT, DATA_DIR: first.dataDir }, "web");
  expect(await setupLink(app)).not.toBe(link);

  const page = await newVisitor({ javaScriptEnabled: false });
  await page.goto(link);
  await page.getByLabel("My own account").check();
  await page.getByRole("button", { name: "Continue" }).click();
  await page.getByRole("button", { name: "Register on GitHub" }).click();
  await page.getByRole("button", { name: "Create GitHub App" }).click();
  await page.getByRole("link", { name: "Sign in with GitHub" }).click();
  await page.getByRole("button", { name: "sandbox-admin" }).click();
  await page.getByRole("link", { name: "Install on GitHub" }).click();
  await page.getByRole("button", { name: "Install on acme" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("acme is not allowed here yet");
  // axe needs JavaScript.
  const scripted = await newVisitor({ storageState: await page.context().storageState() });
  await scripted.goto(page.url());
  await expectPage(scripted, "acme is not allowed here yet");
  await page.getByRole("button", { name: "Allow acme" }).click();
  await expect(page).toHaveURL(`${app.url}/agreements/new`);
});

test("the doctor names bad settings and a missing database, and creates nothing", async () => {
  expect(await doctor({ PORT: "x" })).toEqual({
    code: 1,
    output: expect.stringMatching(/FAULT +Settings[^]*PORT: Use/),
  });
  const command = runCommand(["doctor"]);
  expect(await command.exited).toBe(1);
  expect(command.output()).toMatch(/FAULT +Database +There is none/);
  expect(existsSync(command.dataDir)).toBe(false);
  await command.remove();
});
