import { sql, type RawBuilder, type Selectable } from "kysely";
import { agreementPath, type Agreement } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import type { Repository } from "~/installations/repositories.server";
import type { Services } from "~/platform/context";
import type { DB } from "~db/schema";
import { loadCoverage } from "./coverage.server";
import { countObstacles, findObstacles, type Obstacles, type Reading } from "./overrides";
import { decide, type PersonVerdict } from "./verdict";

/**
 * What a `Reading` needs beyond the plain columns of the pull request `p`. Selected together with
 * them, it is all from the same reading.
 */
export function readingColumns(agreementId: number | null): RawBuilder<unknown> {
  const onItsHead = sql`from overrides o where o.agreement_id = ${agreementId}
    and o.repository_id = p.repository_id and o.head_sha = p.head_sha`;
  return sql`
    (select coalesce(json_agg(json_build_object(
        'role', role, 'accountId', account_id, 'email', email, 'name', name, 'commitSha', commit_sha,
        'commitCount', commit_count, 'commitIndexes', commit_indexes) order by position), '[]')
      from pull_request_people where pull_request_id = p.id) as appearances,
    case when exists (select ${onItsHead}) then p.commit_shas else '{}' end as commit_shas,
    (select coalesce(json_agg(json_build_object(
        'reason', reason, 'grantedBy', granted_by, 'number', o.number, 'openerId', opener_id,
        'baseSha', o.base_sha, 'commitShas', o.commit_shas)
        order by o.number = p.number desc nulls last, o.id desc), '[]')
      ${onItsHead}) as overrides`;
}

export type StoredPullRequest = Omit<
  Selectable<DB["pullRequests"]>,
  "commitShas" | "leftHeadSha" | "openerId" | "mergeContents"
>;

/** One open pull request's own verdict, before any that shares its head is considered. */
export type Evaluation = Obstacles & {
  pullRequest: StoredPullRequest;
  /** Null when none governs the repository any more; nothing is then required. */
  agreement: Agreement | null;
  hasCorporateText: boolean;
  people: PersonVerdict[];
  passes: boolean;
  signingUrl: string;
};

const NO_OBSTACLES: Obstacles = { blockers: [], problem: null, override: null };

function signingPath(repository: Pick<Repository, "owner" | "name">, number: number): string {
  return `${agreementPath({ owner: repository.owner, repo: repository.name })}?pull=${number}`;
}

/** Decides a repository's open pull requests from what is stored. It asks GitHub nothing. */
export async function evaluatePullRequests(
  services: Services,
  repository: Repository,
  only?: { numbers: number[]; headSha?: string },
): Promise<Evaluation[]> {
  const { db, config } = services;
  const stored = await sql<StoredPullRequest & Reading>`
    select p.id, p.repository_id, number, title, open, draft, opener_login, p.head_sha, head_ref,
      base_ref, base_sha, problem, opened_at, read_at, p.agreement_id, verdict, verdict_since,
      blockers, comment_id, comment_fingerprint, comment_attempted, comment_due_at,
      comment_failures, has_uncompared_merges, is_read_in_part,
      ${readingColumns(repository.agreementId)}
    from pull_requests p
    where p.repository_id = ${repository.id} and open
      ${only ? sql`and (number = any(${only.numbers}::int[]) or p.head_sha = ${only.headSha ?? null})` : sql``}
    order by number`.execute(db);
  if (stored.rows.length === 0) return [];

  const { agreementId } = repository;
  const agreement = agreementId === null ? null : await getAgreement(services, agreementId);
  const everyone = stored.rows.flatMap(({ appearances }) => appearances);
  const coverage = agreement && (await loadCoverage(services, agreement, everyone));
  return stored.rows.map((reading) => {
    const { appearances, commitShas, overrides, ...pullRequest } = reading;
    const obstacles = coverage ? findObstacles(reading, coverage) : NO_OBSTACLES;
    return {
      pullRequest,
      agreement,
      hasCorporateText: coverage?.hasCorporateText ?? false,
      people: coverage ? decide(appearances, coverage) : [],
      ...obstacles,
      passes: countObstacles(obstacles) === 0,
      signingUrl: config.appUrl + signingPath(repository, pullRequest.number),
    };
  });
}
