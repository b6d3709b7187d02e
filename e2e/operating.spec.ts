import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startEmbeddedPostgres } from "../db/embedded";
import { scratchFolder } from "../db/testing/scratch";
import { finish, freePorts } from "./support/instance";
import { expect, test as base } from "./support/test";

const test = base.extend<{ folder: string }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here
  folder: async ({}, use) => {
    const { path, remove } = scratchFolder();
    await use(path);
    remove();
  },
});

const failure = (words: RegExp) => ({ code: 1, output: expect.stringMatching(words) });

test("no command replaces a missing key, and those that need it stop", async ({
  folder,
  startInstance,
}) => {
  const first = await startInstance({}, "start");
  const [PORT] = await freePorts(1);
  const settings = { DATA_DIR: first.dataDir, PORT };
  const keyFile = join(first.dataDir, "secret-key");
  rmSync(keyFile);
  for (const command of ["start", "web", "worker", "doctor"]) {
    expect(await finish([command], settings)).toEqual(failure(/is not set[^]*replace-lost-key/));
  }
  for (const args of [
    ["migrate"],
    ["backup", join(folder, "b")],
    ["verify", import.meta.filename],
  ]) {
    await finish(args, settings);
  }
  expect(existsSync(keyFile)).toBe(false);

  await first.stop();
  expect(await finish(["replace-lost-key", "--yes"], settings)).toMatchObject({ code: 0 });
  const second = await startInstance(settings, "start");
  expect((await (await fetch(`${second.url}/.well-known/jwks.json`)).json()).keys).toHaveLength(2);
});

test("DATA_DIR is not passed over for the DATABASE_URL in .env", async ({ folder, demo }) => {
  const [file, DATA_DIR] = [join(folder, "backup"), join(folder, "data")];
  await finish(["backup", file], { DATA_DIR: join(demo.dataDir, "demo") });
  const [port] = await freePorts(1);
  const envFile = `DATABASE_URL=postgres://user@127.0.0.1:${port}/elsewhere`;
  const run = (args: string[], more = {}) => finish(args, { DATA_DIR, ...more }, envFile);

  expect(await run(["migrate"])).toEqual(failure(/Using the DATABASE_URL in .env[^]*elsewhere/));
  expect(await run(["restore", file])).toEqual({
    code: 0,
    output: expect.stringContaining(`to the embedded Postgres in ${DATA_DIR}`),
  });
  for (const args of [["start"], ["worker"], ["migrate"], ["doctor"], ["backup", `${file}2`]]) {
    expect(await run(args)).toEqual(failure(/DATA_DIR holds one database/));
  }
  expect(await run(["migrate"], { DATABASE_URL: "" })).toMatchObject({ code: 0 });
  const agreed = await finish(["migrate"], { DATA_DIR }, `${envFile}\nDATA_DIR=${DATA_DIR}`);
  expect(agreed).toEqual(failure(/^Countersign cannot use the database at .*elsewhere/));
});

test("a backup replaces a file only when told to, and never a pipe", async ({ folder, demo }) => {
  const [file, pipe] = [join(folder, "backup"), join(folder, "pipe")];
  const backup = (...args: string[]) =>
    finish(["backup", ...args], { DATA_DIR: join(demo.dataDir, "demo") });
  writeFileSync(file, "mine");
  expect(await backup(file)).toEqual(failure(/exists already.*--force/));
  expect(readFileSync(file, "utf8")).toBe("mine");
  expect(await backup("--force", file)).toMatchObject({ code: 0 });
  expect(readFileSync(file, "utf8")).not.toBe("mine");
  spawnSync("mkfifo", [pipe]);
  for (const target of [pipe, folder, "-"]) {
    expect(await backup("--force", target)).toEqual(failure(/ordinary file/));
  }
});

test("on a full disk, health, backup, doctor and start say so", async ({
  folder,
  startInstance,
}) => {
  const disk = join(folder, "disk");
  mkdirSync(disk);
  const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=150m", "tmpfs", disk]);
  test.skip(mounted.status !== 0, "Only root can make a small disk.");
  const [filler, DATA_DIR] = [join(disk, "filler"), join(disk, "data")];
  const fill = () =>
    expect(() => writeFileSync(filler, Buffer.alloc(150 * 2 ** 20), { flag: "a" })).toThrow();
  const postgres = await startEmbeddedPostgres({ directory: join(DATA_DIR, "postgres") });
  try {
    // One database, which the second process knows only by its address.
    const external = { DATABASE_URL: postgres.url, SECRET_KEY: "k".repeat(32) };
    const embedded = { DATA_DIR, SECRET_KEY: external.SECRET_KEY };
    const servers = [await startInstance(embedded, "web"), await startInstance(external, "web")];
    fill();
    for (const { url } of servers) {
      const health = await fetch(`${url}/api/health`);
      expect([health.status, await health.text()]).toEqual([503, expect.stringMatching(/is full/)]);
    }
    for (const settings of [embedded, external]) {
      expect(await finish(["doctor"], settings)).toEqual(failure(/FAULT +Database .* is full/));
    }
    expect(await finish(["backup", join(disk, "b")], embedded)).toEqual(failure(/disk is full/));
    expect(await finish(["backup", join(folder, "b")], embedded)).toMatchObject({ code: 0 });
    rmSync(filler);
    for (const { url, stop } of servers) {
      await expect.poll(async () => (await fetch(`${url}/api/health`)).status).toBe(200);
      await stop();
    }

    await postgres.stop();
    fill();
    for (const args of [["backup", join(folder, "c")], ["doctor"], ["worker"]]) {
      const result = await finish(args, embedded);
      expect(result).toEqual(failure(/The disk of .* is full/));
      expect(result.output).not.toMatch(/^\s+at |DATABASE_URL/m);
    }
  } finally {
    await postgres.stop();
    spawnSync("umount", ["--lazy", disk]);
  }
});
