import { sql } from "kysely";
import { listAdministrators } from "~/access/members/mail-owners.server";
import type { Agreement } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import type { Services } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { enqueue, enqueueEach, priorities } from "~/platform/jobs.server";
import { sendMail } from "~/platform/mail/send.server";
import { spend } from "~/platform/rate-limits.server";
import {
  findRecipient,
  listMaintainersToTell,
  WHY_MAINTAINERS_ARE_TOLD,
} from "~/signatures/mail/recipient.server";
import type { ListKey } from "./access.server";
import { fetchSummaries } from "./overview.server";
import { adminPath } from "./paths";

const DOMAINS_NAMED = 20;

/** `signatureId` is that of a new signature. A job without `userId` finds out whom to tell. */
export type Notice = ListKey & { signatureId?: number; userId?: number };

/** Call it after a company has signed, or after a change that may leave a domain waiting. */
export async function tellMaintainers(
  tx: Services,
  key: ListKey,
  signatureId?: number,
): Promise<void> {
  if (!tx.config.mail) return;
  const options = { priority: priorities.background };
  await enqueue(tx, "mail-approval-request", { ...key, signatureId }, options);
}

/** Those who published or follow the agreement; if they have all left, the account's admins. */
async function listReaders(services: Services, agreement: Agreement): Promise<number[]> {
  const readers: number[] = [];
  for (const userId of await listMaintainersToTell(services, agreement.id)) {
    const recipient = await findRecipient(services, agreement, userId);
    if (recipient?.rights === "manage") readers.push(userId);
  }
  if (readers.length > 0) return readers;
  return (await listAdministrators(services, agreement.accountId)).map(({ userId }) => userId);
}

async function listWaitingDomains({ db }: Services, key: ListKey): Promise<string[]> {
  const rules = await db
    .selectFrom("approvedRules")
    .select("value")
    .where((row) => row.and({ ...key, type: "domain", effectiveAt: null, removedAt: null }))
    .orderBy("id")
    .limit(DOMAINS_NAMED)
    .execute();
  return rules.map(({ value }) => value);
}

/** Tells of a new signature, and of what still waits. If there is neither, there is no mail. */
export async function mailApprovalRequest(services: Services, notice: Notice): Promise<void> {
  const { companyId, agreementId, signatureId, userId } = notice;
  const [list] = await fetchSummaries(
    services,
    sql`company_id = ${companyId} and agreement_id = ${agreementId}`,
  );
  if (!list) return;
  const signatureWaits = list.state === "approval_pending";
  const isNews = list.state === "in_force" && list.signatureId === signatureId;
  const waits = signatureWaits || list.waitingDomains > 0;
  const agreement = await getAgreement(services, agreementId);
  if ((!waits && !isNews) || agreement.deletedAt) return;

  if (userId === undefined) {
    const readers = await listReaders(services, agreement);
    const payloads = readers.map((reader) => ({ ...notice, userId: reader }));
    const options = { priority: priorities.background };
    return enqueueEach(services, "mail-approval-request", payloads, options);
  }
  const recipient = await findRecipient(services, agreement, userId);
  if (recipient?.rights !== "manage") return;
  // Anyone can make a company. Past this limit the job waits for the next day.
  const reader = `${userId}:${agreementId}`;
  await spend(services, { name: "approval-to", key: reader, points: 20, seconds: DAY_SECONDS });

  const domains = await listWaitingDomains(services, { companyId, agreementId });
  const more = list.waitingDomains - domains.length;
  const signed = `${list.companyName} has signed the corporate agreement for ${agreement.title}.`;
  await sendMail(services, {
    to: recipient.to,
    subject: waits
      ? `${list.companyName} waits for your approval on ${agreement.title}`
      : `${list.companyName} has signed for ${agreement.title}`,
    paragraphs: [
      signatureWaits && `${signed} Its signature covers nobody until you approve it.`,
      isNews &&
        `${signed} Anyone can sign under any name, so check that it is genuine. Until you approve it, it covers only listed people who confirm that they work for it, and those at a domain where its signatory or a manager has a verified address.`,
      domains.length > 0 &&
        `${list.companyName} wants to cover everyone with an address at ${domains.join(", ")}${more > 0 ? ` and ${more} more` : ""}. Its signatory and managers have not shown a verified address there, so approve only a domain that you know to be the company's.`,
    ].filter((paragraph) => paragraph !== false),
    action: {
      label: waits ? "Approve or refuse" : "Review the signature",
      url: services.config.appUrl + adminPath(agreement, companyId),
    },
    footer: WHY_MAINTAINERS_ARE_TOLD,
  });
}
