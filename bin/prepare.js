import { canBuild, ensureBuild, fail, isBuilt } from "./ensure-build.js";

// npm runs this before packing, after cloning from git, and after `npm ci`, even with --omit=dev.
const { npm_command: command, npm_config_global, npm_config_location } = process.env;
const isGlobal = npm_config_global === "true" || npm_config_location === "global";

if (canBuild) {
  ensureBuild();
} else if (command === "pack" || command === "publish") {
  fail("Countersign cannot be packed without its build tools. Run `npm ci` here, then pack again.");
} else if (isGlobal && !isBuilt()) {
  // With --global, npm gives a clone no dependencies, and then links to it and deletes it.
  fail(`npm cannot build Countersign during a global install. Make the package first:

  npm install --global "./$(npm pack --silent GIT_URL)"

In a checkout, run \`npm ci\` first and leave GIT_URL out.`);
}
