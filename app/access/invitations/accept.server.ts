import type { Selectable } from "kysely";
import { audit } from "~/audit/record.server";
import { getAccount } from "~/installations/accounts.server";
import { identify, type Actor, type Context } from "~/platform/context";
import { invalidField, Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import type { DB } from "~db/schema";
import { belongsOnGitHub, findGrant } from "../grants.server";
import { withAuthority, type Authority } from "../members/authority.server";
import { isAtLeast, neededToGive, type Acceptance, type Role } from "../roles";
import { startSession } from "../sessions.server";
import { createNamedUser, ensureEmailUser, getActor } from "../users.server";

type Row = Selectable<DB["invitations"]>;
type Offer = { invitation: Row; inviter: string; authority: Authority };

export type InvitationPreview = {
  organization: string;
  inviter: string;
  role: Role;
  email: string;
  mailed: boolean;
  expiresAt: Date;
  /** Why the person who is signed in cannot take it. */
  obstacle: string | null;
};

function gone(cause: string): Refusal {
  return new Refusal("gone", `${cause} If you still need access, ask an owner for a new one.`);
}

async function getOpenInvitation({ db }: Context, token: string): Promise<Row> {
  const invitation = await db
    .selectFrom("invitations")
    .selectAll()
    .where("tokenHash", "=", sha256(token))
    .executeTakeFirst();
  if (!invitation) {
    throw new Refusal(
      "not_found",
      "No invitation has this link. Check that you copied all of it, or ask for a new one.",
    );
  }
  if (invitation.acceptedAt) {
    throw new Refusal(
      "gone",
      "This invitation was already used, and a link works only once. If that was you, sign in; otherwise ask an owner for a new one.",
    );
  }
  if (invitation.revokedAt) throw gone("This invitation was revoked, or replaced by a newer one.");
  if (invitation.expiresAt <= new Date()) throw gone("This invitation expired after 7 days.");
  return invitation;
}

/** An invitation is worth only what its sender could give today. */
async function getOffer(context: Context, token: string): Promise<Offer> {
  const invitation = await getOpenInvitation(context, token);
  const sender = await getActor(context, invitation.invitedBy);
  const grant = await findGrant(context, invitation.accountId, sender);
  if (!grant || !isAtLeast(grant.role, neededToGive(invitation.role))) {
    throw gone("The person who sent this invitation can no longer give that role.");
  }
  const tenant = await getAccount(context, invitation.accountId);
  return {
    invitation,
    inviter: identify(sender),
    authority: { ...grant, tenant, userId: sender.userId },
  };
}

async function findObstacle(
  context: Context,
  { invitation, authority }: Offer,
  taker: Actor,
): Promise<string | null> {
  if (taker.userId === invitation.invitedBy) {
    return "You sent this invitation, so you cannot accept it. Pass the link to the person it is for.";
  }
  const held = await findGrant(context, invitation.accountId, taker);
  return held && isAtLeast(held.role, invitation.role)
    ? `You already have the ${held.role} role in ${authority.tenant.login}, so this invitation adds nothing. It stays unused.`
    : null;
}

/** It changes nothing, because mail scanners open links. */
export async function previewInvitation(
  context: Context,
  token: string,
): Promise<InvitationPreview> {
  const offer = await getOffer(context, token);
  const { role, email, mailed, expiresAt } = offer.invitation;
  return {
    organization: offer.authority.tenant.login,
    inviter: offer.inviter,
    role,
    email,
    mailed,
    expiresAt,
    obstacle: context.actor && (await findObstacle(context, offer, context.actor)),
  };
}

/** Whoever copied a link could take it, so its taker is a new user who holds no address. */
async function createTaker(tx: Context, name: string | undefined): Promise<Actor> {
  if (!name) throw invalidField("name", "Enter your name.");
  return getActor(tx, await createNamedUser(tx, name));
}

/** `cookie` signs in someone who was not. */
export async function acceptInvitation(
  context: Context,
  token: string,
  { name }: Acceptance,
): Promise<{ organization: string; role: Role; cookie: string | null }> {
  const offer = await getOffer(context, token);
  const { invitation, authority } = offer;
  const { id, accountId, email, role, mailed } = invitation;
  const known =
    context.actor ??
    (mailed ? await getActor(context, await ensureEmailUser(context, email)) : null);
  const obstacle = known && (await findObstacle(context, offer, known));
  if (obstacle) throw new Refusal("conflict", obstacle);
  const given = {
    role,
    sponsorId: authority.sponsorId,
    followsGithub: await belongsOnGitHub(context, accountId, known?.accountId ?? null),
    givenBy: offer.inviter,
    invitedAs: email,
  };

  return withAuthority(context, authority, async (tx) => {
    await getOpenInvitation(tx, token);
    const taker = known ?? (await createTaker(tx, name));
    await tx.db
      .updateTable("invitations")
      .set({ acceptedAt: new Date() })
      .where("id", "=", id)
      .execute();
    await tx.db
      .insertInto("memberships")
      .values({ accountId, userId: taker.userId, ...given })
      .onConflict((conflict) => conflict.columns(["accountId", "userId"]).doUpdateSet(given))
      .execute();
    await audit(
      { ...tx, actor: taker },
      {
        action: "invitation.accepted",
        subject: { type: "invitation", id },
        accountId,
        after: { member: identify(taker), email, role },
      },
    );
    const cookie = context.actor ? null : await startSession(tx, taker.userId);
    return { organization: authority.tenant.login, role, cookie };
  });
}
