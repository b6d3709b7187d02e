import { parseArgs } from "node:util";

export type Options = Record<string, string | boolean | undefined>;

/** What each file in `commands/` exports. The file's name is the command's. */
export type Command = {
  summary: string;
  /** The names of its arguments, all required, such as ["FILE"]. */
  operands?: string[];
  /** Its options and what each takes, such as { key: "FILE" }; null for a flag. */
  options?: Record<string, string | null>;
  /** Unless it opens the instance's database: it fills a "new" one, or uses "none". */
  database?: "new" | "none";
  /** Throws, or sets `process.exitCode`, to fail. */
  run(operands: string[], options: Options): Promise<void>;
};

export function helpFor(name: string, { summary, operands = [], options = {} }: Command): string {
  const optional = Object.entries(options).map(([option, value]) =>
    value ? `[--${option} ${value}]` : `[--${option}]`,
  );
  return `Usage: countersign ${[name, ...operands, ...optional].join(" ")}\n\n${summary}.`;
}

/** The words after a command's name, or what is wrong with them. */
export function readArguments(
  { operands = [], options = {} }: Command,
  args: string[],
): { operands: string[]; options: Options } | { problem: string } {
  const known = Object.entries(options).map(
    ([name, value]) => [name, { type: value ? "string" : "boolean" }] as const,
  );
  try {
    const given = parseArgs({ args, options: Object.fromEntries(known), allowPositionals: true });
    const [missing] = operands.slice(given.positionals.length);
    const [extra] = given.positionals.slice(operands.length);
    if (missing !== undefined) return { problem: `${missing} is missing.` };
    if (extra !== undefined) return { problem: `“${extra}” is one argument too many.` };
    return { operands: given.positionals, options: { ...given.values } };
  } catch (error) {
    return { problem: (error as Error).message };
  }
}
