import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import postgres from "postgres";
import { build } from "vite";
import { startEmbeddedPostgres } from "../db/embedded";
import { migrate } from "../db/migrate";

/** One Postgres for the whole run, with a migrated template that each test clones. */
export default async function setup({ provide }) {
  await build({ configFile: "vite.threads.config.ts", logLevel: "warn" });
  const folder = await mkdtemp(join(tmpdir(), "countersign-test-"));
  await chmod(folder, 0o755);
  const server = await startEmbeddedPostgres({ directory: join(folder, "postgres") });
  const admin = postgres(server.url, { max: 1 });
  await admin`alter system set fsync = off`;
  await admin`select pg_reload_conf()`;
  await admin`create database migrated`;
  await admin.end();
  const template = new URL(server.url);
  template.pathname = "/migrated";
  await migrate(template.href);
  provide("postgresUrl", server.url);
  return async () => {
    await server.stop();
    await rm(folder, { recursive: true, force: true });
  };
}
