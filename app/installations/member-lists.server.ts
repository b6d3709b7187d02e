import { sql } from "kysely";
import { fetchOrganization, listMembers, listTeams, type Team } from "~/github/people.server";
import { leaveReserve } from "~/github/quota.server";
import type { Account } from "~/github/types";
import { transaction, type HasDb, type Services } from "~/platform/context";
import { exclusively } from "~/platform/locks.server";
import { recheckPeople } from "~/platform/recheck.server";
import {
  findActiveInstallationId,
  getAccount,
  getAccounts,
  recordAccounts,
} from "./accounts.server";
import { forgetRights } from "./github-rights.server";

/* The tables, the lock and the job call a member list a "roster": stored names do not change. */

/** A team, or an organisation's members or owners; for those, `githubId` is the organisation. */
export type MemberList = {
  kind: "team" | "members" | "owners";
  githubId: number;
  organizationId: number;
};

type Help = { borrowedInstallationId?: number | null; teams?: Team[] };

async function fetchMembers(
  services: Services,
  { kind, githubId, organizationId }: MemberList,
  { borrowedInstallationId = null, teams }: Help,
): Promise<{ accounts: Account[]; publicOnly: boolean } | null> {
  const own = await findActiveInstallationId(services, organizationId);
  if (kind === "members") {
    const installationId = own ?? borrowedInstallationId;
    if (installationId === null) return null;
    const publicOnly = own === null;
    if (publicOnly) await leaveReserve(services, installationId, "foreignMembers");
    // Members are listed by login, and a stranger can take the one that an organisation has left.
    const current = await fetchOrganization(services, installationId, organizationId);
    if (!current) return { accounts: [], publicOnly };
    if (publicOnly) await recordAccounts(services, [current]);
    const list = publicOnly ? "public" : "members";
    return {
      accounts: await listMembers(services, installationId, current.login, list),
      publicOnly,
    };
  }
  if (own === null) return null;
  const { login } = await getAccount(services, organizationId);
  if (kind === "owners") {
    return { accounts: await listMembers(services, own, login, kind), publicOnly: false };
  }
  const team = (teams ?? (await listTeams(services, own, login))).find(({ id }) => id === githubId);
  const accounts = team ? await listMembers(services, own, login, { teamSlug: team.slug }) : [];
  return { accounts, publicOnly: false };
}

/**
 * Reads a list from GitHub and re-checks whoever joined or left. Where the App is not installed
 * on the organisation, another installation can be borrowed to read its public members.
 */
export function syncMemberList(
  services: Services,
  list: MemberList,
  help: Help = {},
): Promise<void> {
  const { kind, githubId } = list;
  return exclusively(services, `roster:${kind}:${githubId}`, async () => {
    const members = await fetchMembers(services, list, help);
    if (!members) return;
    const ids = members.accounts.map(({ id }) => id);
    // So that a member is known by login before they have ever contributed.
    const known = await getAccounts(services, ids);
    await recordAccounts(
      services,
      members.accounts.filter(({ id, login }) => known.get(id)?.login !== login),
    );
    await transaction(services, async (tx) => {
      const state = { publicOnly: members.publicOnly, syncedAt: new Date() };
      await tx.db
        .insertInto("rosters")
        .values({ ...list, ...state })
        .onConflict((conflict) => conflict.columns(["kind", "githubId"]).doUpdateSet(state))
        .execute();
      const changed = await sql<{ accountId: number }>`
        with gone as (
          delete from roster_members
          where kind = ${kind} and github_id = ${githubId}
            and not account_id = any(${ids}::bigint[])
          returning account_id
        ), joined as (
          insert into roster_members (kind, github_id, account_id)
          select ${kind}, ${githubId}, unnest(${ids}::bigint[])
          on conflict do nothing
          returning account_id
        )
        select account_id from gone union select account_id from joined`.execute(tx.db);
      const accountIds = changed.rows.map(({ accountId }) => accountId);
      if (kind === "owners") await forgetRights(tx, { organizationId: githubId, accountIds });
      else await recheckPeople(tx, { accountIds });
    });
  });
}

/** Like `syncMemberList` for each, but it lists the organisation's teams once. */
export async function syncTeams(
  services: Services,
  { organizationId, teamIds }: { organizationId: number; teamIds: number[] },
): Promise<void> {
  const installationId = await findActiveInstallationId(services, organizationId);
  if (installationId === null) return;
  const { login } = await getAccount(services, organizationId);
  const teams = await listTeams(services, installationId, login);
  for (const githubId of teamIds)
    await syncMemberList(services, { kind: "team", githubId, organizationId }, { teams });
}

/** Nobody is on the list until it is read again. */
export async function forgetMemberList(
  { db }: HasDb,
  { kind, githubId }: MemberList,
): Promise<void> {
  await db
    .deleteFrom("rosters")
    .where((row) => row.and({ kind, githubId }))
    .execute();
}

/** The organisations whose owners included this account when they were last read. */
export async function listOwnedOrganizations(
  { db }: HasDb,
  accountId: number,
): Promise<{ id: number; syncedAt: Date }[]> {
  return db
    .selectFrom("rosterMembers")
    .innerJoin("rosters", (join) =>
      join
        .onRef("rosters.kind", "=", "rosterMembers.kind")
        .onRef("rosters.githubId", "=", "rosterMembers.githubId"),
    )
    .select(["rosters.githubId as id", "rosters.syncedAt"])
    .where("rosterMembers.kind", "=", "owners")
    .where("rosterMembers.accountId", "=", accountId)
    .execute();
}

export async function listMemberIds(
  { db }: HasDb,
  list: Pick<MemberList, "kind" | "githubId">,
): Promise<number[]> {
  const members = await db
    .selectFrom("rosterMembers")
    .select("accountId")
    .where("kind", "=", list.kind)
    .where("githubId", "=", list.githubId)
    .execute();
  return members.map(({ accountId }) => accountId);
}
