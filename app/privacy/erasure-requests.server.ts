import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { people } from "~/access/fragments.server";
import { getActor } from "~/access/users.server";
import { requireManaged, requireRecords } from "~/agreements/access.server";
import { agreementPath, type Agreement, type AgreementAddress } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import { audit } from "~/audit/record.server";
import { queueMailAbout } from "~/companies/sight/mail.server";
import {
  transaction,
  type Actor,
  type Context,
  type HasDb,
  type Services,
} from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { enqueueEach, priorities } from "~/platform/jobs.server";
import { sendMail } from "~/platform/mail/send.server";
import type { Page, PageRequest } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import {
  findRecipient,
  listMaintainersToTell,
  WHY_MAINTAINERS_ARE_TOLD,
} from "~/signatures/mail/recipient.server";
import { erase } from "./erase.server";
import type { ErasureState } from "./own-data";
import { requireOwnSignatures } from "./withdraw.server";

/** The requests for erasure that wait for an answer. It checks nobody's rights. */
export async function countOpenErasureRequests(
  { db }: HasDb,
  agreementId: number,
): Promise<number> {
  const { count } = await db
    .selectFrom("erasureRequests")
    .select(sql<number>`count(*)::int`.as("count"))
    .where("agreementId", "=", agreementId)
    .where("state", "=", "open")
    .executeTakeFirstOrThrow();
  return count;
}

export type ErasureRequest = {
  id: number;
  /** Null once they are erased. */
  requester: string | null;
  state: ErasureState;
  requestedAt: Date;
  decidedAt: Date | null;
  declineReason: string | null;
};

/** Asks the agreement's maintainers. Asking again while a request is open changes nothing. */
export async function requestErasure(context: Context, agreementId: number): Promise<void> {
  const { agreement, records } = await requireOwnSignatures(context, agreementId);
  if (records.every(({ erasedAt }) => erasedAt)) {
    throw new Refusal("conflict", "Your details are already erased from this agreement.");
  }
  const { userId } = requireActor(context);
  await transaction(context, async (tx) => {
    const request = await tx.db
      .insertInto("erasureRequests")
      .values({ agreementId, userId })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst();
    if (!request) return;
    const key = `${userId}:${agreementId}`;
    await spend(tx, { name: "erasure", key, points: 5, seconds: DAY_SECONDS });
    const subject = { type: "erasure", id: request.id };
    await audit(tx, { action: "erasure.requested", subject, agreement, after: { state: "open" } });
    const maintainers = await listMaintainersToTell(tx, agreementId);
    const payloads = maintainers.map((id) => ({ userId: id, agreementId }));
    await enqueueEach(tx, "mail-erasure-request", payloads, { priority: priorities.background });
  });
}

/** The mail does not name the person: no erasure could reach it afterwards. */
export async function mailErasureRequest(
  services: Services,
  { agreementId, userId }: { agreementId: number; userId: number },
): Promise<void> {
  const agreement = await selectAgreements(services)
    .where("agreements.id", "=", agreementId)
    .executeTakeFirst();
  const recipient = agreement && (await findRecipient(services, agreement, userId));
  if (!agreement || recipient?.rights !== "manage") return;
  await sendMail(services, {
    to: recipient.to,
    subject: `A signer of ${agreement.title} asks for erasure`,
    paragraphs: [
      `Someone who signed the agreement for ${agreement.title} asks you to erase their personal details. Data protection law may set a deadline for your answer.`,
    ],
    action: {
      label: "Answer the request",
      url: `${services.config.appUrl}${agreementPath(agreement)}/admin/erasures`,
    },
    footer: WHY_MAINTAINERS_ARE_TOLD,
  });
}

export async function listErasureRequests(
  context: Context,
  address: AgreementAddress,
  page: PageRequest,
): Promise<Page<ErasureRequest> & { canManage: boolean }> {
  const { agreement, canManage } = await requireRecords(context, address);
  const query = context.db
    .selectFrom("erasureRequests")
    .innerJoin(people.as("people"), "people.id", "erasureRequests.userId")
    .select(["erasureRequests.id", "state", "requestedAt", "decidedAt", "declineReason"])
    .select(
      sql<string | null>`case when not exists (select from erasure_requests granted
          where granted.user_id = people.id and granted.agreement_id = ${agreement.id}
            and granted.state = 'granted' and granted.id >= erasure_requests.id)
        then people.label end`.as("requester"),
    )
    .where("agreementId", "=", agreement.id);
  return { ...(await fetchPage(query, "erasureRequests.id", page)), canManage };
}

/** Settles an open request, and returns who made it. */
async function decide(
  tx: Context,
  agreement: Agreement,
  id: number,
  decision: { state: "granted" } | { state: "declined"; declineReason: string },
): Promise<Actor> {
  const request = await tx.db
    .selectFrom("erasureRequests")
    .select(["userId", "state"])
    .where((row) => row.and({ id, agreementId: agreement.id }))
    .forUpdate()
    .executeTakeFirst();
  if (!request) throw new Refusal("not_found", "This agreement has no such erasure request.");
  if (request.state !== "open") {
    throw new Refusal("conflict", `This request was already ${request.state}.`);
  }
  await tx.db
    .updateTable("erasureRequests")
    .set({ ...decision, decidedAt: new Date(), decidedBy: requireActor(tx).userId })
    .where("id", "=", id)
    .execute();
  await audit(tx, {
    action: `erasure.${decision.state}`,
    subject: { type: "erasure", id },
    agreement,
    before: { state: "open" },
    after: { state: decision.state },
  });
  return getActor(tx, request.userId);
}

async function answer(
  tx: Context,
  agreement: Agreement,
  { userId, email }: Actor,
  subject: string,
  paragraphs: string[],
): Promise<void> {
  const action = { label: "See your account", url: `${tx.config.appUrl}/account` };
  if (!email) return;
  await queueMailAbout(tx, agreement, userId, { to: email, subject, paragraphs, action });
}

/** It cannot be undone. It also works on a deleted agreement, whose records remain. */
export async function grantErasure(
  context: Context,
  address: AgreementAddress,
  id: number,
): Promise<void> {
  const agreement = await requireManaged(context, address, { evenIfDeleted: true });
  await transaction(context, async (tx) => {
    const person = await decide(tx, agreement, id, { state: "granted" });
    await erase(tx, agreement, person);
    await answer(tx, agreement, person, `Your details are erased from ${agreement.title}`, [
      `The maintainers of ${agreement.title} have granted your request. Your name, login, address, answers and IP address are gone from your signatures there.`,
      "The record keeps your numeric GitHub id and the dates when you were covered. To contribute again, sign again.",
    ]);
  });
}

export async function declineErasure(
  context: Context,
  address: AgreementAddress,
  id: number,
  { reason }: { reason: string },
): Promise<void> {
  const agreement = await requireManaged(context, address, { evenIfDeleted: true });
  await transaction(context, async (tx) => {
    const person = await decide(tx, agreement, id, { state: "declined", declineReason: reason });
    await answer(tx, agreement, person, `${agreement.title} declined your request for erasure`, [
      `The maintainers of ${agreement.title} have declined to erase your details. They wrote:`,
      reason,
    ]);
  });
}
