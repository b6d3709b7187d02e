import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { Environment } from "~/platform/settings.server";
import { Client } from "./client";

export type Running = {
  pid: number;
  /** Resident memory in megabytes: now, and at its highest since `resetPeak`. */
  memory(): { now: number; peak: number };
  resetPeak(): void;
  stop(): Promise<void>;
};

export const PROGRAM = fileURLToPath(new URL("../../bin/countersign.js", import.meta.url));
export const FLOOR = fileURLToPath(new URL("floor-server.js", import.meta.url));

export async function until(what: string, holds: () => Promise<boolean>, ms = 20): Promise<void> {
  const deadline = Date.now() + 400_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(ms);
  }
}

async function isAnswering(port: number): Promise<boolean> {
  const client = await Client.open(port).catch(() => null);
  await client?.send({ path: "/api/health" }).finally(() => client.close());
  return client !== null;
}

/** Runs a Node program in `folder`, where its log goes too, and waits until its port answers. */
export async function startServer(
  args: string[],
  { folder, port, settings }: { folder: string; port: number; settings: Environment },
): Promise<Running> {
  const logFile = join(folder, `${port}.log`);
  const log = openSync(logFile, "w");
  const { PATH, NODE_OPTIONS } = process.env;
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env: {
      PATH,
      NODE_OPTIONS,
      NODE_ENV: "production",
      HOST: "127.0.0.1",
      PORT: String(port),
      ...settings,
    },
    stdio: ["ignore", log, log],
  });
  closeSync(log);
  const exited = once(child, "exit");
  const kill = (): boolean => child.kill();
  process.once("exit", kill);
  await until(`port ${port}`, () => {
    if (child.exitCode === null) return isAnswering(port);
    throw new Error(`${args.join(" ")} did not start:\n${readFileSync(logFile, "utf8")}`);
  });
  function megabytes(name: string): number {
    const status = readFileSync(`/proc/${child.pid}/status`, "utf8");
    return Number(new RegExp(`${name}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
  }
  return {
    pid: child.pid!,
    memory: () => ({ now: megabytes("VmRSS"), peak: megabytes("VmHWM") }),
    resetPeak: () => writeFileSync(`/proc/${child.pid}/clear_refs`, "5"),
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}

/** The time that a process's threads have run so far; 0 once it has ended. */
export function processorMs(pid: number): number {
  try {
    return readdirSync(`/proc/${pid}/task`)
      .map(
        (thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")) / 1e6,
      )
      .reduce((sum, ms) => sum + ms, 0);
  } catch {
    return 0;
  }
}
