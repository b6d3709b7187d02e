import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { helpFor, readArguments, type Command } from "./command";
import { loadEnvFile } from "./env-file";
import { packageRoot } from "./package-root";

const USAGE_ERROR = 2;

// On a machine with much memory, V8 would let garbage grow to three times what is in use.
setFlagsFromString("--heap-growing-percent=40");

const commands = new Map(
  Object.entries(import.meta.glob<Command>(["./commands/*.ts", "!**/*.test.ts"])).map(
    ([path, load]) => [basename(path, ".ts"), load],
  ),
);

async function usage(): Promise<string> {
  const lines = await Promise.all(
    [...commands].map(async ([name, load]) => {
      const { operands = [], summary } = await load();
      return `  ${[name, ...operands].join(" ").padEnd(18)}${summary}`;
    }),
  );
  return `Usage: countersign COMMAND

${lines.join("\n")}

  --help            Show this text; after a command, its options
  --version         Show the version

Settings come from the environment, or from .env; see docs/settings.md.`;
}

function version(): string {
  const manifest = readFileSync(join(packageRoot(), "package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

function refuse(message: string): void {
  console.error(message);
  process.exitCode = USAGE_ERROR;
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version" || name === "-v") return console.log(version());
  if (name === "--help" || name === "-h" || name === "help") return console.log(await usage());
  if (name === undefined) return refuse(await usage());
  const command = await commands.get(name)?.();
  if (!command) return refuse(`There is no command “${name}”.\n\n${await usage()}`);

  const help = helpFor(name, command);
  if (args.includes("--help") || args.includes("-h")) return console.log(help);
  const given = readArguments(command, args);
  if ("problem" in given) return refuse(`${given.problem}\n\n${help}`);
  loadEnvFile(command);
  await command.run(given.operands, given.options);
}

function report(error: unknown): void {
  // Our own errors are worded for the operator. Any other is a fault, and needs its stack.
  const worded = error instanceof Error && ["Error", "Refusal"].includes(error.name);
  const verbose = /^(debug|trace)$/i.test(process.env.LOG_LEVEL ?? "");
  console.error(worded && !verbose ? error.message : error);
  process.exitCode = 1;
}

// Not awaited: the commands import this module's chunk, and would wait for it for ever.
void main(process.argv.slice(2))
  .catch(report)
  // A socket that a library left open must not keep a finished command alive.
  .finally(() => setTimeout(() => process.exit(), 1_000).unref());
