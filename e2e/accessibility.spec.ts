import type { Locator, Page } from "@playwright/test";
import { routeTable } from "../app/routes/table.js";
import { fill, type Filled, type Role } from "./support/filled";
import { brokenLinks, faultsOf, hydrated, inspect, press, sendEmpty } from "./support/inspect";
import { setupRoutes, visits, type Visit } from "./support/pages";
import { test as base, expect } from "./support/test";

const test = base.extend<{ pageOf(role: Role): Promise<Page> }, { filled: Filled }>({
  filled: [
    async ({ demo }, use) => {
      const filled = await fill(demo);
      await use(filled);
      await Promise.all(Object.values(filled.sessions).map((session) => session.dispose()));
    },
    { scope: "worker", timeout: 120_000 },
  ],
  // One tab serves everyone, so that its cache of scripts does too.
  pageOf: ({ page, filled }, use) =>
    use(async (role) => {
      await page.context().clearCookies();
      await page.context().addCookies((await filled.sessions[role].storageState()).cookies);
      return page;
    }),
});

async function check(page: Page, visit: Visit, filled: Filled, followed: Set<string>) {
  const { route, path, refuse, next = {}, state, status = 200 } = visit;
  const name = [route.replace("/", "."), state].filter(Boolean).join("-");
  await test.step(name, async () => {
    const response = await page.goto(typeof path === "string" ? path : path(filled));
    expect.soft(response.status(), name).toBe(status);
    await hydrated(page);
    const shown = await page.evaluate("__remixRouter.state.matches.at(-1).route.id");
    expect.soft(shown).toBe(`routes/${route}`);
    await expect.soft(page.locator("h1"), name).toHaveCount(1);
    await inspect(page, name);
    expect.soft(await brokenLinks(page, followed), `links on ${name}`).toEqual([]);
    if (refuse) {
      await sendEmpty(page, refuse);
      await inspect(page, `${name}-refused`);
    }
    for (const [later, reach] of Object.entries(next)) {
      await reach(page, filled);
      await expect.soft(page.locator("h1"), later).toHaveCount(1);
      await inspect(page, `${name}-${later}`);
    }
  });
}

base("every page route has a visit", () => {
  // A layout is seen through the pages inside it.
  const pages = routeTable
    .flatMap((entry) => entry[2] ?? [entry])
    .flatMap(([, file]) => (file.endsWith(".tsx") ? file.slice(0, -".tsx".length) : []));
  const visited = Object.values(visits).flatMap((list) => list.map(({ route }) => route));
  expect(new Set([...visited, ...setupRoutes])).toEqual(new Set(pages));
});

base("the inspection finds a fault that only one theme or one width has", async ({ page }) => {
  await page.setContent(`<html lang="en"><title>Faults</title><style>
    body { background: white; color: black }
    #phone { display: none }
    @media (prefers-color-scheme: dark) { #dark { color: #ddd } }
    @media (prefers-color-scheme: light) { #phone { color: #ddd } }
    @media (width < 400px) { #phone { display: block } button span { display: none } }
    </style><p id="dark">Dark</p><p id="phone">Phone</p><button><span>Label</span></button>`);

  expect(await faultsOf(page, "sample")).toEqual([
    expect.stringMatching(/^sample.1200.dark color-contrast: <p id="dark"/),
    expect.stringMatching(/^sample.360.dark button-name/),
    expect.stringMatching(/^sample.360.light color-contrast: <p id="phone"/),
  ]);
});

for (const [group, list] of Object.entries(visits)) {
  test(`the ${group} pages are accessible, fit a phone and link to real pages`, async ({
    filled,
    pageOf,
  }) => {
    test.slow();
    const followed: Partial<Record<Role, Set<string>>> = {};
    for (const visit of list) {
      await check(await pageOf(visit.as), visit, filled, (followed[visit.as] ??= new Set()));
    }
  });
}

test("a failed job's page is too", async ({ filled, pageOf, sandbox }) => {
  const page = await pageOf("admin");
  await page.goto("/admin/jobs");
  await sandbox.setFaults({ errorRate: 1 });
  await filled.sessions.newcomer.post(filled.agreement, { form: { intent: "recheck", pull: 1 } });
  await expect(async () => {
    await page.reload();
    await expect(page.getByText(/^Attempt \d+ of/).first()).toBeVisible({ timeout: 500 });
  }).toPass();
  await inspect(page, "admin.jobs-failed");
  await sandbox.setFaults({});
  await press(page, /^Retry/, "queued again");
});

test("so is the answer to a form that is too large, as a page and in the form", async ({
  page,
}) => {
  await page.goto("/verify");
  await hydrated(page);
  const file = { name: "export.json", mimeType: "application/json", buffer: Buffer.alloc(2 ** 21) };
  await page.getByLabel("Or a file").setInputFiles(file);
  await press(page, "Check", "limit of 2 MB");
  await expect(page.getByRole("alert")).toBeFocused();
  await inspect(page, "413-in-form");

  await page.locator("form#verify").evaluate((form: HTMLFormElement) => form.submit());
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("That is too large");
  await inspect(page, "413");
});

test("a running import's page is too", async ({ filled, pageOf, sandbox }) => {
  const page = await pageOf("maintainer");
  await sandbox.setFaults({ latencyMs: 1_000 });
  const rows = Array.from({ length: 5_000 }, (_, n) => `sample-${n},,,2024-03-05`);
  await page.goto(await filled.upload(rows));
  await expect(page.getByRole("progressbar")).toBeVisible();
  await inspect(page, "import-running");
  await page.getByRole("button", { name: "Discard the file" }).click();
  await expect(page.getByText("The file was discarded.")).toBeVisible();
});

test("focus follows a link, a dialog, a removed row and a toast", async ({ filled, pageOf }) => {
  const page = await pageOf("maintainer");
  await page.goto(`${filled.agreement}/admin`);
  await hydrated(page);
  await page.getByRole("link", { name: "Exclusions", exact: true }).press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Exclusions");
  await expect(page.getByRole("main")).toBeFocused();

  const row = page.getByRole("row", { name: "sample-ci-*" });
  const remove = row.getByRole("button").first();
  await remove.press("Enter");
  await expect(page.getByRole("dialog")).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(remove).toBeFocused();

  await page.keyboard.press("Enter");
  await inspect(page, "dialog");
  await remove.scrollIntoViewIfNeeded();
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(row).toBeHidden();
  await expect(page.getByRole("table")).toBeFocused();
  const toast = page.getByRole("status").first();
  await expect(toast).toContainText(/remov/i);
  await toast.getByRole("button", { name: "Dismiss" }).press("Enter");
  await expect(page.getByRole("main")).toBeFocused();
});

test("focus does not stay on a link that a new page of rows has scrolled away", async ({
  filled,
  pageOf,
}) => {
  const page = await pageOf("maintainer");
  await page.goto(`/orgs/${filled.owner}/audit?limit=10`);
  await hydrated(page);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.getByRole("link", { name: "Next" }).press("Enter");
  await expect(page.getByRole("link", { name: "Previous" })).toBeVisible();
  await expect(page.locator(":focus")).toBeInViewport();
});

for (const javaScriptEnabled of [true, false]) {
  const mode = javaScriptEnabled ? "with" : "without";

  test(`focus goes to a form's errors and to its result, ${mode} JavaScript`, async ({
    filled,
    newVisitor,
  }) => {
    const storageState = await filled.sessions.manager.storageState();
    const page = await newVisitor({ javaScriptEnabled, storageState });
    const { keyboard } = page;
    async function open(path: string) {
      await page.goto(path);
      if (javaScriptEnabled) await hydrated(page);
    }

    await open(`/companies/${filled.companyId}/agreements/${filled.agreementId}`);
    const disclosure = page.locator("summary", { hasText: "Add people" });
    await disclosure.press("Enter");
    await expect(disclosure).toBeFocused();
    await keyboard.press("Tab");
    await expect(page.getByLabel("Kind of entry")).toBeFocused();
    const add = page.getByRole("button", { name: "Add to the list" });
    await add.press("Enter");
    await expect(page.getByRole("alert")).toBeFocused();
    for (const key of ["Tab", "Enter"]) await keyboard.press(key);
    await expect(page.getByLabel("Entries")).toBeFocused();

    await keyboard.type("sample-signer");
    await add.press("Enter");
    const toast = page.locator(".toast");
    await expect(toast).toContainText("Added 1 entry.");
    if (!javaScriptEnabled) await expect(toast).toBeFocused();
    await expect(page.locator(":focus")).toBeInViewport();
    if (javaScriptEnabled) await inspect(page, "toast");

    await page.getByRole("button", { name: "Remove sample-signer" }).press("Enter");
    await expect(page.getByRole("dialog")).toBeFocused();
    for (const key of ["Tab", "Tab", "Enter"]) await keyboard.press(key);
    await expect(toast).toContainText("Removed from the list.");
    const list = page.getByRole("table", { name: "Approved list" });
    await expect(javaScriptEnabled ? list : toast).toBeFocused();

    await open("/verify");
    const receipt = await filled.sessions.signer.get(
      `/signatures/${filled.signatureId}/receipt.jws`,
    );
    await page.getByLabel("Receipt", { exact: true }).fill(await receipt.text());
    await page.getByRole("button", { name: "Check" }).press("Enter");
    await expect(page.getByRole("status").filter({ hasText: "is genuine" })).toBeFocused();
  });
}

test("a contributor signs by keyboard alone", async ({ filled, page, sandbox }) => {
  const { keyboard } = page;
  async function tabTo(target: Locator) {
    await expect(target).toBeVisible();
    const isFocused = () => target.evaluate((element) => element === document.activeElement);
    for (let presses = 0; presses < 30 && !(await isFocused()); presses++) {
      await keyboard.press("Tab");
    }
    await expect(target).toBeFocused();
    await expect(target).toHaveCSS("outline-style", "solid");
    await expect(target).toBeInViewport();
  }

  await sandbox.createUser({ login: "sample-typist" });
  await page.goto(filled.agreement);
  await tabTo(page.getByRole("link", { name: "Skip to content" }));
  await keyboard.press("Enter");
  await expect(page.getByRole("main")).toBeFocused();
  await tabTo(page.getByRole("link", { name: "Sign in with GitHub" }));
  await keyboard.press("Enter");
  await page.getByRole("button", { name: "sample-typist" }).press("Enter");

  await page.waitForURL(filled.agreement);
  await hydrated(page);
  await tabTo(page.getByRole("link", { name: "Go to signing" }));
  await keyboard.press("Enter");
  await keyboard.press("Tab");
  await expect(page.getByLabel("Full name")).toBeFocused();
  await keyboard.type("Sample Typist");
  await keyboard.press("Enter");

  await expect(page.getByRole("alert")).toBeFocused();
  // A jump within the page keeps the errors.
  await page.getByRole("link", { name: "Go to signing" }).press("Enter");
  await tabTo(page.getByRole("link", { name: "Tick the box to agree." }));
  await keyboard.press("Enter");
  await expect(page.getByLabel("I have read version")).toBeFocused();
  await keyboard.press("Space");
  await tabTo(page.getByRole("button", { name: "Sign the agreement" }));
  await keyboard.press("Enter");

  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Thank you, you have signed");
  await expect(page.getByRole("main")).toBeFocused();
});
