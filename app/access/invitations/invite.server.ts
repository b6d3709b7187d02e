import { sql, type ExpressionOrFactory, type SqlBool } from "kysely";
import { audit } from "~/audit/record.server";
import type { Context } from "~/platform/context";
import { DAY_MS } from "~/platform/durations";
import { canMail, queueMail } from "~/platform/mail/send.server";
import { spend } from "~/platform/rate-limits.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { randomToken, sha256 } from "~/platform/secrets.server";
import { formatDateTime } from "~/ui/format";
import type { DB } from "~db/schema";
import { labelOf, requireActor } from "../actor";
import { people } from "../fragments.server";
import { assertAuthority, requireAuthority, withAuthority } from "../members/authority.server";
import { requireOrganization } from "../organizations.server";
import {
  isAtLeast,
  neededToGive,
  roleDescriptions,
  roleNames,
  roles,
  type NewInvitation,
  type Role,
} from "../roles";
import { getEmailHolders } from "../users.server";

type Revoked = { id: number; email: string; role: Role };

const isOpen = sql<boolean>`(accepted_at is null and revoked_at is null)`;

async function revokeWhere(
  tx: Context,
  accountId: number,
  condition: ExpressionOrFactory<DB, "invitations", SqlBool>,
): Promise<Revoked[]> {
  const revoked = await tx.db
    .updateTable("invitations")
    .set({ revokedAt: new Date() })
    .where("accountId", "=", accountId)
    .where(isOpen)
    .where(condition)
    .returning(["id", "email", "role"])
    .execute();
  for (const { id, ...before } of revoked) {
    const subject = { type: "invitation", id };
    await audit(tx, { action: "invitation.revoked", subject, accountId, before });
  }
  return revoked;
}

/** Revokes the invitations that someone could no longer send with the role that is left to them. */
export async function revokeInvitationsFrom(
  tx: Context,
  accountId: number,
  userId: number,
  roleLeft: Role | null,
): Promise<void> {
  const beyond = roles.filter((role) => !isAtLeast(roleLeft, neededToGive(role)));
  if (beyond.length === 0) return;
  await revokeWhere(tx, accountId, (row) =>
    row("invitedBy", "=", userId).and("role", "in", beyond),
  );
}

export async function revokeInvitation(
  context: Context,
  owner: string,
  id: number,
): Promise<Revoked> {
  const authority = await requireAuthority(context, owner, "admin");
  return withAuthority(context, authority, async (tx) => {
    const [revoked] = await revokeWhere(tx, authority.tenant.id, (row) => row("id", "=", id));
    if (!revoked) {
      throw new Refusal(
        "not_found",
        "No such invitation is pending. It may have been accepted or revoked meanwhile.",
      );
    }
    assertAuthority(authority, neededToGive(revoked.role));
    return revoked;
  });
}

const LIFETIME_MS = 7 * DAY_MS;
const PEOPLE_LIMIT = 500;
const HOUR = 60 * 60;

export type Invitation = { id: number; email: string; role: Role; expiresAt: Date };
export type PendingInvitation = Invitation & { invitedBy: string };

async function assertNotOwnAddress(context: Context, email: string): Promise<void> {
  const actor = requireActor(context);
  const holderId = (await getEmailHolders(context, [email])).get(email);
  if (email === actor.email || holderId === actor.accountId) {
    throw invalidField("email", "That is your own address. You cannot invite yourself.");
  }
}

async function assertRoom({ db }: Context, accountId: number): Promise<void> {
  const held = await db
    .selectFrom("memberships")
    .select("id")
    .where("accountId", "=", accountId)
    .unionAll(
      db
        .selectFrom("invitations")
        .select("id")
        .where("accountId", "=", accountId)
        .where(isOpen)
        .where("expiresAt", ">", new Date()),
    )
    .execute();
  if (held.length < PEOPLE_LIMIT) return;
  throw new Refusal(
    "conflict",
    `An organisation holds at most ${PEOPLE_LIMIT} members and pending invitations. Remove one first.`,
  );
}

/** Replaces any earlier invitation to the address. `link` is set only if it could not be mailed. */
export async function invite(
  context: Context,
  owner: string,
  { email, role }: NewInvitation,
): Promise<Invitation & { link: string | null }> {
  const authority = await requireAuthority(context, owner, neededToGive(role));
  const { tenant, userId } = authority;
  await assertNotOwnAddress(context, email);
  const token = randomToken();
  const link = `${context.config.appUrl}/invitations/${token}`;
  const mailed: boolean = canMail(context.config, email);
  const expiresAt = new Date(Date.now() + LIFETIME_MS);

  return withAuthority(context, authority, async (tx) => {
    await spend(tx, { name: "invite-from", key: tenant.id, points: 100, seconds: HOUR });
    await spend(tx, { name: "invite-to", key: `${tenant.id}:${email}`, points: 5, seconds: HOUR });
    const [replaced] = await revokeWhere(tx, tenant.id, (row) => row("email", "=", email));
    if (replaced) assertAuthority(authority, neededToGive(replaced.role));
    await assertRoom(tx, tenant.id);
    const { id } = await tx.db
      .insertInto("invitations")
      .values({
        accountId: tenant.id,
        email,
        role,
        tokenHash: sha256(token),
        mailed,
        invitedBy: userId,
        expiresAt,
      })
      .returning("id")
      .executeTakeFirstOrThrow();
    await audit(tx, {
      action: "invitation.created",
      subject: { type: "invitation", id },
      accountId: tenant.id,
      after: { email, role, mailed },
    });
    const inviter = labelOf(requireActor(tx));
    await queueMail(tx, {
      to: email,
      subject: `${inviter} invited you to ${tenant.login}`,
      paragraphs: [
        `${inviter} invited you to ${tenant.login} on ${tx.config.branding.name}, which keeps its contributor agreements. You need no GitHub account.`,
      ],
      facts: [
        { label: "Role", value: `${roleNames[role]}. ${roleDescriptions[role]}` },
        { label: "Valid until", value: formatDateTime(expiresAt) },
      ],
      action: { label: "See the invitation", url: link },
      footer:
        "The link works once and can sign its holder in as you, so do not pass it on. If you did not expect it, ignore this mail.",
    });
    return { id, email, role, expiresAt, link: mailed ? null : link };
  });
}

/** Those that can still be accepted, and those that expired within the last week, newest first. */
export async function listInvitations(
  context: Context,
  owner: string,
): Promise<PendingInvitation[]> {
  const { id } = await requireOrganization(context, owner, "admin");
  return context.db
    .selectFrom("invitations")
    .innerJoin(people.as("people"), "people.id", "invitations.invitedBy")
    .select(["invitations.id", "invitations.email", "role", "expiresAt"])
    .select("label as invitedBy")
    .where("invitations.accountId", "=", id)
    .where(isOpen)
    .where("expiresAt", ">", new Date(Date.now() - LIFETIME_MS))
    .orderBy("invitations.id", "desc")
    .execute();
}
