import { sql } from "kysely";
import type { Account } from "~/github/types";
import { getAccounts } from "~/installations/accounts.server";
import { listMemberIds } from "~/installations/member-lists.server";
import type { Context } from "~/platform/context";
import { requireActor } from "../actor";
import { people } from "../fragments.server";
import { findPause, type Pause } from "../grants.server";
import { requireOrganization } from "../organizations.server";
import type { Role } from "../roles";

export type GitHubOwner = {
  accountId: number;
  /** Null until the status job has asked GitHub for it. */
  login: string | null;
  avatarUrl: string | null;
  isYou: boolean;
};

/** Someone with a role that was given here. */
export type Member = {
  id: number;
  role: Role;
  label: string;
  avatarUrl: string | null;
  signsInWith: "github" | "email" | "link";
  invitedAs: string | null;
  givenBy: string | null;
  since: Date;
  pause: Pause | null;
  isYou: boolean;
};

async function listGitHubOwners(context: Context, tenant: Account): Promise<GitHubOwner[]> {
  const ids =
    tenant.type === "Organization"
      ? await listMemberIds(context, { kind: "owners", githubId: tenant.id })
      : [tenant.id];
  const accounts = await getAccounts(context, ids);
  return ids
    .map((accountId) => ({
      accountId,
      login: accounts.get(accountId)?.login ?? null,
      avatarUrl: accounts.get(accountId)?.avatarUrl ?? null,
      isYou: accountId === context.actor?.accountId,
    }))
    .sort((a, b) => (a.login ?? "").localeCompare(b.login ?? "", "en"));
}

export async function listMembers(
  context: Context,
  owner: string,
): Promise<{ githubOwners: GitHubOwner[]; members: Member[] }> {
  const tenant = await requireOrganization(context, owner, "member");
  const rows = await context.db
    .selectFrom("memberships")
    .innerJoin(people.as("people"), "people.id", "memberships.userId")
    .selectAll("memberships")
    .select(["people.accountId as holderId", "email", "avatarUrl", "label"])
    .where("memberships.accountId", "=", tenant.id)
    .orderBy(sql`lower(label)`)
    .execute();
  const members: Member[] = [];
  // One by one, so that GitHub is asked once about a sponsor whom many share.
  for (const row of rows) {
    members.push({
      id: row.id,
      role: row.role,
      label: row.label,
      avatarUrl: row.avatarUrl,
      signsInWith: row.holderId !== null ? "github" : row.email ? "email" : "link",
      invitedAs: row.invitedAs,
      givenBy: row.givenBy,
      since: row.createdAt,
      pause: await findPause(context, tenant.id, row.holderId, row),
      isYou: row.userId === requireActor(context).userId,
    });
  }
  return { githubOwners: await listGitHubOwners(context, tenant), members };
}
