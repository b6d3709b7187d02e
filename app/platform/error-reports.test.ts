import { text } from "node:stream/consumers";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { startInstance } from "../../test/instance";
import { startProject } from "../../test/project";
import { createErrorReports } from "./error-reports.server";
import { anonymize } from "./error-reports/anonymize";
import { enqueue } from "./jobs.server";
import { serveOnLoopback } from "./testing/loopback";

async function startReceiver() {
  const envelopes = [];
  const { port } = await serveOnLoopback(async (req, res) => {
    envelopes.push(await text(req));
    res.end("{}");
  });
  const events = () => envelopes.map((envelope) => JSON.parse(envelope.split("\n")[2]));
  return { dsn: `http://key@127.0.0.1:${port}/1`, envelopes, events };
}

test("faults of pages and jobs are reported without personal data, and refusals are not", async () => {
  const { dsn, envelopes, events } = await startReceiver();
  const app = await startProject({ settings: { SENTRY_DSN: dsn, LOG_LEVEL: "silent" } });
  const signer = await app.signIn("private-person");
  expect((await signer.fetch("/agreements/acme/nothing")).status).toBe(404);

  await sql`create function break() returns trigger language plpgsql as $$
    begin perform (new.login || ' ' || new.email || ' ' || new.ip)::integer; end $$;
    create trigger break before insert on signatures for each row execute function break()`.execute(
    app.services.db,
  );
  const body = new URLSearchParams({ intent: "sign", version: "1.0", agree: "on" });
  const failed = await signer.fetch(`${app.path}?note=private-query`, { method: "POST", body });
  expect(failed.status).toBe(500);
  await app.services.errorReports.flush();
  await enqueue(app.services, "read-pull-request", { repositoryId: "private-payload" });
  await app.work();
  await app.services.errorReports.flush();

  await expect.poll(events).toMatchObject([
    {
      release: `countersign@${version}`,
      tags: { requestId: failed.headers.get("x-request-id"), method: "POST" },
      exception: { values: [{ value: "invalid input syntax for type integer: [value]" }] },
    },
    { message: "A job failed", tags: { task: "read-pull-request", attempt: "1" } },
  ]);
  expect(JSON.stringify(events()[1].exception)).toContain("task-list.ts");
  expect(envelopes.join()).not.toMatch(
    /private-|127\.0\.0\.1|cookie|"user"|"request"|server_name/i,
  );
});

test("a flood of errors sends a bounded number of reports, and browsers use none of the server's", async () => {
  const { dsn, events } = await startReceiver();
  const reports = createErrorReports({ sentryDsn: dsn });
  for (let n = 0; n < 200; n++) reports.reportFromBrowser([{ type: "Error" }]);
  for (let n = 0; n < 200; n++) reports.report({ message: "down", fields: {} });
  await reports.flush();
  await expect.poll(() => events().length).toBe(60);
  expect(events().filter(({ tags }) => tags.side === "server")).toHaveLength(30);
});

function tunnel({ url }, event, { header = {}, origin = url } = {}) {
  const body = [header, { type: "event" }, event].map((line) => JSON.stringify(line)).join("\n");
  const headers = { origin, "x-forwarded-for": "203.0.113.9", "user-agent": "private-browser" };
  return fetch(`${url}/__errors`, { method: "POST", headers, body }).then(({ status }) => status);
}

test("a browser's error goes to the configured DSN alone, with nothing about the visitor", async () => {
  const [ours, other] = [await startReceiver(), await startReceiver()];
  const app = await startInstance({ settings: { SENTRY_DSN: ours.dsn, TRUST_PROXY: "1" } });
  const frames = [
    { filename: `${app.url}/auth/link/private-token`, lineno: 1, vars: { name: "private-name" } },
    { filename: `${app.url}/assets/form-a1.js`, function: "send", lineno: 2, colno: 3 },
  ];
  const value = "refused private-person@example.com";
  const event = {
    exception: { values: [{ type: "TypeError", value, stacktrace: { frames } }] },
    user: { ip_address: "{{auto}}" },
    request: { url: `${app.url}/agreements/private-org` },
    breadcrumbs: [{ message: "private-click" }],
  };
  expect(await tunnel(app, event, { header: { dsn: other.dsn } })).toBe(202);
  await app.services.errorReports.flush();

  expect(ours.events()).toMatchObject([
    {
      release: `countersign@${version}`,
      tags: { side: "browser" },
      sdk: { settings: { infer_ip: "never" } },
      exception: {
        values: [
          {
            value: "refused [address]",
            stacktrace: { frames: [{ filename: "[other]" }, { filename: "/assets/form-a1.js" }] },
          },
        ],
      },
    },
  ]);
  expect(ours.envelopes.join()).not.toMatch(/private-|203\.0|127\.0|auto|"user"|"request"/);
  expect(other.envelopes).toEqual([]);
});

test("the tunnel limits size and rate, takes only our pages' errors, and needs a DSN", async () => {
  const app = await startInstance({ settings: { SENTRY_DSN: (await startReceiver()).dsn } });
  const error = (value) => ({ exception: { values: [{ value }] } });
  expect(await tunnel(app, error("x"), { origin: "https://elsewhere.example" })).toBe(403);
  expect(await tunnel(app, error("x".repeat(60_000)))).toBe(413);
  expect(await tunnel(app, { message: "no error" })).toBe(400);
  for (let n = 0; n < 8; n++) expect(await tunnel(app, error("x"))).toBe(202);
  expect(await tunnel(app, error("x"))).toBe(429);
  expect(await tunnel(await startInstance(), error("x"))).toBeGreaterThanOrEqual(404);
});

test.each([
  ["550 <someone@acme.example> is unknown", "550 [address] is unknown"],
  ["refused 203.0.113.9 and 2001:db8::1", "refused [ip] and [ip]"],
  ["GET https://acme.example/a?code=1 failed", "GET [url] failed"],
  ["GET /users/someone?token=1 failed", "GET [path] failed"],
  ["Key (login)=(some (one)) exists", "Key (login)[value] exists"],
  ['bad integer: "Sample "S" Signer"', "bad integer: [value]"],
  ["Received 'Sample O'Signer'", "Received [value]"],
  ["sent {name: Sample Signer}", "sent [value]"],
  ["with session=abc and ghs_abc", "with [secret] and [secret]"],
  [`token ${"aB3".repeat(14)} expired`, "token [secret] expired"],
  [`too long: "Sample Signer ${"x ".repeat(900)}"`, "too long: …"],
])("%#: personal data and secrets are removed from a message", (message, expected) => {
  expect(anonymize(message)).toBe(expected);
});

test.each([
  "Cannot read properties of undefined (reading 'login')",
  'null value in column "login" of relation "accounts" violates not-null constraint',
])("names from the code are kept: %s", (message) => {
  expect(anonymize(message)).toBe(message);
});
