import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { selectActors } from "~/access/users.server";
import { rightsOver, type AgreementRights } from "~/agreements/access.server";
import type { Agreement } from "~/agreements/agreement";
import type { Services } from "~/platform/context";
import { canMail } from "~/platform/mail/send.server";

export const WHY_MAINTAINERS_ARE_TOLD = "You get this mail because you maintain this agreement.";

/** The users who hear of whatever needs a maintainer's decision. */
export async function listMaintainersToTell(
  { db }: Services,
  agreementId: number,
): Promise<number[]> {
  const { rows } = await sql<{ userId: number }>`
    select user_id from mail_subscriptions where agreement_id = ${agreementId}
    union select created_by from agreement_versions
    where agreement_id = ${agreementId} and created_by is not null`.execute(db);
  return rows.map(({ userId }) => userId);
}

/** Null once they have lost their rights, which a subscription can outlive, or have no address. */
export async function findRecipient(
  services: Services,
  agreement: Agreement,
  userId: number,
): Promise<{ to: string; rights: AgreementRights } | null> {
  const actor = await selectActors(services)
    .where("users.id", "=", userId)
    .executeTakeFirstOrThrow();
  const to = actor.email;
  if (!canMail(services.config, to)) return null;
  const context = { ...services, actor, ip: null, requestId: randomUUID() };
  const rights = await rightsOver(context, agreement);
  return rights && { to, rights };
}
