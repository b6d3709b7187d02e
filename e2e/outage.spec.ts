import { once } from "node:events";
import { createConnection, createServer, type AddressInfo, type Socket } from "node:net";
import type { Page, Route } from "@playwright/test";
import postgres from "postgres";
import { startEmbeddedPostgres } from "../db/embedded";
import { scratchFolder } from "../db/testing/scratch";
import { hydrated, inspect } from "./support/inspect";
import { freePorts, startInstance, type Instance } from "./support/instance";
import { expect, test as base } from "./support/test";

const PATH = "/agreements/acme/~all";
const NAME = 'Sample "Contributor" <b>&amp;';
const REQUESTS_A_MINUTE = 100;
const ADDRESS = "1 Sample Street\nŁódź";

/** Stands before Postgres, and can hang up on everyone: now, or when a query holds some text. */
async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets = new Set<Socket>();
  let isDown = false;
  let trigger: string | null = null;
  function cut() {
    [isDown, trigger] = [true, null];
    for (const socket of sockets) socket.resetAndDestroy();
  }
  const server = createServer((near) => {
    if (isDown) return void near.resetAndDestroy();
    const far = createConnection(target);
    sockets.add(near);
    near.on("data", (bytes) => (trigger && bytes.includes(trigger) ? cut() : far.write(bytes)));
    near.on("error", () => undefined).on("close", () => (sockets.delete(near), far.destroy()));
    far.on("error", () => near.destroy()).pipe(near);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = String((server.address() as AddressInfo).port);
  return {
    url: url.href,
    cut,
    cutAt: (text: string) => void (trigger = text),
    mend: () => void (isDown = false),
    close: () => server.close(),
  };
}

type Site = Instance & { database: Awaited<ReturnType<typeof startRelay>> };

const test = base.extend<object, { demo: Site }>({
  demo: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here
    async ({}, use) => {
      const folder = scratchFolder();
      const server = await startEmbeddedPostgres({ directory: folder.path });
      const database = await startRelay(server.url);
      const [PORT] = await freePorts(1);
      const github = await startInstance({ PORT }, "sandbox");
      await expect.poll(github.output).toContain("MAIL_FROM");
      const printed = [...github.output().matchAll(/^(GITHUB_\w+|ALLOWED_\w+)='(.*)'$/gm)];
      const settings = Object.fromEntries(printed.map(([, name, value]) => [name, value]));
      const site = await startInstance(
        {
          ...settings,
          PORT,
          DATABASE_URL: database.url,
          RATE_LIMIT_PER_MINUTE: String(REQUESTS_A_MINUTE),
        },
        "start",
      );
      await github.sandbox.createOrg({ login: "acme", owners: ["maintainer"] });
      await github.sandbox.createRepo({ owner: "acme", name: "widget" });
      await use({ ...site, sandbox: github.sandbox, database });
      await Promise.all([site.remove(), github.remove()]);
      database.close();
      await server.stop();
      folder.remove();
    },
    { scope: "worker", timeout: 180_000 },
  ],
});

async function signIn(page: Page, site: Site, login: string) {
  await site.sandbox.createUser({ login });
  await page.goto(`/auth/github?login=${login}&returnTo=${PATH}`, { waitUntil: "networkidle" });
}

test.beforeAll(async ({ playwright, demo }) => {
  const extraHTTPHeaders = { origin: demo.url };
  const maintainer = await playwright.request.newContext({ baseURL: demo.url, extraHTTPHeaders });
  await maintainer.get("/auth/github?login=maintainer");
  const fields = [
    { key: "name", label: "Full name", required: true },
    { key: "address", label: "Address", type: "paragraph", required: true },
  ];
  const data = { owner: "acme", repo: "~all", text: "A sample agreement.", fields };
  await expect(async () => {
    await expect(await maintainer.post("/api/agreements", { data })).toBeOK();
  }).toPass();
  await maintainer.dispose();
});

test.afterEach(({ demo, browserErrors }) => {
  demo.database.mend();
  // The SyntaxError is Remix's own note that a proxy's page is not its data.
  const expected = /status of (413|429|50[023])|net::ERR_|^SyntaxError/;
  const others = browserErrors.filter((error) => !expected.test(error));
  browserErrors.splice(0, Infinity, ...others);
});

const outages = {
  before: (site: Site) => site.database.cut(),
  while: (site: Site) => site.database.cutAt("1 Sample Street"),
};

for (const [javaScriptEnabled, moment] of [
  [false, "before"],
  [false, "while"],
  [true, "before"],
  [true, "while"],
] as const) {
  const mode = javaScriptEnabled ? "with" : "without";

  test(`answers outlast a database that goes ${moment} they are sent, ${mode} JavaScript`, async ({
    demo,
    newVisitor,
  }) => {
    const page = await newVisitor({ javaScriptEnabled });
    await signIn(page, demo, `${mode}-${moment}`);
    await page.getByLabel("Full name").fill(NAME);
    await page.getByLabel("Address").fill(ADDRESS);
    await page.getByLabel("I have read version 1.0").check();
    async function send() {
      const [response] = await Promise.all([
        page.waitForResponse((one) => one.request().method() === "POST"),
        page.getByRole("button", { name: /^(Sign the agreement|Send again)$/ }).click(),
      ]);
      return response.status();
    }

    outages[moment](demo);
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(await send()).toBe(503);
      await expect(page.getByText("The database cannot be reached")).toBeVisible();
    }
    demo.database.mend();
    await send();

    await expect(page).toHaveURL(`${PATH}/signed`);
    const stored = await (await page.request.get("/account/data.json")).text();
    for (const answer of [NAME, ADDRESS]) expect(stored).toContain(JSON.stringify(answer));
  });
}

test("another site's form is not offered for sending again", async ({ demo, page }) => {
  await signIn(page, demo, "visitor");
  demo.database.cut();
  const post = (origin: string) =>
    page.request.post(PATH, { headers: { origin }, form: { agree: "on" } });

  expect(await (await post(demo.url)).text()).toContain('name="agree"');
  const foreign = await post("https://elsewhere.example");
  expect(foreign.status()).toBe(503);
  expect(await foreign.text()).not.toContain("<form");
});

test("answers outlast a web process that dies, or a proxy that finds none", async ({
  demo,
  page,
}) => {
  await signIn(page, demo, "interrupted");
  await page.getByLabel("Full name").fill(NAME);
  await page.getByLabel("Address").fill(ADDRESS);
  await page.getByLabel("I have read version 1.0").check();
  const sign = page.getByRole("button", { name: "Sign the agreement" });

  for (const fail of [
    (route: Route) => route.abort("connectionreset"),
    (route: Route) => route.fulfill({ status: 502, body: "Bad Gateway" }),
  ]) {
    await page.route("**/*", fail);
    await sign.click();
    await expect(page.getByRole("alert")).toBeFocused();
    await expect(page.getByRole("alert")).toContainText("The server did not answer");
    await page.unroute("**/*");
  }
  await inspect(page, "no-answer-in-form");
  await sign.click();

  await expect(page).toHaveURL(`${PATH}/signed`);
  const stored = await (await page.request.get("/account/data.json")).text();
  for (const answer of [NAME, ADDRESS]) expect(stored).toContain(JSON.stringify(answer));
});

test("answers outlast a spent rate limit, and a form that is too large", async ({ demo, page }) => {
  await signIn(page, demo, "hasty");
  await page.getByLabel("Full name").fill(NAME);
  await page.getByLabel("I have read version 1.0").check();
  const sign = page.getByRole("button", { name: "Sign the agreement" });

  await page.getByLabel("Address").evaluate((field: HTMLTextAreaElement) => {
    field.value = "a line of the address\n".repeat(100_000);
  });
  await sign.click();
  await expect(page.getByRole("alert")).toContainText("larger than the limit of 2 MB");

  await page.getByLabel("Address").fill(ADDRESS);
  const spend = () => page.request.get("/api/account");
  await Promise.all(Array.from({ length: REQUESTS_A_MINUTE * 2 }, spend));
  await sign.click();
  await expect(page.getByRole("alert")).toContainText("Try again in");
  await expect(page.getByLabel("Full name")).toHaveValue(NAME);
  await expect(page.getByLabel("Address")).toHaveValue(ADDRESS);
});

test("the pages for an outage, a fault and a spent limit are accessible", async ({
  demo,
  page,
}) => {
  async function expectError(name: string, heading: string) {
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(heading);
    await inspect(page, name);
  }
  async function openAgreement() {
    await page.goto(PATH);
    await hydrated(page);
  }
  const followLink = () => page.getByRole("link", { name: "Account" }).click();

  await signIn(page, demo, "onlooker");
  demo.database.cut();
  await page.locator("form#signature").evaluate((form: HTMLFormElement) => form.submit());
  await expect(page.getByRole("button", { name: "Send again" })).toBeVisible();
  await expectError("503-held-form", "Unavailable for the moment");
  await page.goto(PATH);
  await expectError("503", "Unavailable for the moment");
  demo.database.mend();

  await openAgreement();
  demo.database.cut();
  await followLink();
  await expectError("503-in-app", "Unavailable for the moment");
  await expect(page.getByRole("main")).toBeFocused();
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
  demo.database.mend();

  const sql = postgres(demo.database.url, { max: 1 });
  await sql`alter table company_managers rename to mislaid`;
  const fault = await page.goto("/companies");
  await sql`alter table mislaid rename to company_managers`;
  await sql.end();
  expect(fault.status()).toBe(500);
  await expectError("500", "The server could not finish this request");

  const spend = () => page.request.get("/api/account");
  await Promise.all(Array.from({ length: REQUESTS_A_MINUTE * 2 }, spend));
  await page.goto(PATH);
  await expectError("429", "Too many requests");
});
