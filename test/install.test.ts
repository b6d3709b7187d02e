import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "~db/testing/scratch";

/** A clone in which `npm ci` has not run. It lists no dependencies, so npm needs no network. */
function freshClone() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  const clone = join(path, "clone");
  cpSync("bin", join(clone, "bin"), { recursive: true });
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const bare = { ...manifest, dependencies: {}, devDependencies: {} };
  writeFileSync(join(clone, "package.json"), JSON.stringify(bare));
  const env = { PATH: process.env.PATH, HOME: path };
  const git = (...args) => execFileSync("git", args, { cwd: clone, env, stdio: "pipe" });
  git("init");
  git("add", ".");
  git("-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "Start");
  const npm = (...args) =>
    spawnSync("npm", [...args, "--no-audit", "--no-update-notifier"], {
      cwd: clone,
      env,
      encoding: "utf8",
    });
  return { clone, prefix: join(path, "prefix"), npm };
}

test("packing a fresh clone fails with the remedy, and leaves no package", () => {
  const { clone, npm } = freshClone();
  expect(npm("pack")).toMatchObject({ status: 1, stderr: expect.stringContaining("`npm ci`") });
  expect(readdirSync(clone).join()).not.toContain(".tgz");
});

test("a global install from git fails with the remedy, and leaves no command", () => {
  const { clone, prefix, npm } = freshClone();
  expect(npm("install", "--global", "--prefix", prefix, `git+file://${clone}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("npm pack"),
  });
  expect(existsSync(join(prefix, "bin")) ? readdirSync(join(prefix, "bin")) : []).toEqual([]);
});

test("installing only the production dependencies needs no build tools", () => {
  expect(freshClone().npm("install", "--omit=dev").status).toBe(0);
});
