import { sql, type Selectable } from "kysely";
import type { DB } from "~db/schema";

export type InstallationState = "active" | "suspended" | "ignored" | "removed";

type KnownInstallation = Selectable<DB["installations"]> & { state: InstallationState };

/** Every installation, past ones too. `ignored` is on an account that is not allowed. */
export const knownInstallations = sql<KnownInstallation>`(
  select *,
    case when removed_at is not null then 'removed' when not allowed then 'ignored'
      when suspended_at is not null then 'suspended' else 'active' end as state
  from installations)`;

/** The teams and member lists that have been read, each with its size. */
export const knownMemberLists = sql`(
  select kind, github_id, organization_id, public_only, synced_at,
    (select count(*) from roster_members member
      where member.kind = rosters.kind and member.github_id = rosters.github_id) as size
  from rosters)`;

/** Who is on each of them. */
export const memberListEntries = sql`(select kind, github_id, account_id from roster_members)`;
