import type { Server } from "node:http";
import { resolve } from "node:path";
import { loadConfig, readSettings, type Environment } from "~/platform/settings.server";
import { openServices } from "../database";
import type { Frontend } from "../http/app";
import { listen } from "../http/listen";
import { runUntilSignal, type Defer } from "../lifetime";
import { serveWeb } from "../web";
import { superviseWorker } from "../worker";
import { followPorts } from "./follow-ports";
import { openSandbox, settingsFor } from "./sandbox";
import { seedDemo } from "./seed";

/** Anyone can sign in as anyone in the sandbox, so nothing here is open to the network. */
const LOOPBACK = "127.0.0.1";

/** What belongs to the operator's real instance, which a demo must never touch. */
const IGNORED =
  /^(GITHUB_.*|DATABASE_URL|SECRET_KEY|SMTP_URL|MAIL_FROM|ALLOWED_ACCOUNTS|APP_URL|HOST|SENTRY_DSN|METRICS_.*|HTTPS?_PROXY|https?_proxy)$/;

function demoEnvironment(): Environment {
  const kept = Object.entries(process.env).filter(([name]) => !IGNORED.test(name));
  return { ...Object.fromEntries(kept), LOG_LEVEL: process.env.LOG_LEVEL || "warn" };
}

function welcome(links: { label: string; url: string }[], folder: string): string {
  const stops = links.map(({ label, url }) => `  ${label}\n    ${url}`);
  return `
The demo is ready. GitHub is simulated, and so is mail.

${stops.join("\n")}

Its data is in ${folder}; delete that folder to start afresh. Ctrl-C stops it.`;
}

/** Web, worker and sandbox with sample data, all kept in the folder `name` below DATA_DIR. */
export function runDemo(
  name: string,
  loadFrontend: (server: Server, defer: Defer) => Promise<Frontend>,
): Promise<void> {
  return runUntilSignal(async (defer) => {
    const env = demoEnvironment();
    const { PORT, SANDBOX_PORT, DATA_DIR } = readSettings(env);
    const folder = resolve(DATA_DIR, name);
    const appUrl = `http://localhost:${PORT}`;
    const listener = await listen(PORT, LOOPBACK);
    defer(listener.close);
    console.log("Starting the demo…");

    const sandbox = await openSandbox({ port: SANDBOX_PORT, folder, appUrl }, defer);
    const config = loadConfig({
      ...env,
      ...settingsFor(sandbox),
      HOST: LOOPBACK,
      DATA_DIR: folder,
    });
    const { services, databaseUrl } = await openServices(config, defer);
    await followPorts(services);
    // Deferred before the worker, so that it outlives the jobs whose calls cause webhooks.
    serveWeb(listener, { services, ...(await loadFrontend(listener.server, defer)) }, defer);
    await superviseWorker(services, databaseUrl, defer);

    const links = [
      ...(await seedDemo(services, sandbox)),
      { label: config.branding.name, url: config.appUrl },
      { label: "The GitHub simulator", url: sandbox.url },
    ];
    const distinct = links.filter(({ url }, at) => at === links.findIndex((it) => it.url === url));
    console.log(welcome(distinct, folder));
  });
}
