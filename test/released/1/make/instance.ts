import { once } from "node:events";
import { createServer } from "node:http";
import { loadConfig } from "~/platform/settings.server";
import { createSandboxClient } from "../../../../sandbox/client";
import { startSandbox } from "../../../../sandbox/index";
import { createHttpApp } from "../../../../server/http/app";
import { closeServices, createServices } from "../../../../server/services";
import { driveQueue } from "../../../queue";
import { sourceBuild } from "../../../source-build";
import { Visitor } from "../../../visitor";

export const SECRET_KEY = "the key of the released fixtures, for tests only";

/** The release's own `startInstance` can neither keep GitHub's state nor start twice on one database. */
export async function start({ databaseUrl, stateFile }) {
  const server = createServer({ keepAliveTimeout: 120_000 });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const sandbox = await startSandbox({ port: 0, appUrl: url, stateFile });
  const config = loadConfig({
    APP_URL: url,
    SECRET_KEY,
    GITHUB_URL: sandbox.url,
    GITHUB_API_URL: sandbox.apiUrl,
    SMTP_URL: sandbox.smtpUrl,
    ALLOWED_ACCOUNTS: "*",
    RATE_LIMIT_PER_MINUTE: "0",
    LOG_LEVEL: "error",
    GITHUB_APP_ID: String(sandbox.app.id),
    GITHUB_PRIVATE_KEY: sandbox.app.privateKey,
    GITHUB_CLIENT_ID: sandbox.app.clientId,
    GITHUB_CLIENT_SECRET: sandbox.app.clientSecret,
    GITHUB_WEBHOOK_SECRET: sandbox.app.webhookSecret,
  });
  const services = createServices(config, databaseUrl);
  server.on("request", createHttpApp({ services, build: sourceBuild }));
  const { close, ...queue } = driveQueue({ services, sandbox, databaseUrl, signerCopies: true });
  return {
    ...queue,
    url,
    github: createSandboxClient(sandbox.url),
    anonymous: () => new Visitor(services),
    async signIn(login) {
      const visitor = new Visitor(services);
      await visitor.open(`/auth/github?login=${login}`);
      return visitor;
    },
    async stop() {
      await close();
      await sandbox.close();
      server.closeAllConnections();
      server.close();
      await closeServices(services);
    },
  };
}
