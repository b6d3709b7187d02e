import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

/* Remakes one folder's fixtures, by running its `make/` inside a copy of the released commit. */

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = join("test", "released", process.argv[2] ?? "");
if (!fs.existsSync(join(root, folder, "commit"))) {
  process.stderr.write("Name a folder of test/released, as in: node test/released/remake.js 1\n");
  process.exit(2);
}

const commit = fs.readFileSync(join(root, folder, "commit"), "utf8").trim();
const copy = fs.mkdtempSync(join(tmpdir(), "countersign-released-"));
const run = (program, args, cwd = copy) => execFileSync(program, args, { cwd, stdio: "inherit" });
const lockIn = (place) => fs.readFileSync(join(place, "package-lock.json"), "utf8");

try {
  run("git", ["archive", "--output", join(copy, "source.tar"), commit], root);
  run("tar", ["-xf", "source.tar"]);
  if (lockIn(copy) === lockIn(root) && fs.existsSync(join(root, "node_modules"))) {
    fs.symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  } else {
    run("npm", ["ci"]);
  }
  fs.cpSync(join(root, folder, "make"), join(copy, folder, "make"), { recursive: true });
  fs.writeFileSync(join(copy, folder, "make.test.ts"), 'import "./make/main";\n');
  run("npx", ["vitest", "run", join(folder, "make.test.ts"), "--maxWorkers=1"]);
  fs.rmSync(join(root, folder, "fixtures"), { recursive: true, force: true });
  fs.cpSync(join(copy, folder, "fixtures"), join(root, folder, "fixtures"), { recursive: true });
} finally {
  fs.rmSync(copy, { recursive: true, force: true });
}
