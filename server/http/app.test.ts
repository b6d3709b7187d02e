import { createHmac, randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startSession } from "~/access/sessions.server";
import { storeDelivery } from "~/checks/webhooks/receive.server";
import { createLogger } from "~/platform/logging.server";
import { forgetExpiredLimits, spend } from "~/platform/rate-limits.server";
import { loadConfig } from "~/platform/settings.server";
import { scratchFolder } from "~db/testing/scratch";
import { createDatabase } from "../../test/database";
import { closeServices, createServices } from "../services";
import { download, echoBuild } from "../testing/echo-build";
import { createHttpApp } from "./app";
import { listen } from "./listen";

const MB = 1024 * 1024;
const APP_URL = "http://cla.example";
const folder = scratchFolder();
const assets = join(folder.path, "client");
let sharedUrl, dropDatabase;

beforeAll(async () => {
  mkdirSync(join(assets, "assets"), { recursive: true });
  writeFileSync(join(assets, "assets", "app-123.js"), "//".repeat(2000));
  sharedUrl = await createDatabase((drop) => (dropDatabase = drop));
});

afterAll(async () => {
  await dropDatabase();
  folder.remove();
});

async function site(settings = {}, databaseUrl = sharedUrl) {
  const config = loadConfig({ APP_URL, SECRET_KEY: "k".repeat(32), ...settings });
  config.github.credentials = { webhookSecret: "hook" };
  const lines = [];
  const log = createLogger("info", { write: (line) => lines.push(line) });
  const services = { ...createServices(config, databaseUrl), log };
  const listener = await listen(0, "127.0.0.1");
  listener.serve(createHttpApp({ services, build: echoBuild, assets }));
  onTestFinished(() => listener.close().then(() => closeServices(services)));
  const url = `http://127.0.0.1:${listener.server.address().port}`;
  const send = (method) => (path, headers, body) =>
    fetch(url + path, { method, headers, body, duplex: "half" });
  async function signIn() {
    const user = services.db.insertInto("users").values({ email: `${randomUUID()}@cla.example` });
    const { id } = await user.returning("id").executeTakeFirst();
    return { id, cookie: (await startSession(services, id)).split(";")[0] };
  }
  return { services, lines, url, signIn, get: send("GET"), post: send("POST") };
}

const json = async (response) => (await response).json();
const status = async (response) => (await response).status;
const chunked = (bytes) => new Blob([Buffer.alloc(bytes)]).stream();

describe("headers", () => {
  test("each page has its own nonce and request id, and is private", async () => {
    const { get } = await site({ APP_LOGO_URL: "https://logo.example/a.png" });
    const response = await get("/echo", { "x-forwarded-host": "other.example" });
    const { nonce, requestId, origin } = await response.json();
    const policy = response.headers.get("content-security-policy");
    expect(policy).toContain(`script-src 'self' 'nonce-${nonce}';`);
    expect(policy).toContain("form-action 'self' https://github.com;");
    expect(policy).toMatch(/img-src [^;]* https:\/\/logo.example;/);
    expect(policy).not.toMatch(/unsafe|upgrade/);
    expect(response.headers.get("x-request-id")).toBe(requestId);
    expect(response.headers.get("cache-control")).toBe("private, no-cache");
    expect(response.headers.has("strict-transport-security")).toBe(false);
    expect(origin).toBe(APP_URL);
    expect((await json(get("/echo"))).nonce).not.toBe(nonce);
  });

  test("an https address turns on HSTS", async () => {
    const { headers } = await (await site({ APP_URL: "https://cla.example" })).get("/echo");
    expect(headers.get("strict-transport-security")).toMatch(/^max-age=\d+$/);
    expect(headers.get("content-security-policy")).toContain("upgrade-insecure-requests");
  });

  test("a route may be cached publicly, but never together with a renewed session", async () => {
    const { get, signIn, services } = await site();
    const { id, cookie } = await signIn();
    const ask = async () => (await get("/echo?cache-control=public", { cookie })).headers;
    expect((await ask()).get("cache-control")).toBe("public");
    const expiresAt = new Date(Date.now() + 600_000);
    await services.db.updateTable("sessions").set({ expiresAt }).where("userId", "=", id).execute();
    const renewed = await ask();
    expect(renewed.get("set-cookie")).toContain(cookie);
    expect(renewed.get("cache-control")).toBe("private, no-cache");
  });

  test("built files are compressed and immutable", async () => {
    const { headers } = await (await site()).get("/assets/app-123.js");
    expect(headers.get("cache-control")).toContain("immutable");
    expect(headers.get("content-encoding")).toMatch(/gzip|br/);
  });

  test.each([
    [undefined, "203.0.113.9", "127.0.0.1"],
    ["1", "198.51.100.1, 203.0.113.9", "203.0.113.9"],
    ["1", "not an address", "127.0.0.1"],
  ])("with TRUST_PROXY %s, a request for %s is from %s", async (TRUST_PROXY, forwarded, ip) => {
    const { get } = await site({ TRUST_PROXY });
    expect(await json(get("/echo", { "x-forwarded-for": forwarded }))).toMatchObject({ ip });
  });
});

test("a request is logged once, without its query, cookie or token", async () => {
  const { get, lines } = await site();
  const { requestId } = await json(get("/auth/link/hunter2?code=hunter2", { cookie: "a=hunter2" }));
  await expect.poll(() => lines).toHaveLength(1);
  expect(JSON.parse(lines[0])).toMatchObject({ requestId, path: "/auth/link/…", status: 200 });
  expect(lines[0]).not.toContain("hunter2");
});

describe("writes", () => {
  test.each([
    [{ origin: APP_URL }, 200],
    [{ "sec-fetch-site": "same-origin" }, 200],
    [{ referer: `${APP_URL}/page` }, 200],
    [{}, 403],
    [{ origin: "null" }, 403],
    [{ origin: "http://cla.example.other.example", referer: APP_URL }, 403],
    [{ "sec-fetch-site": "same-site", referer: APP_URL }, 403],
    [{ referer: `http://other.example/${APP_URL}` }, 403],
    [{ authorization: "Bearer key" }, 403],
  ])("%o is answered with %i", async (headers, expected) => {
    const { post, signIn } = await site();
    const { cookie } = await signIn();
    expect(await status(post("/echo", { ...headers, cookie }))).toBe(expected);
  });

  test("a form may hold 2 MB and an import 51 MB, with or without a stated length", async () => {
    const { post, signIn } = await site();
    const headers = { origin: APP_URL, cookie: (await signIn()).cookie };
    expect((await json(post("/echo", headers, chunked(2 * MB)))).bytes).toBe(2 * MB);
    expect(await status(post("/echo", headers, chunked(2 * MB + 1)))).toBe(413);
    expect(await status(post("/echo", headers, Buffer.alloc(2 * MB + 1)))).toBe(413);
    expect((await json(post("/admin/import", headers, chunked(3 * MB)))).bytes).toBe(3 * MB);
    expect(await status(post("/admin/import", headers, Buffer.alloc(51 * MB + 1)))).toBe(413);
    expect(await status(post("/admin/import", { origin: APP_URL }, "file"))).toBe(401);
  });
});

test("a webhook is verified over its bytes, capped at 25 MB, and never rate-limited", async () => {
  const { post, get } = await site({ RATE_LIMIT_PER_MINUTE: "1" });
  const path = "/api/webhooks/github";
  const deliver = (body, signed = body) => {
    const signature = `sha256=${createHmac("sha256", "hook").update(signed).digest("hex")}`;
    const event = { "x-github-event": "ping", "x-github-delivery": "one" };
    return post(path, { ...event, "x-hub-signature-256": signature }, body);
  };
  expect(await status(deliver("{}", "{ }"))).toBe(401);
  expect(await status(deliver(""))).toBe(401);
  expect(await status(post(path, {}, "{}"))).toBe(401);
  expect(await status(deliver("{"))).toBe(400);
  expect(await json(deliver('{ "zen":  "é" }'))).toEqual({ data: { duplicate: false } });
  expect(await json(deliver("{}"))).toEqual({ data: { duplicate: true } });
  expect((await json(post(path, {}, chunked(25 * MB + 1)))).error.code).toBe("too_large");
  expect((await get(path)).headers.get("allow")).toBe("POST");
});

test("deliveries of one moment are each stored once, with a job", async () => {
  const { services } = await site();
  const store = (guid) => {
    const delivery = { event: "ping", action: null, installationId: null, headers: {} };
    return storeDelivery(services, { ...delivery, guid, payload: JSON.stringify({ guid }) });
  };
  await store("known");
  const areNew = await Promise.all(["b", "known", "a", "b"].map(store));
  expect(areNew.slice(1, 3)).toEqual([false, true]);
  expect(areNew[0]).toBe(!areNew[3]);
  const { rows } = await sql`
    select payload from deliveries join graphile_worker.jobs on key = 'process-delivery:' || deliveries.id
    where guid in ('a', 'b', 'known') order by guid`.execute(services.db);
  expect(rows.map(({ payload }) => JSON.parse(payload).guid)).toEqual(["a", "b", "known"]);
});

describe("rate limits", () => {
  test("pages are limited for each address, IPv6 network and person", async () => {
    const { get, signIn } = await site({ RATE_LIMIT_PER_MINUTE: "1", TRUST_PROXY: "1" });
    const from = (address, more) => get("/echo", { "x-forwarded-for": address, ...more });
    expect((await from("2001:db8::1")).headers.get("ratelimit")).toContain("limit=1, remaining=0");
    const refused = await from("2001:db8:0:0:1::2");
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
    expect(await refused.text()).toContain(refused.headers.get("x-request-id"));
    expect(await status(from("2001:db8::1", { cookie: "countersign_session=made-up" }))).toBe(429);
    expect(await status(from("2001:db8:0:1::1"))).toBe(200);
    expect(await status(from("2001:db8::1", { cookie: (await signIn()).cookie }))).toBe(200);
  });

  test("a shared limit holds across processes, stores no key, and lapses", async () => {
    const [{ services: one }, { services: two }] = [await site(), await site()];
    const limit = { name: "mail", key: "someone@cla.example", points: 3, seconds: 3600 };
    const uses = await Promise.allSettled([one, two, one, two, one].map((it) => spend(it, limit)));
    const refusal = { code: "rate_limited", retryAt: expect.any(Date) };
    expect(uses.flatMap(({ reason }) => reason ?? [])).toMatchObject([refusal, refusal]);
    const stored = () => one.db.selectFrom("rateLimits").select("key").execute();
    await forgetExpiredLimits(one);
    expect(await stored()).toEqual([{ key: expect.stringMatching(/^mail:[\da-f]{64}$/) }]);

    await one.db.updateTable("rateLimits").set({ expire: 1 }).execute();
    await spend(two, limit);
    await one.db.updateTable("rateLimits").set({ expire: 1 }).execute();
    await forgetExpiredLimits(one);
    expect(await stored()).toEqual([]);
  });
});

test("a download is made no faster than it is read, and no further once its reader leaves", async () => {
  const { get } = await site();
  const { body } = await get("/download");
  for (let others = 0; others < 300; others++) await (await get("/api/health")).text();
  // The sockets' own buffers hold some megabytes.
  expect(download.chunks).toBeLessThan(250);
  await body.cancel();
  await expect.poll(() => download.cancelled).toBe(true);
});

test("an unknown API route is a structured error", async () => {
  expect((await json((await site()).get("/api/nothing"))).error.code).toBe("not_found");
});

test("with the database down the answer is 503, and a form keeps its answers", async () => {
  const up = await site();
  expect(await json(up.get("/api/health"))).toEqual({ data: { status: "ok" } });

  // A database that hangs up on every caller.
  const broken = await listen(0, "127.0.0.1");
  onTestFinished(broken.close);
  broken.server.on("connection", (socket) => socket.resetAndDestroy());
  const { get, post } = await site(
    {},
    `postgres://cla@127.0.0.1:${broken.server.address().port}/cla`,
  );
  expect((await json(get("/api/health"))).error.code).toBe("unavailable");

  const headers = { origin: APP_URL, cookie: (await up.signIn()).cookie };
  const answers = new URLSearchParams({ name: "Sample Contributor" });
  const plain = await post("/echo", headers, answers);
  expect(plain.status).toBe(503);
  expect(await plain.text()).toContain("reloading this page sends them again");
  const scripted = await post("/echo.data", headers, answers);
  expect([scripted.status, scripted.headers.get("retry-after")]).toEqual([503, expect.any(String)]);
  expect(await scripted.text()).toContain("The database cannot be reached");
});
