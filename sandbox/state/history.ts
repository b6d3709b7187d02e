import { createHash } from "node:crypto";
import { Refusal } from "../refusal";
import {
  type Account,
  type Commit,
  type GitPerson,
  type Pull,
  timestamp,
  type Tree,
} from "./model";
import { type Store, WEB_FLOW_ID } from "./store";
import { mergeTrees, withFiles } from "./trees";

export const GITHUB_COMMITTER: GitPerson = { name: "GitHub", email: "noreply@github.com" };

export interface NewCommit {
  author: GitPerson;
  committer?: GitPerson;
  message?: string;
  signedByGitHub?: boolean;
  /** Files to write; null deletes. In a merge, the resolution of each file in conflict. */
  contents?: Record<string, string | null>;
}

export function treeOf(commit: Commit | undefined): Tree {
  return commit?.tree ?? new Map();
}

function treeAfter(store: Store, parents: string[], { contents }: NewCommit): Tree | undefined {
  const [ours, theirs] = parents.map((sha) => store.commit(sha));
  const files = Object.entries(contents ?? {});
  if (!ours || !theirs || !(contents ?? ours.tree ?? theirs.tree)) {
    return contents ? withFiles(treeOf(ours), files) : ours?.tree;
  }
  const base = mergeBase(store, ours.sha, theirs.sha);
  const { tree, conflicts } = mergeTrees(treeOf(base), treeOf(ours), treeOf(theirs));
  const unresolved = conflicts.find((path) => !files.some(([given]) => given === path));
  if (unresolved) throw new Refusal(422, `There is a merge conflict in ${unresolved}.`);
  const uncontested = files.find(([path]) => !conflicts.includes(path));
  if (uncontested) throw new Refusal(422, `There is no conflict in ${uncontested[0]}.`);
  return withFiles(tree, files);
}

export function addCommit(store: Store, parents: string[], input: NewCommit): Commit {
  const order = store.tick();
  const committer = input.committer ?? input.author;
  const commit: Commit = {
    sha: createHash("sha1").update(`${store.state.tokenKey}:${order}`).digest("hex"),
    order,
    parents,
    author: input.author,
    committer,
    message: input.message ?? "Make a change",
    signedByGitHub:
      input.signedByGitHub ?? committer.email.toLowerCase() === GITHUB_COMMITTER.email,
    tree: treeAfter(store, parents, input),
    date: timestamp(),
  };
  store.state.commits.set(commit.sha, commit);
  return commit;
}

/** Returns the new tip. */
export function addCommits(store: Store, parent: string, commits: NewCommit[]): string {
  return commits.reduce((tip, commit) => addCommit(store, [tip], commit).sha, parent);
}

/** A commit that GitHub makes on someone's behalf. Enterprise Server signs only if set up to. */
export function addWebCommit(
  store: Store,
  parents: string[],
  by: Account,
  message: string,
  contents?: NewCommit["contents"],
): string {
  const enterprise = store.state.hosting?.enterpriseCommitter;
  return addCommit(store, parents, {
    author: gitIdentity(by),
    committer: enterprise
      ? { name: "GitHub Enterprise", email: enterprise.email }
      : GITHUB_COMMITTER,
    signedByGitHub: enterprise?.signs,
    message,
    contents,
  }).sha;
}

function ancestry(store: Store, tip: string, stopAt: Set<string> = new Set()): Set<string> {
  const seen = new Set(stopAt.has(tip) ? [] : [tip]);
  for (const sha of seen) {
    for (const parent of store.commit(sha).parents) if (!stopAt.has(parent)) seen.add(parent);
  }
  return seen;
}

/** Git's `base..head`, oldest first. */
export function commitsBetween(store: Store, base: string, head: string): Commit[] {
  const shas = ancestry(store, head, ancestry(store, base));
  return [...shas].map((sha) => store.commit(sha)).sort((a, b) => a.order - b.order);
}

export function commitsOf(store: Store, pull: Pull): Commit[] {
  return commitsBetween(store, pull.baseSha, pull.headSha);
}

export function mergeBase(store: Store, base: string, head: string): Commit | undefined {
  const inBase = ancestry(store, base);
  const shared = [...ancestry(store, head)].filter((sha) => inBase.has(sha));
  return shared.map((sha) => store.commit(sha)).sort((a, b) => b.order - a.order)[0];
}

export function noreplyAddress(account: Account): string {
  return `${account.id}+${account.login}@users.noreply.github.com`;
}

export function gitIdentity(account: Account): GitPerson {
  const email = account.emails[0]?.email ?? noreplyAddress(account);
  return { name: account.name ?? account.login, email };
}

/** GitHub links a commit by its address alone, verified or not. */
export function linkedAccount(store: Store, address: string): Account | undefined {
  const email = address.toLowerCase();
  if (email === GITHUB_COMMITTER.email) return store.accounts.get(WEB_FLOW_ID);
  const [, id, login] = /^(?:(\d+)\+)?([^@]+)@users\.noreply\.github\.com$/.exec(email) ?? [];
  if (login) {
    const account = id ? store.accounts.get(Number(id)) : store.accounts.first("login", login);
    return account?.type === "Organization" ? undefined : account;
  }
  const holders = store.accounts.where("email", email);
  const hasVerified = (account: Account): boolean =>
    account.emails.some((entry) => entry.verified && entry.email.toLowerCase() === email);
  return holders.find(hasVerified) ?? holders[0];
}

/** The git author, then each well-formed `Co-authored-by` trailer, once an address. */
export function authorsOf(commit: Commit): GitPerson[] {
  const people = new Map([[commit.author.email.toLowerCase(), commit.author]]);
  const trailers = commit.message.matchAll(/^co-authored-by:([^<\n]*)<([^<>\n]+)>[ \t\r]*$/gim);
  for (const [, name = "", email = ""] of trailers) {
    const key = email.toLowerCase();
    if (!people.has(key)) people.set(key, { name: name.trim(), email });
  }
  return [...people.values()];
}
