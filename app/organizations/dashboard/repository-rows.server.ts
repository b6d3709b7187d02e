import { sql, type QueryCreator, type RawBuilder, type SelectQueryBuilder } from "kysely";
import type { Requirement } from "~/github/branch-rules.server";
import type { HasDb } from "~/platform/context";
import type { Coverage } from "../status/layers";
import type { View } from "./view.server";

export type RepositoryRow = {
  id: number;
  name: string;
  private: boolean;
  archived: boolean;
  defaultBranch: string;
  agreementId: number | null;
  /** Orphaned: it has an agreement of its own, but is gone or out of the App's reach. */
  standing: "governed" | "ungoverned" | "orphaned";
  /** Null where nothing needs protecting: not governed, archived, or without a commit. */
  enforcement: "enforced" | "unenforced" | "unchecked" | null;
  requirement: Requirement | null;
};

type Tables = { listed: RepositoryRow };

function rowsOf({ tenant, repositoryIds }: View): RawBuilder<RepositoryRow> {
  return sql`(
    select r.id, r.name, r.private, r.archived, r.default_branch, g.agreement_id,
      case when r.installation_id is null then 'orphaned'
        when g.agreement_id is null then 'ungoverned' else 'governed' end as standing,
      case when r.installation_id is null or g.agreement_id is null or r.archived
          or b.state = 'no_branch' then null
        when b.state is null then 'unchecked'
        when b.state in ('ruleset', 'classic') then 'enforced' else 'unenforced' end as enforcement,
      b.state as requirement
    from repositories r
    -- The offset has Postgres work the agreement out once a row, instead of at each mention.
    cross join lateral (select agreement_id from governance where repository_id = r.id offset 0) g
    left join branch_requirements b on b.repository_id = r.id and b.branch = r.default_branch
    where r.account_id = ${tenant.id}
      and ${repositoryIds ? sql`r.id = any(${repositoryIds}::bigint[])` : sql`true`}
      and (r.installation_id is not null
        or exists (select from agreements where repository_id = r.id and deleted_at is null))
  )`;
}

/** The start of any query for the repositories in a view. */
export function selectRows(
  { db }: HasDb,
  view: View,
): SelectQueryBuilder<Tables, "listed", RepositoryRow> {
  const query = (db as unknown as QueryCreator<Tables>).selectFrom(rowsOf(view).as("listed"));
  return query.selectAll();
}

export function nameHas(text: string | undefined): RawBuilder<boolean> {
  return sql`strpos(lower(name), lower(${text ?? ""})) > 0`;
}

export async function countCoverage(scope: HasDb, view: View): Promise<Coverage> {
  const groups = await selectRows(scope, view)
    .clearSelect()
    .select(["standing", "enforcement", sql<number>`count(*)::int`.as("count")])
    .groupBy(["standing", "enforcement"])
    .execute();
  return sumCoverage(groups);
}

export function sumCoverage(
  groups: (Pick<RepositoryRow, "standing" | "enforcement"> & { count: number })[],
): Coverage {
  const sums = {
    governed: 0,
    ungoverned: 0,
    orphaned: 0,
    enforced: 0,
    unenforced: 0,
    unchecked: 0,
  };
  for (const { standing, enforcement, count } of groups) {
    sums[standing] += count;
    if (enforcement) sums[enforcement] += count;
  }
  return sums;
}
