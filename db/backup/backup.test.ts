import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { enqueue } from "~/platform/jobs.server";
import * as backup from "../../server/commands/backup";
import * as restore from "../../server/commands/restore";
import { createDatabase } from "../../test/database";
import { startProject } from "../../test/project";
import { startEmbeddedPostgres } from "../embedded";
import { migrate } from "../migrate";
import { scratchFolder } from "../testing/scratch";
import { readArchive, writeArchive } from "./archive";
import { inspectBackup, restoreBackup } from "./restore";
import { saveBackup } from "./save";
import { listTables, withSession } from "./session";

const KEY = "the key of the instance that was saved";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function folder() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  return path;
}

const query = (url, text, values?) =>
  withSession(url, async (session) => (await session.query(text, values)).rows);

async function emptyDatabase() {
  const url = await createDatabase();
  await query(url, "drop schema public, graphile_worker cascade; create schema public");
  return url;
}

/** Runs a command with these settings, and returns what it printed. */
async function command({ run }, file, settings) {
  const env = { DATABASE_URL: "", SECRET_KEY: KEY, ...settings };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value as string);
  const lines = [];
  for (const name of ["log", "warn"] as const) {
    vi.spyOn(console, name).mockImplementation((line) => lines.push(line));
  }
  await run([file]);
  return lines.join("\n");
}

function contents(url) {
  return withSession(url, async (session) => {
    const sources = [
      ...(await listTables(session)).map(({ name }) => name),
      "kysely_migration",
      "(select sequencename, last_value from pg_sequences where schemaname = 'public')",
      "(select conname, convalidated, pg_get_constraintdef(oid) from pg_constraint where contype = 'f')",
      "(select tgname, tgenabled from pg_trigger where not tgisinternal)",
      "(select key, task_id > 0, payload, priority, run_at from graphile_worker._private_jobs)",
    ];
    const found = {};
    for (const source of sources) {
      const { rows } = await session.query(`select t::text from ${source} t`);
      found[source] = rows.map(({ t }) => t).sort();
    }
    return found;
  });
}

test("an instance moves to embedded Postgres, and from there to a plain owner's database", async () => {
  const app = await startProject({ agreement: { text: "Tabs\tand \\. and\n\\.\n张伟 🖋" } });
  const signer = await app.signIn("signer");
  await app.openPull(signer);
  await app.sign(signer);
  await enqueue(app.services, "prune", {}, { runAt: new Date("2099-01-01") });
  await query(app.databaseUrl, "update deliveries set payload = $1 where id = 1", [
    randomBytes(1_500_000).toString("hex"),
  ]);
  const original = await contents(app.databaseUrl);
  expect(original.signatures).toHaveLength(1);
  expect(await app.jobs()).not.toHaveLength(0);

  const home = folder();
  const [first, second, DATA_DIR] = ["first", "second", "data"].map((name) => join(home, name));
  await command(backup, first, { DATABASE_URL: app.databaseUrl });
  expect(await command(restore, first, { DATA_DIR })).not.toContain("SECRET_KEY");
  expect(await command(backup, second, { DATA_DIR })).toContain("SECRET_KEY is not in the file");
  expect(statSync(second).mode & 0o777).toBe(0o600);
  expect(gunzipSync(readFileSync(second)).includes(KEY)).toBe(false);

  const external = await startEmbeddedPostgres({ directory: join(home, "external") });
  onTestFinished(external.stop);
  await query(external.url, "create role plain login password 'plain'");
  await query(external.url, "create database theirs owner plain");
  const DATABASE_URL = `postgres://plain:plain@${new URL(external.url).host}/theirs`;
  const SECRET_KEY = "another key, also of 32 characters or more";
  expect(await command(restore, second, { DATABASE_URL, SECRET_KEY })).toContain(
    "SECRET_KEY is not the one",
  );
  expect(await contents(DATABASE_URL)).toEqual(original);
  await expect(query(DATABASE_URL, "update signatures set major = 9")).rejects.toThrow(/evidence/);

  await expect(command(restore, second, { DATABASE_URL })).rejects.toThrow(/is not empty/);
  expect(await contents(DATABASE_URL)).toEqual(original);
});

test("a backup is one moment, whatever is written while it runs", async () => {
  const [source, target, file] = [await createDatabase(), await emptyDatabase(), `${folder()}/b`];
  await withSession(source, async (writer) => {
    // The backup takes its snapshot, and then waits here for the table.
    await writer.query("begin; lock table workers");
    const saved = saveBackup(source, file, null);
    const waiting = `select from pg_locks where not granted and relation = 'workers'::regclass
      and database = (select oid from pg_database where datname = current_database())`;
    await expect.poll(() => query(source, waiting), { timeout: 30_000 }).toHaveLength(1);
    await writer.query("insert into workers (id) values ('late'); commit");
    await saved;
  });
  await restoreBackup(target, file, await inspectBackup(file));
  expect(await query(source, "select from workers")).toHaveLength(1);
  expect(await query(target, "select from workers")).toHaveLength(0);
});

test("an old release's backup is loaded into its own schema, and then migrated", async () => {
  const [old, target, file] = [await emptyDatabase(), await emptyDatabase(), `${folder()}/b`];
  await migrate(old);
  await query(
    old,
    `drop schema public cascade; create schema public;
    ${readFileSync(new URL("../migrations/0001-github.sql", import.meta.url))};
    create table kysely_migration as select '0001-github' as name, '2020-01-01T00:00:00.000Z' as timestamp;
    create table operators_notes as select 'mine' as note;
    insert into accounts (id, login, type) values (7, 'acme', 'Organization')`,
  );
  await command(backup, file, { DATABASE_URL: old });
  const output = await command(restore, file, { DATABASE_URL: target });
  expect(output).toMatch(/Applied 0002-people[^]*Left out the table operators_notes/);
  expect(await query(target, "select login from accounts")).toEqual([{ login: "acme" }]);
  expect(await migrate(target)).toEqual([]);
});

test("a file that cannot be restored is refused by name, and changes nothing", async () => {
  const [source, home] = [await createDatabase(), folder()];
  const [file, DATA_DIR] = [join(home, "backup"), join(home, "data")];
  await saveBackup(source, file, null);
  const whole = readFileSync(file);
  const plain = gunzipSync(whole).toString("latin1");
  const zip = (text) => gzipSync(Buffer.from(text, "latin1"));
  await query(source, "insert into kysely_migration values ('9999-future', '2099')");
  await saveBackup(source, file, null);

  for (const [bytes, words] of [
    [readFileSync(file), /newer release.*9999-future/],
    [zip(plain.replace("backup 1", "backup 2")), /newer release/],
    [whole.subarray(0, whole.length / 2), /cut short/],
    [whole.subarray(0, -1), /cut short/],
    [zip(plain.slice(0, -37)), /cut short/],
    [zip(plain.replace("1970", "1971")), /damaged/],
    [zip(plain + plain), /damaged/],
    [zip("select 1;"), /not a Countersign backup/],
    ["login,email\n", /not a Countersign backup/],
    ["", /not a Countersign backup|cut short/],
  ] as const) {
    writeFileSync(file, bytes);
    await expect(command(restore, file, { DATA_DIR })).rejects.toThrow(words);
  }
  await expect(command(restore, `${file}-gone`, { DATA_DIR })).rejects.toThrow(/read \(ENOENT/);
  await expect(command(backup, `${file}-new`, { DATA_DIR })).rejects.toThrow(/no database in/);
  expect(existsSync(DATA_DIR)).toBe(false);
  await expect(saveBackup(source, `${DATA_DIR}/b`, null)).rejects.toThrow(/written \(ENOENT/);
});

test("a failure halfway leaves the earlier backup, or the empty database, as it was", async () => {
  const [source, target, home] = [await createDatabase(), await emptyDatabase(), folder()];
  const [file, bad] = [join(home, "good"), join(home, "bad")];
  await saveBackup(source, file, null);
  async function* withRows(replace) {
    for await (const frame of readArchive(file)) {
      yield frame.kind === "rows" ? { ...frame, body: replace() } : frame;
    }
  }
  const breaking = withRows(() => {
    throw new Error("broke off");
  });
  await expect(writeArchive(file, breaking)).rejects.toThrow("broke off");
  expect(readdirSync(home)).toEqual(["good"]);

  await writeArchive(
    bad,
    withRows(() => Buffer.from("nonsense\n")),
  );
  await expect(restoreBackup(target, bad, await inspectBackup(bad))).rejects.toThrow(/nonsense/);
  await restoreBackup(target, file, await inspectBackup(file));
  expect(await contents(target)).toEqual(await contents(source));
});
