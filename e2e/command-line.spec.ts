import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { postmasterPid } from "../db/testing/scratch";
import { finish, freePorts, runCommand, type Instance } from "./support/instance";
import { expect, test } from "./support/test";

const REPO = "sample-org/widget";

async function firstChecks({ sandbox }: Instance) {
  const { headSha } = await sandbox.pull(REPO, 1);
  return sandbox.checks(REPO, headSha);
}

test("a mistake is answered with its remedy, and no stack", async ({ demo }) => {
  const PORT = new URL(demo.url).port;
  for (const [args, settings, code, words] of [
    [["launch"], {}, 2, /no command “launch”[^]*Usage[^]*migrate/],
    [["start"], { PORT: "x", LOG_LEVEL: "loud" }, 1, /PORT: Use[^]*LOG_LEVEL: Use/],
    [["start"], { PORT }, 1, /is in use.*set PORT/],
    [["sandbox"], { SANDBOX_PORT: PORT }, 1, /is in use.*set SANDBOX_PORT/],
  ] as const) {
    const result = await finish([...args], settings);
    expect(result).toEqual({ code, output: expect.stringMatching(words) });
    expect(result.output).not.toMatch(/^\s+at /m);
  }
});

test("web and worker share the embedded Postgres, and SIGTERM finishes a request", async ({
  startInstance,
}) => {
  const worker = await startInstance({}, "worker");
  const web = await startInstance({ DATA_DIR: worker.dataDir }, "web");
  expect(await worker.stop()).toBe(0);
  expect((await fetch(`${web.url}/api/health`)).status).toBe(200);

  const headers = { expect: "100-continue" };
  const slow = request(`${web.url}/api/webhooks/github`, { method: "POST", headers });
  await once(slow, "continue");
  const stopped = web.stop();
  await expect
    .poll(() =>
      fetch(web.url).then(
        () => "open",
        () => "shut",
      ),
    )
    .toBe("shut");
  const [answer] = await once(slow.end("{}"), "response");
  expect(answer.resume().statusCode).toBe(401);
  expect(await stopped).toBe(0);
});

test("Ctrl-C during the start ends the demo there, without a fault", async () => {
  const [PORT, SANDBOX_PORT] = await freePorts(2);
  const demo = runCommand(["demo"], { PORT, SANDBOX_PORT });
  await once(demo.child.stdout, "data");
  expect(await demo.stop("SIGINT")).toBe(0);
  expect(demo.output()).toBe("Starting the demo…\n");
  await demo.remove();
});

test("the demo ignores the real instance's settings, and survives kill -9 and new ports", async ({
  page,
  startInstance,
}) => {
  const first = await startInstance({ DATABASE_URL: "unused", GITHUB_APP_ID: "unused" });
  const { id } = await first.sandbox.createUser({ login: "sample-survivor" });
  await expect.poll(() => firstChecks(first)).toMatchObject([{ conclusion: "failure" }]);
  // The sandbox saves just after it answers.
  const saved = () => readFileSync(join(first.dataDir, "demo", "sandbox.state"));
  await expect.poll(() => saved().includes("sample-survivor")).toBe(true);
  await first.stop("SIGKILL");

  const second = await startInstance({ DATA_DIR: first.dataDir });
  expect(await second.sandbox.user("sample-survivor")).toMatchObject({ id });
  const [firstStop = ""] = second.output().match(/http:\S+/) ?? [];
  await expect(async () => {
    await page.goto(firstStop);
    expect(await page.content()).toContain(`href="${second.url}/agreements`);
    expect(await page.content()).not.toContain(`${first.url}/`);
  }).toPass({ timeout: 60_000 });
  expect(await second.stop("SIGINT"), second.output()).toBe(0);
});

test("after kill -9 of Postgres, a running instance serves and works again by itself", async ({
  startInstance,
}) => {
  const { url, dataDir, sandbox, stop } = await startInstance();
  process.kill(postmasterPid(`${dataDir}/demo/postgres`), "SIGKILL");
  const health = async () => (await fetch(`${url}/api/health`)).status;
  await expect.poll(health, { intervals: [10] }).toBe(503);
  await expect.poll(health).toBe(200);

  const author = await sandbox.createUser({ login: "sample-latecomer" });
  const { headSha } = await sandbox.openPull(REPO, { opener: author.login, commits: [{ author }] });
  await expect.poll(() => sandbox.checks(REPO, headSha)).toMatchObject([{ conclusion: "failure" }]);
  expect(await stop()).toBe(0);
});

test("past the rate limit, a page that is opened with JavaScript says when to retry", async ({
  page,
  startInstance,
}) => {
  const { url } = await startInstance({ RATE_LIMIT_PER_MINUTE: "20" });
  await page.goto(url, { waitUntil: "networkidle" });
  for (let spent = 0; spent < 20; spent++) await page.request.get(`${url}/terms`);
  await page.getByRole("contentinfo").getByRole("link", { name: "Privacy" }).click();
  await expect(page.getByText(/Try again in \d+ seconds/)).toBeVisible();
});
