import { gitIdentity, type Commit, type GitIdentity } from "~/github/commits.server";
import type { PullRequest } from "~/github/pull-requests.server";
import type { Account } from "~/github/types";
import type { StoredAppearance } from "./overrides";
import { parseCoAuthors } from "./trailers";
import { asOpener, type Role } from "./verdict";

const WEB_FLOW_ID = 19864447;

/** Past this, a pull request is refused instead of stored: no real one comes near it. */
export const PEOPLE_LIMIT = 5_000;

/** Enterprise Server's own committer has another id and address, but is signed in the same way. */
function isGitHubItself({ committer, signedByGitHub }: Commit): boolean {
  const { account, email } = committer;
  if (account?.id === WEB_FLOW_ID || email === "noreply@github.com") return true;
  return signedByGitHub && email.startsWith("noreply@");
}

function coAuthorsOf({ coAuthors, message }: Commit): GitIdentity[] {
  const recognised = new Set(coAuthors.map(({ email }) => email));
  const written = parseCoAuthors(message).map(({ name, email }) => gitIdentity(name, email));
  return [...coAuthors, ...written.filter(({ email }) => !recognised.has(email))];
}

function rolesIn(commit: Commit, exemptMerges: Set<string>): [Role, GitIdentity][] {
  const roles: [Role, GitIdentity][] = [];
  if (!exemptMerges.has(commit.sha)) roles.push(["author", commit.author]);
  if (!isGitHubItself(commit)) roles.push(["committer", commit.committer]);
  // A trailer that repeats the author adds nobody, and lacks the account that GitHub linked.
  const others = coAuthorsOf(commit).filter(
    ({ email }) =>
      email === "" || !roles.some(([role, known]) => role === "author" && known.email === email),
  );
  return roles.concat(others.map((identity) => ["co-author", identity]));
}

/** Who counts in a pull request, once for each identity and role, and the accounts among them. */
export function listAppearances(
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
    for (const [role, { account, email, name }] of rolesIn(commit, exemptMerges)) {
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
