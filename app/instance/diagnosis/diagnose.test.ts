import { sql } from "kysely";
import { expect, test } from "vitest";
import { withCredentials } from "~/github/app-health.server";
import { storeCredentials } from "~/github/credentials.server";
import { requiredPermissions } from "~/github/manifest";
import { enqueue } from "~/platform/jobs.server";
import { getSigningKey } from "~/signatures/receipts/keys.server";
import { beat } from "../../../jobs/repair-queue";
import { startProject } from "../../../test/project";
import { diagnose } from "./diagnose.server";

/** The findings that are not fine, by topic. Each must carry a remedy. */
async function troubles(services) {
  const found = (await diagnose(services)).findings.filter(({ status }) => status !== "ok");
  for (const { remedy } of found) expect(remedy).toBeTruthy();
  return Object.fromEntries(
    found.map(({ topic, status, summary, details = [] }) => [
      topic,
      [`${status}: ${summary}`, ...details].join("\n"),
    ]),
  );
}

async function startHealthy() {
  const app = await startProject();
  await app.signIn("sandbox-admin");
  await app.drain();
  await beat(app.services, "worker");
  await getSigningKey(app.services);
  expect(await troubles(app.services)).toEqual({});
  return app;
}

const saying = (words) => expect.stringContaining(words);

test("each fault on GitHub's side is named", async () => {
  const app = await startHealthy();
  const { services, github } = app;
  const { credentials } = services.config.github;
  const using = (change) => withCredentials(services, { ...credentials, ...change });
  expect(await troubles(using({ appId: 1 }))).toEqual({ "GitHub App": saying("not accept App 1") });
  expect(await troubles(using({ clientSecret: "x" }))).toEqual({
    "GitHub App": saying("client secret"),
  });

  await github.setFaults({ dropWebhooks: true });
  await github.createRepo({ owner: "acme", name: "lost" });
  expect(await troubles(services)).toEqual({
    Deliveries: saying("fault: GitHub's latest delivery"),
  });
  await github.setFaults({});
  await github.suspend("acme");
  await app.drain();
  await github.updateApp({
    permissions: { ...requiredPermissions, pull_requests: "read" },
    events: ["pull_request"],
    webhookUrl: `${app.url}/old`,
  });
  expect(await troubles(services)).toEqual({
    Deliveries: expect.stringMatching(/^warning: Deliveries arrive now.*failed to connect/s),
    Permissions: expect.stringMatching(/^fault:.*Pull requests \(write\).*merge_group/),
    "Webhook URL": saying(`fault: GitHub sends webhooks to ${app.url}/old`),
    Installations: saying("acme is suspended"),
  });

  await github.setFaults({ errorRate: 1 });
  expect((await troubles(services))["GitHub App"]).toContain("could not be asked");
});

test("each fault of the instance's own is named", async () => {
  const app = await startHealthy();
  const { services } = app;
  const { config, db } = services;
  const using = (change) => ({ ...services, config: { ...config, ...change } });
  const secretKey = "another key, also of at least 32 characters";
  expect(await troubles(using({ secretKey }))).toEqual({ "Secret key": saying("signs receipts") });
  await storeCredentials(services, config.github.credentials);
  const github = { ...config.github, credentials: null };
  expect(await troubles(using({ github }))).toEqual({});
  expect(await troubles(using({ github, secretKey }))).toEqual({ "Secret key": saying("fault:") });
  expect(await troubles(using({ mail: null }))).toEqual({ Mail: saying("warning:") });

  await sql`update workers set seen_at = now() - interval '5 minutes'`.execute(db);
  await enqueue(services, "prune", {}, { runAt: new Date(Date.now() - 3_600_000) });
  await app.sandbox.close();
  expect(await troubles(services)).toEqual({
    Workers: saying("fault: No worker has been heard from since"),
    Queue: "fault: 1 job is waiting, the oldest for 1 hour.",
    Mail: saying("fault: The server at 127.0.0.1"),
    "GitHub App": saying("could not be asked"),
  });

  await sql`delete from kysely_migration where name = '0010-instance'`.execute(db);
  expect(await troubles(services)).toEqual({
    Database: "fault: It lacks 1 migration.\n0010-instance",
  });
});
