import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { loadConfig } from "~/platform/settings.server";
import { createSandboxClient } from "../sandbox/client";
import { startSandbox } from "../sandbox/index";
import { createHttpApp } from "../server/http/app";
import { closeServices, createServices } from "../server/services";
import { createDatabase } from "./database";
import { driveQueue } from "./queue";
import { sourceBuild } from "./source-build";
import { Visitor } from "./visitor";

function appSettings({ id, privateKey, clientId, clientSecret, webhookSecret }) {
  return {
    GITHUB_APP_ID: String(id),
    GITHUB_PRIVATE_KEY: privateKey,
    GITHUB_CLIENT_ID: clientId,
    GITHUB_CLIENT_SECRET: clientSecret,
    GITHUB_WEBHOOK_SECRET: webhookSecret,
  };
}

/**
 * A whole instance, with its own database and sandbox, that ends with the test. No worker runs
 * until `drain`. To share one between tests, pass an `onEnd` that collects the clean-ups.
 * Typesetting a signer's copy costs more than most tests do, so it takes `signerCopies`.
 * `settings` may be a function of the instance's `url` and `sandbox`.
 * `databaseUrl` and `stateFile` start it on a database and a GitHub that exist already.
 */
export async function startInstance({
  settings = {},
  withApp = true,
  signerCopies = false,
  onEnd = onTestFinished,
  databaseUrl = undefined,
  stateFile = undefined,
} = {}) {
  databaseUrl ??= await createDatabase(onEnd);
  const server = createServer({ keepAliveTimeout: 120_000 });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const sandbox = await startSandbox({ port: 0, appUrl: withApp ? url : undefined, stateFile });
  const config = loadConfig({
    APP_URL: url,
    SECRET_KEY: "a key for tests only, of at least 32 characters",
    GITHUB_URL: sandbox.url,
    GITHUB_API_URL: sandbox.apiUrl,
    SMTP_URL: sandbox.smtpUrl,
    ALLOWED_ACCOUNTS: "*",
    RATE_LIMIT_PER_MINUTE: "0",
    LOG_LEVEL: process.env.LOG_LEVEL ?? "error",
    ...(withApp && appSettings(sandbox.app)),
    ...(typeof settings === "function" ? settings({ url, sandbox }) : settings),
  });
  const services = createServices(config, databaseUrl);
  server.on("request", createHttpApp({ services, build: await sourceBuild() }));
  const { close, ...queue } = driveQueue({ services, sandbox, databaseUrl, signerCopies });
  onEnd(async () => {
    await close();
    await sandbox.close();
    server.closeAllConnections();
    server.close();
    await closeServices(services);
  });
  const github = createSandboxClient(sandbox.url);

  async function anonymous() {
    const visitor = new Visitor(services);
    await visitor.loadContext();
    return visitor;
  }

  /** Signs in through the sandbox, making the account there if need be. It can be a commit's author. */
  async function signIn(login) {
    const account = await github.user(login).catch(() => github.createUser({ login }));
    const visitor = new Visitor(services);
    let response = await visitor.fetch(`/auth/github?login=${login}`);
    for (let hop = 0; hop < 2; hop++)
      response = await visitor.fetch(response.headers.get("location"));
    if (!(await visitor.loadContext()).actor) {
      throw new Error(
        `${login} was not signed in: ${response.status} ${response.headers.get("location")}`,
      );
    }
    return Object.assign(visitor, account);
  }

  return {
    url,
    databaseUrl,
    services,
    sandbox,
    github,
    ...queue,
    anonymous,
    signIn,
  };
}
