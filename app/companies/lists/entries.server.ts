import * as v from "valibot";
import { Refusal } from "~/platform/refusal";
import { emailAddress, githubLogin } from "~/platform/schemas";
import type { RuleType } from "../schemas";
import { readDomainRule } from "./domains.server";

/**
 * Why a domain counts. An `appointee` is a manager who has only a maintainer's word behind them;
 * `import` is for a domain that came with a signature that nobody has approved.
 */
export type Proof = "address" | "maintainer" | "appointee" | "import";

export type Entry = {
  type: RuleType;
  value: string;
  unicodeValue?: string | null;
  githubId?: number;
  proof?: Proof;
};

/** Two entries that share one of these stand for the same thing. */
export function namesOfEntry({
  type,
  value,
  githubId,
}: Pick<Entry, "type" | "value"> & { githubId?: number | null }): string[] {
  return [`${type} ${value.toLowerCase()}`, ...(githubId ? [`${type} #${githubId}`] : [])];
}

const PROBLEMS_SHOWN = 10;

function readEntry(type: RuleType, text: string): Entry | { problem: string } {
  if (type === "domain") {
    const rule = readDomainRule(text);
    return "problem" in rule ? rule : { type, ...rule };
  }
  const parsed =
    type === "email"
      ? v.safeParse(emailAddress, text)
      : v.safeParse(githubLogin, text.replace(/^https:\/\/github\.com\/([^/]+)\/?$/, "$1"));
  if (parsed.success) return { type, value: parsed.output };
  return {
    problem: `“${text}” is not ${type === "email" ? "an e-mail address" : "a GitHub login"}.`,
  };
}

/** The distinct entries among `texts`, and what is wrong with the rest. */
export function readEntries(
  type: RuleType,
  texts: string[],
): { entries: Entry[]; problems: string[] } {
  const entries = new Map<string, Entry>();
  const problems: string[] = [];
  for (const text of texts) {
    const entry = readEntry(type, text);
    if ("problem" in entry) problems.push(entry.problem);
    else entries.set(entry.value.toLowerCase(), entry);
  }
  return { entries: [...entries.values()], problems };
}

export function summarize(problems: string[]): string {
  const more = problems.length - PROBLEMS_SHOWN;
  return problems.slice(0, PROBLEMS_SHOWN).join(" ") + (more > 0 ? ` And ${more} more.` : "");
}

export function refuseProblems(field: string, problems: string[]): void {
  if (problems.length === 0) return;
  const message = summarize(problems);
  throw new Refusal("invalid", message, { fields: { [field]: [message] } });
}

/** One bad entry refuses all of them, as an error of `field`. */
export function requireEntries(type: RuleType, texts: string[], field: string): Entry[] {
  const { entries, problems } = readEntries(type, texts);
  refuseProblems(field, problems);
  return entries;
}
