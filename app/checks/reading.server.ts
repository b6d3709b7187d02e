import { sql, type RawBuilder } from "kysely";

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
