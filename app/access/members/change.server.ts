import { audit } from "~/audit/record.server";
import { findActiveInstallationId } from "~/installations/accounts.server";
import { identify, type Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { requireActor } from "../actor";
import { people } from "../fragments.server";
import { belongsOnGitHub, findPause } from "../grants.server";
import { revokeInvitationsFrom } from "../invitations/invite.server";
import { neededToGive, type Role, type RoleChange } from "../roles";
import {
  assertAuthority,
  requireAuthority,
  withAuthority,
  type Authority,
} from "./authority.server";

type Held = { id: number; userId: number; holderId: number | null; role: Role; label: string };

async function getMember({ db }: Context, { tenant }: Authority, id: number): Promise<Held> {
  const member = await db
    .selectFrom("memberships")
    .innerJoin(people.as("people"), "people.id", "memberships.userId")
    .select(["memberships.id", "userId", "role", "label", "people.accountId as holderId"])
    .where("memberships.accountId", "=", tenant.id)
    .where("memberships.id", "=", id)
    .executeTakeFirst();
  if (member) return member;
  throw new Refusal("not_found", `${tenant.login} has no such member. They may have been removed.`);
}

/** Gives a member a role on the caller's word. Giving the same one again ends a pause. */
export async function changeRole(
  context: Context,
  owner: string,
  memberId: number,
  { role }: RoleChange,
): Promise<{ id: number; label: string; role: Role }> {
  const authority = await requireAuthority(context, owner, neededToGive(role));
  const { tenant, sponsorId } = authority;
  const { userId, holderId } = await getMember(context, authority, memberId);
  if (userId === authority.userId) {
    throw new Refusal("forbidden", "You cannot change your own role. Ask another owner to do it.");
  }
  const followsGithub = await belongsOnGitHub(context, tenant.id, holderId);
  const givenBy = identify(requireActor(context));
  return withAuthority(context, authority, async (tx) => {
    const { id, label, role: before } = await getMember(tx, authority, memberId);
    assertAuthority(authority, neededToGive(before));
    await tx.db
      .updateTable("memberships")
      .set({ role, sponsorId, followsGithub, givenBy })
      .where("id", "=", id)
      .execute();
    await revokeInvitationsFrom(tx, tenant.id, userId, role);
    await audit(tx, {
      action: role === before ? "member.confirmed" : "member.role-changed",
      subject: { type: "member", id },
      accountId: tenant.id,
      before: { member: label, role: before },
      after: { member: label, role },
    });
    return { id, label, role };
  });
}

/** The other owners appointed here whose roles are in force; null while GitHub's owners are, too. */
async function listOtherOwnerIds(context: Context, authority: Authority): Promise<number[] | null> {
  const { tenant, userId } = authority;
  if (tenant.type !== "Organization") return null;
  if ((await findActiveInstallationId(context, tenant.id)) !== null) return null;
  const owners = await context.db
    .selectFrom("memberships")
    .innerJoin(people.as("people"), "people.id", "memberships.userId")
    .select(["memberships.id", "sponsorId", "followsGithub", "people.accountId as holderId"])
    .where("memberships.accountId", "=", tenant.id)
    .where("role", "=", "owner")
    .where("userId", "!=", userId)
    .execute();
  const ids: number[] = [];
  for (const other of owners) {
    if (!(await findPause(context, tenant.id, other.holderId, other))) ids.push(other.id);
  }
  return ids;
}

async function assertAnOwnerStays(tx: Context, login: string, otherIds: number[]): Promise<void> {
  const staying =
    otherIds.length > 0 &&
    (await tx.db
      .selectFrom("memberships")
      .select("id")
      .where("id", "in", otherIds)
      .where("role", "=", "owner")
      .executeTakeFirst());
  if (staying) return;
  throw new Refusal(
    "conflict",
    `You are the last owner of ${login} while the App cannot ask GitHub for its owners. Make someone else an owner first.`,
  );
}

/** Takes a role away. Anyone may give up their own, except the last owner. */
export async function removeMember(
  context: Context,
  owner: string,
  memberId: number,
): Promise<{ label: string; wasYou: boolean }> {
  const authority = await requireAuthority(context, owner, "member");
  const { tenant } = authority;
  const otherOwnerIds = await listOtherOwnerIds(context, authority);
  return withAuthority(context, authority, async (tx) => {
    const { id, userId, role, label } = await getMember(tx, authority, memberId);
    const wasYou = userId === authority.userId;
    if (!wasYou) assertAuthority(authority, neededToGive(role));
    else if (role === "owner" && otherOwnerIds) {
      await assertAnOwnerStays(tx, tenant.login, otherOwnerIds);
    }
    await tx.db.deleteFrom("memberships").where("id", "=", id).execute();
    await revokeInvitationsFrom(tx, tenant.id, userId, null);
    await audit(tx, {
      action: wasYou ? "member.left" : "member.removed",
      subject: { type: "member", id },
      accountId: tenant.id,
      before: { member: label, role },
    });
    return { label, wasYou };
  });
}
