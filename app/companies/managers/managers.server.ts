import { sql, type RawBuilder } from "kysely";
import { requireActor } from "~/access/actor";
import { people } from "~/access/fragments.server";
import { listProvenAddresses } from "~/access/users.server";
import { getAgreement } from "~/agreements/find.server";
import { identify, type Context, type HasDb } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import {
  getCompany,
  getList,
  requireCompany,
  type ListKey,
  type ManagedCompany,
} from "../access.server";
import { auditCompany, changeCompany } from "../change.server";
import { proveDomains } from "../lists/store.server";
import { mailManagers } from "../mail.server";
import type { NewManager } from "../schemas";
import { getKnownAgreements } from "../sight/sight.server";
import { findInvitee, invite, type Post } from "./invite.server";

export type Manager = {
  id: number;
  /** Null until the invitation is accepted. */
  userId: number | null;
  label: string;
  avatarUrl: string | null;
  /** Set for someone who manages one agreement only. */
  agreementId: number | null;
  createdAt: Date;
};

export type Invitation = {
  id: number;
  companyId: number;
  companyName: string;
  agreementId: number | null;
};

async function fetchManagers({ db }: HasDb, where: RawBuilder<unknown>): Promise<Manager[]> {
  const { rows } = await sql<Manager>`
    select m.id, user_id, agreement_id, m.created_at,
      coalesce(people.avatar_url, invited.avatar_url) as avatar_url,
      coalesce(people.label, invited.login, invited_email) as label
    from company_managers m
    left join ${people} people on people.id = user_id
    left join accounts invited on invited.id = invited_account_id
    where ${where} order by m.id`.execute(db);
  return rows;
}

/** Those who manage this list, or are invited to. It checks nobody's rights. */
export function fetchListManagers(scope: HasDb, key: ListKey): Promise<Manager[]> {
  return fetchManagers(
    scope,
    sql`company_id = ${key.companyId} and (agreement_id = ${key.agreementId}
      or agreement_id is null and not (select appointed_only from approved_lists l
        where l.company_id = ${key.companyId} and l.agreement_id = ${key.agreementId}))`,
  );
}

function fetchVisible(scope: HasDb, { id, agreementIds }: ManagedCompany): Promise<Manager[]> {
  return fetchManagers(
    scope,
    sql`company_id = ${id} and (agreement_id is null or agreement_id = any(${agreementIds}::bigint[]))`,
  );
}

export async function listManagers(context: Context, companyId: number): Promise<Manager[]> {
  return fetchVisible(context, await requireCompany(context, companyId));
}

async function postOf(scope: HasDb, companyId: number, agreementId: number | null): Promise<Post> {
  if (agreementId !== null) return getList(scope, { companyId, agreementId });
  return { company: await getCompany(scope, companyId) };
}

/** The new manager gets the caller's own reach: the whole company, or the caller's agreements. */
export async function inviteManager(
  context: Context,
  companyId: number,
  { person }: NewManager,
): Promise<void> {
  const { isWhole, agreementIds } = await requireCompany(context, companyId);
  const tenant = await context.db
    .selectFrom("approvedLists")
    .innerJoin("agreements", "agreements.id", "approvedLists.agreementId")
    .leftJoin("activeInstallations", "activeInstallations.accountId", "agreements.accountId")
    .select("agreements.accountId")
    .where("companyId", "=", companyId)
    .orderBy(sql`active_installations.id nulls last`)
    .executeTakeFirstOrThrow(
      () => new Refusal("conflict", "This company has no agreement left. Sign one first."),
    );
  const invitee = await findInvitee(context, tenant.accountId, person, "person");
  const known = await getKnownAgreements(
    context,
    isWhole ? [] : agreementIds.map((agreementId) => ({ agreementId })),
  );
  await changeCompany(context, companyId, async (tx) => {
    await requireCompany(tx, companyId);
    for (const agreementId of isWhole ? [null] : agreementIds) {
      const post = await postOf(tx, companyId, agreementId);
      await invite(tx, { ...post, agreement: known.get(agreementId) }, invitee);
      await auditCompany(tx, post, "company.manager-invited", { after: { who: invitee.label } });
    }
  });
}

/** Gives a user the role, in a transaction that holds the company. */
export async function seatManager(
  tx: Context,
  post: Post,
  {
    userId,
    label,
    broughtBy,
  }: { userId: number; label: string; broughtBy: number[] | RawBuilder<number[]> },
): Promise<void> {
  const { company, agreement } = post;
  const seated = await tx.db
    .insertInto("companyManagers")
    .values({ companyId: company.id, agreementId: agreement?.id, userId, broughtBy })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (!seated) return;
  await auditCompany(tx, post, "company.manager-added", { after: { who: label } });
  await mailManagers(tx, post, {
    subject: `${label} is now a CLA manager of ${company.name}`,
    paragraphs: [`${label} can now decide who contributes on behalf of ${company.name}.`],
    link: { label: "See the managers", path: `/companies/${company.id}/managers` },
  });
  const lists = await tx.db
    .selectFrom("approvedLists")
    .select("agreementId")
    .where("companyId", "=", company.id)
    .execute();
  for (const { agreementId } of lists) {
    await proveDomains(tx, { company, agreement: await getAgreement(tx, agreementId) });
  }
}

/** Also withdraws an invitation. Nothing that has a manager is ever left without one. */
export async function removeManager(
  context: Context,
  companyId: number,
  id: number,
): Promise<void> {
  await requireCompany(context, companyId);
  await changeCompany(context, companyId, async (tx) => {
    // Asked again under the lock: two managers can be removing each other.
    const company = await requireCompany(tx, companyId);
    const managers = await fetchVisible(tx, company);
    const manager = managers.find((candidate) => candidate.id === id);
    if (!manager)
      throw new Refusal("not_found", "This company has no such manager. Reload the page.");
    const { agreementId, userId, label } = manager;
    if (agreementId === null && !company.isWhole) {
      throw new Refusal(
        "forbidden",
        "You manage one agreement's list. Only a manager of the whole company can remove this manager.",
      );
    }
    const peers =
      agreementId === null
        ? managers.filter((peer) => peer.agreementId === null)
        : await fetchListManagers(tx, { companyId, agreementId });
    if (userId !== null && !peers.some((peer) => peer.userId !== null && peer.id !== id)) {
      throw new Refusal(
        "conflict",
        `${label} is the last manager. Invite another, and wait until they have accepted.`,
      );
    }
    await tx.db.deleteFrom("companyManagers").where("id", "=", id).execute();
    const action = userId === null ? "company.invitation-ended" : "company.manager-removed";
    await auditCompany(tx, await postOf(tx, companyId, agreementId), action, {
      before: { who: label },
    });
  });
}

/** The invitations to the caller's account, or to an address that they have proved to hold. */
export async function listInvitations(context: Context): Promise<Invitation[]> {
  const { userId, accountId, key } = requireActor(context);
  if (key?.accountId != null) return [];
  const addresses = await listProvenAddresses(context, [userId]);
  return context.db
    .selectFrom("companyManagers")
    .innerJoin("companies", "companies.id", "companyManagers.companyId")
    .select(["companyManagers.id", "companyId", "companies.name as companyName", "agreementId"])
    .where(
      sql<boolean>`(invited_account_id = ${accountId}::bigint or invited_email = any(${addresses}::text[]))`,
    )
    .orderBy("companyManagers.id")
    .execute();
}

/** Returns the company's id. */
export async function answerInvitation(
  context: Context,
  id: number,
  accepts: boolean,
): Promise<number> {
  const actor = requireActor(context);
  const gone = new Refusal(
    "not_found",
    "No such invitation waits for you. It may have been answered or withdrawn.",
  );
  const invitation = (await listInvitations(context)).find((candidate) => candidate.id === id);
  if (!invitation) throw gone;
  const { companyId, agreementId } = invitation;
  await changeCompany(context, companyId, async (tx) => {
    const taken = await tx.db
      .deleteFrom("companyManagers")
      .where("id", "=", id)
      .returning("broughtBy")
      .executeTakeFirst();
    if (!taken) throw gone;
    const post = await postOf(tx, companyId, agreementId);
    const label = identify(actor);
    if (accepts) await seatManager(tx, post, { userId: actor.userId, label, ...taken });
    else await auditCompany(tx, post, "company.invitation-ended", { before: { who: label } });
  });
  return companyId;
}
