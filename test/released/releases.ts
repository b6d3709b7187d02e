import { readdirSync, readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import postgres from "postgres";
import { onTestFinished } from "vitest";
import { inspectBackup, restoreBackup } from "~db/backup/restore";
import { migrate } from "~db/migrate";
import { createDatabase } from "../database";
import { startInstance } from "../instance";

const here = fileURLToPath(new URL(".", import.meta.url));

function describeRelease(name) {
  const path = (file) => join(here, name, "fixtures", file);
  const bytes = (file) =>
    (file.endsWith(".gz") ? gunzipSync : Buffer.from)(readFileSync(path(file)));
  const text = (file) => bytes(file).toString();
  const json = (file) => JSON.parse(text(file));
  const list = (folder) => readdirSync(path(folder)).map((file) => `${folder}/${file}`);
  return { name, path, bytes, text, json, list, ...json("facts.json") };
}

/** One for each numbered folder: its files, and what its `facts.json` says of them. */
export const releases = readdirSync(here)
  .filter((name) => /^\d+$/.test(name))
  .map(describeRelease);

const loaders = {
  async database(release, url) {
    const sql = postgres(url, { max: 1, onnotice: () => {} });
    await sql.unsafe(release.text("database.sql.gz")).finally(() => sql.end());
    await migrate(url);
  },
  async backup(release, url) {
    const file = release.path("backup");
    await restoreBackup(url, file, await inspectBackup(file));
  },
};

/**
 * Today's code on a release's `database` or `backup`, with GitHub as that release left it. No job
 * has run yet. `api` calls with the key that the release gave its maintainer.
 */
export async function upgrade(release, source = "database") {
  const databaseUrl = await createDatabase(onTestFinished, { isBare: true });
  await loaders[source](release, databaseUrl);
  const folder = await mkdtemp(join(tmpdir(), "countersign-github-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const stateFile = join(folder, "state");
  await writeFile(stateFile, release.bytes("github.state.gz"));
  const settings = { SECRET_KEY: release.secretKey };
  const instance = await startInstance({ databaseUrl, stateFile, settings, signerCopies: true });

  async function api(method, path, body) {
    const reply = await fetch(instance.url + path, {
      method,
      headers: { authorization: `Bearer ${release.apiKey}` },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(`${method} ${path} gave ${reply.status}: ${text}`);
    return /\.\w+$/.test(path) ? text : JSON.parse(text).data;
  }

  async function checkOf(number) {
    await instance.drain();
    const { headSha } = await instance.github.pull("acme/widget", number);
    const [run] = await instance.github.checks("acme/widget", headSha);
    return { ...run, ...run.output };
  }

  return { ...instance, api, checkOf };
}
