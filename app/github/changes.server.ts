import type { Services } from "~/platform/context";
import { unlessMissing } from "./failures.server";
import { query } from "./graphql.server";
import type { Account } from "./types";

/* The two ways to ask what has changed, without asking each repository. Both can be minutes behind. */

export type LoggedDelivery = {
  guid: string;
  event: string;
  at: Date;
  installationId: number | null;
  repositoryId: number | null;
};

/** One page of the App's delivery log, newest first. It is empty while the webhook is off. */
export async function readDeliveryLog(
  { github }: Services,
  cursor: string | undefined,
): Promise<{ entries: LoggedDelivery[]; next: string | undefined }> {
  const reply = await unlessMissing(
    github.asApp().request("GET /app/hook/deliveries", { per_page: 100, cursor }),
  );
  const link = /<([^<>]+)>;\s*rel="next"/.exec(reply?.headers.link ?? "")?.[1];
  return {
    entries: (reply?.data ?? []).map((entry) => ({
      guid: entry.guid,
      event: entry.event,
      at: new Date(entry.delivered_at),
      installationId: entry.installation_id ? Number(entry.installation_id) : null,
      repositoryId: entry.repository_id ? Number(entry.repository_id) : null,
    })),
    next: (link && new URL(link).searchParams.get("cursor")) || undefined,
  };
}

export type FoundPullRequest = {
  repositoryId: number;
  number: number;
  open: boolean;
  headSha: string;
  baseRef: string;
};

export type RecentChanges = {
  changed: FoundPullRequest[];
  queued: FoundPullRequest[];
  /** `few`: search counted some that it did not list. `many`: more than it can list at all. */
  missing: "none" | "few" | "many";
};

type Node = {
  number: number;
  state: string;
  headRefOid: string;
  baseRefName: string;
  updatedAt: string;
  repository: { databaseId: number };
};
type Results = {
  issueCount: number;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  nodes: (Node | null)[];
};

const RESULT_CAP = 1_000;
const MOST_CALLS = 50;

// Joining a merge queue need not count as an update, so the queues are asked for as well.
const searchQuery = `
  query ($changed: String!, $queued: String!, $after: String) {
    changed: search(type: ISSUE, query: $changed, first: 100, after: $after) { ...results }
    queued: search(type: ISSUE, query: $queued, first: 100) { ...results }
  }
  fragment results on SearchResultItemConnection {
    issueCount
    pageInfo { hasNextPage endCursor }
    nodes { ... on PullRequest {
      number state headRefOid baseRefName updatedAt repository { databaseId }
    } }
  }`;

function toFound({ repository, number, state, headRefOid, baseRefName }: Node): FoundPullRequest {
  const open = state === "OPEN";
  return {
    repositoryId: repository.databaseId,
    number,
    open,
    headSha: headRefOid,
    baseRef: baseRefName,
  };
}

/** An account's pull requests that changed since a time: one call for each 100. */
export async function searchRecentChanges(
  services: Services,
  { id, account }: { id: number; account: Account },
  since: Date,
): Promise<RecentChanges> {
  const own = `is:pr ${account.type === "Organization" ? "org" : "user"}:${account.login}`;
  const found: RecentChanges = { changed: [], queued: [], missing: "many" };
  let from = since.toISOString().replace(/\.\d+Z$/, "Z");
  let after: string | null = null;
  let listed = 0;
  for (let call = 0; call < MOST_CALLS; call++) {
    const { changed, queued }: Record<"changed" | "queued", Results> = await query(
      services,
      id,
      searchQuery,
      { changed: `${own} updated:>=${from} sort:updated-asc`, queued: `${own} is:queued`, after },
      "nodes",
    );
    const nodes = changed.nodes.filter((node) => node !== null);
    found.changed.push(...nodes.map(toFound));
    found.queued = queued.nodes.filter((node) => node !== null).map(toFound);
    listed += nodes.length;
    after = changed.pageInfo.hasNextPage ? changed.pageInfo.endCursor : null;
    if (after) continue;
    if (listed >= changed.issueCount) return { ...found, missing: "none" };
    // A new search goes on from the last page's earliest time: the index may hold an older one
    // than a pull request shows.
    const [reached = from] = nodes.map(({ updatedAt }) => updatedAt).sort();
    if (reached <= from)
      return { ...found, missing: changed.issueCount > RESULT_CAP ? "many" : "few" };
    [from, listed] = [reached, 0];
  }
  return found;
}
