import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { issueSetupLink } from "~/instance/setup/access.server";
import { enqueue } from "~/platform/jobs.server";
import { queueMail } from "~/platform/mail/send.server";
import { encrypt, ERASED_IDENTIFIERS } from "~/platform/secrets.server";
import { loadConfig } from "~/platform/settings.server";
import { listPublicKeys } from "~/signatures/receipts/keys.server";
import { scratchFolder } from "~db/testing/scratch";
import { createDatabase } from "../test/database";
import { startInstance } from "../test/instance";
import { startProject } from "../test/project";
import { releases, upgrade } from "../test/released/releases";
import * as replaceLostKey from "./commands/replace-lost-key";
import * as verify from "./commands/verify";
import { openServices } from "./database";
import { withCleanup } from "./lifetime";

const NEW_KEY = "a new key, also of at least 32 characters";
const mail = { to: "someone@example.com", subject: "Hello", paragraphs: ["Hello."] };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function folder() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  return path;
}

/** Does what `start`, `web` and `worker` do first, and gives the key that they would run with. */
async function start(env) {
  let key;
  await withCleanup(async (defer) => {
    key = (await openServices(loadConfig(env), defer)).services.config.secretKey;
  });
  return key;
}

async function command({ run }, env, operands, options = {}) {
  for (const [name, value] of Object.entries({ SECRET_KEY: "", ...env })) vi.stubEnv(name, value);
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  await run(operands, options);
  return printed.mock.lastCall[0];
}

test("processes that start together on an empty database make one key, and keep others out", async () => {
  const env = { DATABASE_URL: await createDatabase(), DATA_DIR: join(folder(), "data") };
  const keys = await Promise.all([1, 2, 3].map(() => start(env)));
  expect(new Set([...keys, await start(env)]).size).toBe(1);
  expect(readdirSync(env.DATA_DIR)).toEqual(["secret-key"]);
  expect(statSync(join(env.DATA_DIR, "secret-key")).mode & 0o777).toBe(0o600);
  await expect(start({ ...env, DATA_DIR: folder() })).rejects.toThrow(/SECRET_KEY is not set/);
});

test("queued mail alone is a secret that a missing key must not strand", async () => {
  const { services, databaseUrl } = await startInstance();
  await queueMail(services, mail);
  await expect(start({ DATABASE_URL: databaseUrl, DATA_DIR: folder() })).rejects.toThrow(/mail/);
});

test("no request makes a second receipt key", async () => {
  const first = await startInstance();
  expect((await fetch(`${first.url}/.well-known/jwks.json`)).status).toBe(200);
  const settings = { SECRET_KEY: NEW_KEY, LOG_LEVEL: "silent" };
  const second = await startInstance({ databaseUrl: first.databaseUrl, settings });
  await fetch(`${second.url}/.well-known/jwks.json`);
  expect((await listPublicKeys(first.services)).keys).toHaveLength(1);
});

test.each(releases)("release $name: a lost key stops the start until replaced", async (release) => {
  const { databaseUrl, services } = await upgrade(release);
  const env = { DATABASE_URL: databaseUrl, DATA_DIR: folder() };
  const old = { ...env, SECRET_KEY: release.secretKey };
  const evidence = async () => {
    const rows = sql`select t::text from signatures t union all select t::text from receipts t`;
    return (await sql`${rows} order by 1`.execute(services.db)).rows;
  };
  const before = await evidence();
  await start(old);
  await expect(command(replaceLostKey, old, [], { yes: true })).rejects.toThrow("No key is lost");

  const waysOut = /old key[^]*wrong database[^]*countersign replace-lost-key/;
  await expect(start({ ...env, SECRET_KEY: NEW_KEY })).rejects.toThrow(waysOut);
  await expect(start(env)).rejects.toThrow(waysOut);
  await expect(command(replaceLostKey, env, [])).rejects.toThrow(/again with --yes/);
  expect(existsSync(join(env.DATA_DIR, "secret-key"))).toBe(false);
  await start(old);

  await command(replaceLostKey, env, [], { yes: true });
  const SECRET_KEY = await start(env);
  await expect(start(old)).rejects.toThrow(waysOut);
  expect(await evidence()).toEqual(before);
  for (const receipt of release.list("receipts")) {
    expect(await command(verify, env, [release.path(receipt)])).not.toMatch(/not /i);
    expect(process.exitCode).toBeFalsy();
  }
  const { url } = await startInstance({ databaseUrl, settings: { SECRET_KEY } });
  const { keys } = await (await fetch(`${url}/.well-known/jwks.json`)).json();
  expect(keys).toEqual([...release.json("jwks.json").keys, expect.anything()]);
  const events = await services.db
    .selectFrom("auditEvents")
    .select("after")
    .where("action", "=", "instance.lost-key-replaced")
    .execute();
  expect(events).toMatchObject([{ after: { receiptKeyId: keys[1].kid } }]);
});

test("jobs that only the lost key opens are dropped, and an erasure is still carried out", async () => {
  const app = await startProject();
  const { services, databaseUrl } = app;
  await app.openPull(await app.signIn("erased-person"));
  await queueMail(services, mail);
  const sealed = encrypt(services.config, ERASED_IDENTIFIERS, '["erased-person"]');
  await enqueue(services, "erase-from-deliveries", { accountId: app.agreement.accountId, sealed });
  const payloads = async () =>
    JSON.stringify(await services.db.selectFrom("deliveries").select("payload").execute());
  expect(await payloads()).toContain("erased-person");

  const env = { DATABASE_URL: databaseUrl, SECRET_KEY: NEW_KEY };
  expect(await command(replaceLostKey, env, [], { yes: true })).toContain("mails dropped: 1");
  expect(await app.jobs()).toEqual([]);
  expect(await payloads()).not.toContain("erased-person");
});

test("an App from the set-up is connected again, and its admin stays", async () => {
  const first = await startInstance({ withApp: false });
  const { id, ...secrets } = await first.github.registerApp(first.url);
  const { privateKey, clientId, clientSecret, webhookSecret } = secrets;
  async function connect(instance, link) {
    const operator = await instance.anonymous();
    await operator.open(link);
    const answers = { appId: id, privateKey, clientId, clientSecret, webhookSecret };
    return { operator, page: await operator.submit("/setup/existing", answers) };
  }
  const oldLink = await issueSetupLink(first.services);
  const { operator, page } = await connect(first, oldLink);
  const signIn = /href="(\/auth\/github\?[^"]*)"/.exec(page.html)[1].replaceAll("&amp;", "&");
  await operator.open(`${signIn}&login=sandbox-admin`);
  expect(await issueSetupLink(first.services)).toBeNull();

  const env = { DATABASE_URL: first.databaseUrl, SECRET_KEY: NEW_KEY };
  await expect(start(env)).rejects.toThrow("the GitHub App's credentials");
  expect(await command(replaceLostKey, env, [], { yes: true })).toContain("Use an existing App");
  await start(env);
  const { url: GITHUB_URL, apiUrl: GITHUB_API_URL } = first.sandbox;
  const settings = { SECRET_KEY: NEW_KEY, GITHUB_URL, GITHUB_API_URL };
  const second = await startInstance({ withApp: false, databaseUrl: first.databaseUrl, settings });
  await first.github.updateApp({ webhookUrl: `${second.url}/api/webhooks/github` });
  const again = await connect(second, await issueSetupLink(second.services));
  expect(again.page).toMatchObject({ status: 200, text: expect.stringContaining("Sign in") });
  expect(await second.services.github.credentials()).toMatchObject({ appId: id });
  expect(await issueSetupLink(second.services)).toBeNull();
});
