import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { nodeBatches, query, unlessRefused } from "./graphql.server";
import {
  repositoryPath,
  toAccount,
  type Account,
  type RepositoryRef,
  type RestAccount,
} from "./types";

/** A name and address from git, and the account that GitHub links the address to. */
export type GitIdentity = { name: string; email: string; account: Account | null };

export type Commit = {
  sha: string;
  message: string;
  /** Null unless it has exactly two parents. */
  merge: { ours: string; theirs: string } | null;
  signedByGitHub: boolean;
  author: GitIdentity;
  committer: GitIdentity;
  /** The co-authors that GitHub recognised. */
  coAuthors: GitIdentity[];
  /** GraphQL knows more about it, and did not tell. */
  isPartial?: boolean;
};

/**
 * Enterprise Server signs its own commits only if it is set up to, and its address for them is a
 * setting, which leaves their committer's name. Anyone can type that name into git.
 */
export function claimsToBeByServer({ github }: Config, { committer }: Commit): boolean {
  return github.edition === "server" && committer.name === "GitHub Enterprise";
}

type ActorNode = {
  name: string | null;
  email: string | null;
  user: { id: string; databaseId: number; login: string } | null;
} | null;

export type CommitNode = {
  oid: string;
  message: string;
  parents: { totalCount: number; nodes: ({ oid: string } | null)[] };
  signature: { isValid: boolean; wasSignedByGitHub: boolean } | null;
  author: ActorNode;
  committer: ActorNode;
  authors: { nodes: ActorNode[] };
};

export const commitFragment = `
  fragment commit on Commit {
    oid message
    parents(first: 2) { totalCount nodes { oid } }
    signature { isValid wasSignedByGitHub }
    author { ...actor }
    committer { ...actor }
    authors(first: 100) { nodes { ...actor } }
  }
  fragment actor on GitActor { name email user { id databaseId login } }`;

/** GitHub gives a query ten seconds, which a hundred heavy commits can exceed every time. */
export function commitsPerCall(isLastResort: boolean): number {
  return isLastResort ? 20 : 100;
}

// Bots appear here typed as users; only the node id, in its new or its old form, tells.
const botNodeId = /^(BOT_|MDM6Qm90)/;

/** Git allows bytes that Postgres does not, and names of any length. */
function storable(text: string | null | undefined): string {
  return (text ?? "").slice(0, 254).replace(/[\p{Cc}\p{Cs}]/gu, "\ufffd");
}

export function gitIdentity(name?: string | null, email?: string | null): GitIdentity {
  return {
    name: storable(name).trim(),
    email: storable(email).trim().toLowerCase(),
    account: null,
  };
}

function toIdentity(actor: ActorNode): GitIdentity {
  const identity = gitIdentity(actor?.name, actor?.email);
  if (!actor?.user) return identity;
  const { id, databaseId, login } = actor.user;
  const type = botNodeId.test(id) || login.endsWith("[bot]") ? "Bot" : "User";
  return { ...identity, account: { id: databaseId, login, type, avatarUrl: null } };
}

function toMerge({ totalCount, nodes: [ours, theirs] }: CommitNode["parents"]): Commit["merge"] {
  return totalCount === 2 && ours && theirs ? { ours: ours.oid, theirs: theirs.oid } : null;
}

export function toCommit(node: CommitNode): Commit {
  return {
    sha: node.oid,
    message: node.message,
    merge: toMerge(node.parents),
    signedByGitHub: node.signature?.isValid === true && node.signature.wasSignedByGitHub,
    author: toIdentity(node.author),
    committer: toIdentity(node.committer),
    coAuthors: node.authors.nodes.slice(1).map(toIdentity),
  };
}

/** GitHub links every bot's own address, so one without its account was withheld. */
function isWholeActor(actor: ActorNode): boolean {
  if (!actor) return false;
  if (actor.user) return Boolean(actor.user.databaseId);
  return !actor.email?.includes("[bot]@users.noreply.");
}

/** Whether GraphQL gave everyone in the commit, and left no null in place of one. */
export function isWholeCommit(node: CommitNode | null | undefined): node is CommitNode {
  if (!node?.authors.nodes) return false;
  return [node.author, node.committer, ...node.authors.nodes].every(isWholeActor);
}

type RestPerson = { name?: string; email?: string } | null;

export type RestCommit = {
  sha: string;
  node_id: string;
  parents: { sha: string }[];
  commit: {
    message: string;
    author: RestPerson;
    committer: RestPerson;
    verification?: { verified: boolean };
  };
  /** For an address that is linked to nobody, null or an empty object. */
  author: Partial<RestAccount> | null;
  committer: Partial<RestAccount> | null;
};

function fromRestPerson(person: RestPerson, linked: RestCommit["author"]): GitIdentity {
  const account = linked?.id ? { ...toAccount(linked as RestAccount), avatarUrl: null } : null;
  return { ...gitIdentity(person?.name, person?.email), account };
}

export function fromRestCommit({ sha, parents, commit, author, committer }: RestCommit): Commit {
  const nodes = parents.map((parent) => ({ oid: parent.sha }));
  return {
    sha,
    message: commit.message,
    merge: toMerge({ totalCount: nodes.length, nodes }),
    // A signature is verified only against the committer's own keys, and this account is GitHub's.
    signedByGitHub: commit.verification?.verified === true && committer?.login === "web-flow",
    author: fromRestPerson(commit.author, author),
    committer: fromRestPerson(commit.committer, committer),
    coAuthors: [],
  };
}

/** Null for a commit that GraphQL does not give whole. */
export async function fetchCommitNodes(
  services: Services,
  { installationId }: RepositoryRef,
  ids: string[],
): Promise<(Commit | null)[]> {
  const { nodes } = await query<{ nodes: (CommitNode | null)[] }>(
    services,
    installationId,
    `query ($ids: [ID!]!) { nodes(ids: $ids) { ...commit } } ${commitFragment}`,
    { ids },
  );
  return nodes.map((node) => (isWholeCommit(node) ? toCommit(node) : null));
}

/** REST names no co-authors' accounts, and does not say that a signature is GitHub's own. */
function needsGraphql({ commit: { message, committer, verification } }: RestCommit): boolean {
  const mayBeGitHubs = verification?.verified && committer?.email?.startsWith("noreply@");
  return mayBeGitHubs || /co-authored-by/i.test(message);
}

/** Where GraphQL refuses, REST's word stands, and co-authors stay bare addresses. */
export async function completeRestCommits(
  services: Services,
  repository: RepositoryRef,
  commits: RestCommit[],
  isLastResort: boolean,
): Promise<Commit[]> {
  const ids = commits.filter(needsGraphql).map((commit) => commit.node_id);
  const linked = new Map<string, Commit>();
  for (const batch of nodeBatches(ids, commitsPerCall(isLastResort))) {
    const found = await unlessRefused(fetchCommitNodes(services, repository, batch), isLastResort);
    if (!found) break;
    for (const commit of found) if (commit) linked.set(commit.sha, commit);
  }
  return commits.map(
    (commit) =>
      linked.get(commit.sha) ?? { ...fromRestCommit(commit), isPartial: needsGraphql(commit) },
  );
}

/**
 * The commits that `head` has and `base` lacks. Null if `isExpected` rejects their number, or if
 * GitHub lists fewer than it counts.
 */
export async function compareCommits(
  { github }: Services,
  repository: RepositoryRef,
  { base, head }: { base: string; head: string },
  isExpected: (total: number) => boolean,
): Promise<RestCommit[] | null> {
  const client = github.asInstallation(repository.installationId);
  const from = base.split("/").map(encodeURIComponent).join("/");
  const path = `${repositoryPath(repository)}/compare/${from}...${head}`;
  const commits = new Map<string, RestCommit>();
  let total: number | undefined;
  for (let page = 1; total === undefined || page <= Math.ceil(total / 100); page++) {
    const reply = await client.request(`GET ${path}`, { per_page: 100, page });
    const body = reply.data as { total_commits: number; commits: RestCommit[] };
    total ??= body.total_commits;
    // A branch can move between two pages.
    if (body.total_commits !== total || !isExpected(total)) return null;
    for (const commit of body.commits) commits.set(commit.sha, commit);
  }
  return commits.size === total ? [...commits.values()] : null;
}
