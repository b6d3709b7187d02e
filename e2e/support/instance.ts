import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { createSandboxClient } from "../../sandbox/client";

export type Settings = Record<string, string>;
export type Instance = Awaited<ReturnType<typeof startInstance>>;

const program = fileURLToPath(new URL("../../bin/countersign.js", import.meta.url));
const readyLine = /The demo is ready|"msg":"(listening|working)"|The GitHub simulator is at/;
const START_MS = 110_000;

export async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => String((server.address() as AddressInfo).port));
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Runs the built command line, away from the developer's own settings and `.env`. */
export function runCommand(args: string[], settings: Settings = {}, envFile = "") {
  const cwd = mkdtempSync(join(tmpdir(), "countersign-e2e-"));
  if (envFile) writeFileSync(join(cwd, ".env"), envFile);
  const child = spawn(process.execPath, [program, ...args], {
    cwd,
    env: { PATH: process.env.PATH, HOST: "127.0.0.1", ...settings },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => (output += text));
  }
  const exited = once(child, "close").then(([code]) => code as number | null);
  return {
    child,
    exited,
    dataDir: settings.DATA_DIR ?? join(cwd, ".data"),
    output: () => output,
    /** Signals the process, and gives its exit code. Its data stays until `remove`. */
    stop: (signal: NodeJS.Signals = "SIGTERM") => (child.kill(signal), exited),
    async remove() {
      child.kill();
      await exited;
      rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export async function finish(args: string[], settings: Settings = {}, envFile = "") {
  const command = runCommand(args, settings, envFile);
  const code = await command.exited;
  await command.remove();
  return { code, output: command.output() };
}

/** Starts a long-running command on free ports with a temporary DATA_DIR, unless told others. */
export async function startInstance(settings: Settings = {}, command = "demo") {
  const [PORT, SANDBOX_PORT] = await freePorts(2);
  const all = { PORT, SANDBOX_PORT, RATE_LIMIT_PER_MINUTE: "0", ...settings };
  const running = runCommand([command], all);
  const deadline = Date.now() + START_MS;
  while (!readyLine.test(running.output())) {
    const ended = await Promise.race([running.exited.then(() => true), sleep(50, false)]);
    if (ended || Date.now() > deadline) {
      await running.remove();
      throw new Error(`countersign ${command} did not start:\n${running.output()}`);
    }
  }
  const sandboxUrl = `http://127.0.0.1:${all.SANDBOX_PORT}`;
  const url = `http://localhost:${all.PORT}`;
  return { ...running, url, sandboxUrl, sandbox: createSandboxClient(sandboxUrl) };
}
