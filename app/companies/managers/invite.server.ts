import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { LINK_TERMS, mailLink } from "~/access/email-links/links.server";
import { people } from "~/access/fragments.server";
import type { Agreement } from "~/agreements/agreement";
import { lookUpAccount } from "~/installations/accounts.server";
import { identify, type Context } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { spend } from "~/platform/rate-limits.server";
import { invalidField, Refusal } from "~/platform/refusal";
import type { Company } from "../access.server";
import { mailPerson } from "../mail.server";
import { broughtByCaller } from "../sight/sight.server";

export type Invitee = { label: string } & ({ accountId: number } | { email: string });

/** A role in the whole company, or under one agreement only. */
export type Post = { company: Company; agreement?: Agreement };

const MANAGER_LIMIT = 100;

/** `person` is a login or an address. A login is looked up on the quota of `tenantId`. */
export async function findInvitee(
  context: Context,
  tenantId: number,
  person: string,
  field: string,
): Promise<Invitee> {
  const key = requireActor(context).userId;
  await spend(context, { name: "manager-from", key, points: 50, seconds: DAY_SECONDS });
  if (person.lastIndexOf("@") > 0) {
    const email = person.toLowerCase();
    await spend(context, { name: "manager-to", key: email, points: 10, seconds: DAY_SECONDS });
    return { label: email, email };
  }
  const login = person.replace(/^@/, "");
  const account = await lookUpAccount(context, tenantId, login);
  if (account?.type !== "User") throw invalidField(field, `GitHub has no user called ${login}.`);
  return { label: account.login, accountId: account.id };
}

/**
 * A role must be accepted, because a manager's verified addresses vouch for the company's domains:
 * naming a stranger must not borrow theirs.
 */
export async function invite(
  tx: Context,
  { company, agreement }: Post,
  invitee: Invitee,
): Promise<void> {
  const accountId = "accountId" in invitee ? invitee.accountId : null;
  const email = "email" in invitee ? invitee.email : null;
  const peers = await tx.db
    .selectFrom("companyManagers")
    .leftJoin(people.as("people"), "people.id", "companyManagers.userId")
    .select(["people.accountId", "people.email"])
    .where("companyId", "=", company.id)
    .where(sql<boolean>`agreement_id is not distinct from ${agreement?.id ?? null}::bigint`)
    .execute();
  if (peers.some((peer) => (accountId ? peer.accountId === accountId : peer.email === email))) {
    throw new Refusal("conflict", `${invitee.label} is already a manager.`);
  }
  if (peers.length >= MANAGER_LIMIT) {
    throw new Refusal(
      "conflict",
      `A company has at most ${MANAGER_LIMIT} managers. Remove one first.`,
    );
  }
  await tx.db
    .insertInto("companyManagers")
    .values({
      companyId: company.id,
      agreementId: agreement?.id,
      invitedAccountId: accountId,
      invitedEmail: email,
      broughtBy: broughtByCaller(tx, company.id, agreement?.id ?? null),
    })
    .onConflict((conflict) => conflict.doNothing())
    .execute();

  const subject = `${identify(requireActor(tx))} invites you to be a CLA manager of ${company.name}`;
  const role = `A CLA manager decides who may contribute on behalf of ${company.name}${agreement ? ` to ${agreement.title}` : ""}. Nothing changes until you accept.`;
  const label = "See the invitation";
  if (email) {
    return mailLink(tx, "/companies", label, {
      to: email,
      subject,
      paragraphs: [role, LINK_TERMS],
    });
  }
  const user = await tx.db
    .selectFrom(people.as("people"))
    .select("email")
    .where("accountId", "=", accountId)
    .executeTakeFirst();
  const link = { label, path: "/companies" };
  await mailPerson(tx, user?.email ?? null, { subject, paragraphs: [role], link });
}
