import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const folders = ["app", "db", "jobs", "public", "sandbox", "server"];
const files = [
  "package-lock.json",
  "remix.config.js",
  "vite.cli.config.ts",
  "vite.config.ts",
  "vite.shared.ts",
  "vite.threads.config.ts",
];
const outputs = ["build/server/index.js", "build/cli/cli.js"];

function changedAt(path) {
  return statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Folders count too: their time changes when a file in them is removed. */
function sources() {
  const inside = folders
    .filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)),
    );
  return [...files, ...folders, ...inside].filter((path) => !/\.test\.tsx?$/.test(path));
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** A checkout with its development dependencies; an installed package is neither. */
export const canBuild = ["vite.config.ts", "node_modules/@remix-run/dev"].every(changedAt);

export const isBuilt = () => outputs.every(changedAt);

/** In a checkout, builds when the build is missing or older than the sources. */
export function ensureBuild() {
  if (!canBuild) {
    if (!isBuilt()) fail("Countersign is not built. In a checkout, run `npm ci` first.");
    return;
  }
  const builtAt = Math.min(...outputs.map(changedAt));
  if (sources().every((path) => changedAt(path) <= builtAt)) return;

  console.error("Building Countersign…");
  const { status, stdout, stderr } = spawnSync("npm run build", {
    cwd: root,
    shell: true,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0) fail(`${stdout}${stderr}\nThe build failed.`);
}
