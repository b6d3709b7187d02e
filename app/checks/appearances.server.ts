import {
  claimsToBeByServer,
  gitIdentity,
  type Commit,
  type GitIdentity,
} from "~/github/commits.server";
import type { PullRequest } from "~/github/pull-requests.server";
import type { Account } from "~/github/types";
import type { Config } from "~/platform/config";
import type { StoredAppearance } from "./overrides";
import { asOpener, type Role } from "./verdict";

const trailer = /^[ \t]*co-authored-by[ \t]*:(.*)$/gim;

/** Longer than any name and address; it bounds the work that one person's entry can cause. */
const ENTRY_LIMIT = 1_000;

/** One line can hold a list of people, or trailers whose line breaks were lost. */
function entriesOf(line: string): string[] {
  const [first = "", ...further] = line.split(/(?<=@[^<>]*>)/);
  const joint = /^[\s,;&]*(and\s+)?(co-authored-by\s*:)?/i;
  const named = further.filter((entry) => entry.includes("<") && entry.includes("@"));
  return [first, ...named.map((entry) => entry.replace(joint, ""))];
}

function split(value: string): { name: string; email: string } {
  const bracketed = /<([^<>]*@[^<>]*)>?/.exec(value);
  const email =
    bracketed?.[1] ?? value.split(/[\s<>]+/).findLast((word) => word.indexOf("@") > 0) ?? "";
  return { name: value.replace(bracketed?.[0] ?? email, "").replace(/[<>]/g, ""), email };
}

/**
 * Everyone whom a message names as a co-author. It is more lenient than git: a mistyped or
 * misplaced trailer still claims that someone wrote part of the commit.
 */
export function parseCoAuthors(message: string): { name: string; email: string }[] {
  return [...message.matchAll(trailer)]
    .flatMap(([, line = ""]) => entriesOf(line))
    .map((entry) => split(entry.trim().slice(0, ENTRY_LIMIT)))
    .map(({ name, email }) => ({ name: name.trim(), email: email.trim() }))
    .filter(({ name, email }) => name !== "" || email !== "");
}

const WEB_FLOW_ID = 19864447;

/** Past this, a pull request is refused instead of stored: no real one comes near it. */
export const PEOPLE_LIMIT = 5_000;

/** Forging this gains nothing: the author still counts, and could be named as committer anyway. */
function isGitHubItself(config: Config, commit: Commit): boolean {
  const { account, email } = commit.committer;
  if (account?.id === WEB_FLOW_ID || email === "noreply@github.com") return true;
  // On ghe.com it has another id and address.
  if (commit.signedByGitHub && email.startsWith("noreply@")) return true;
  return claimsToBeByServer(config, commit);
}

function coAuthorsOf({ coAuthors, message }: Commit): GitIdentity[] {
  const recognised = new Set(coAuthors.map(({ email }) => email));
  const written = parseCoAuthors(message).map(({ name, email }) => gitIdentity(name, email));
  return [...coAuthors, ...written.filter(({ email }) => !recognised.has(email))];
}

function rolesIn(config: Config, commit: Commit, exemptMerges: Set<string>): [Role, GitIdentity][] {
  const roles: [Role, GitIdentity][] = [];
  if (!exemptMerges.has(commit.sha)) roles.push(["author", commit.author]);
  if (!isGitHubItself(config, commit)) roles.push(["committer", commit.committer]);
  // A trailer that repeats the author adds nobody, and lacks the account that GitHub linked.
  const others = coAuthorsOf(commit).filter(
    ({ email }) =>
      email === "" || !roles.some(([role, known]) => role === "author" && known.email === email),
  );
  return roles.concat(others.map((identity) => ["co-author", identity]));
}

/** Who counts in a pull request, once for each identity and role, and the accounts among them. */
export function listAppearances(
  config: Config,
  { opener, commits }: Pick<PullRequest, "opener" | "commits">,
  exemptMerges: Set<string>,
): {
  appearances: StoredAppearance[];
  accounts: Account[];
} {
  const accounts = opener ? [opener] : [];
  const appearances = new Map<string, StoredAppearance & { commitIndexes: number[] }>();
  appearances.set("opener", { ...asOpener(opener?.id ?? null), commitIndexes: [] });
  for (const [index, commit] of commits.entries()) {
    for (const [role, { account, email, name }] of rolesIn(config, commit, exemptMerges)) {
      const key = JSON.stringify([role, account?.id, email, email === "" && name]);
      const known = appearances.get(key);
      if (known) {
        known.commitCount++;
        known.commitIndexes.push(index);
        continue;
      }
      const accountId = account?.id ?? null;
      appearances.set(key, {
        role,
        accountId,
        email,
        name,
        commitSha: commit.sha,
        commitCount: 1,
        commitIndexes: [index],
      });
      if (account) accounts.push(account);
    }
  }
  return { appearances: [...appearances.values()], accounts };
}
