import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { isHttpFailure, isOutage } from "./failures.server";
import { nodeBatches, query } from "./graphql.server";
import { repositoryPath, type Account, type RepositoryRef } from "./types";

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

/**
 * The commits of a range that `known` lacks, for pull requests past the 250 that GitHub lists.
 * GitHub declines to compare very large changes, or times out on them; the count then falls short.
 */
export async function fetchRemainingCommits(
  services: Services,
  repository: RepositoryRef,
  range: { base: string; head: string; total: number },
  known: Set<string>,
  isLastResort: boolean,
): Promise<Commit[]> {
  const client = services.github.asInstallation(repository.installationId);
  const path = `${repositoryPath(repository)}/compare/${range.base}...${range.head}`;
  const nodeIds: string[] = [];
  try {
    for (let page = 1; page <= Math.ceil(range.total / 100); page++) {
      const reply = await client.request(`GET ${path}`, { per_page: 100, page });
      const body = reply.data as { total_commits: number; commits: Record<string, string>[] };
      // Another total is another range, whose commits would only make the count look right.
      if (body.total_commits !== range.total) return [];
      for (const { sha = "", node_id = "" } of body.commits) {
        if (!known.has(sha)) nodeIds.push(node_id);
      }
    }
  } catch (error) {
    if (!isHttpFailure(error, 404, 422) && !(isLastResort && isOutage(error))) throw error;
  }

  // REST names no co-authors' accounts, so the details come from GraphQL.
  const commits: Commit[] = [];
  for (const ids of nodeBatches(nodeIds, commitsPerCall(isLastResort))) {
    const { nodes } = await query<{ nodes: (CommitNode | null)[] }>(
      services,
      repository.installationId,
      `query ($ids: [ID!]!) { nodes(ids: $ids) { ...commit } } ${commitFragment}`,
      { ids },
      "nodes",
    );
    commits.push(...nodes.filter((node) => node !== null).map(toCommit));
  }
  return commits;
}
