import { sql } from "kysely";
import { agreementPath, type Agreement } from "~/agreements/agreement";
import { getAgreement } from "~/agreements/find.server";
import { streamSignaturesCsv } from "~/imports/export/stream.server";
import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { exclusively } from "~/platform/locks.server";
import type { Message } from "~/platform/mail/message";
import { sendMail, type Attachment } from "~/platform/mail/send.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
import { findRecipient } from "~/signatures/mail/recipient.server";
import { exactTime, factsOf } from "~/signatures/receipts/claims";
import { claimsOf, loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";
import { plural } from "~/ui/format";

export type Notice = Omit<Message, "to">;

function signerOf({ name, login, email, companyName }: Evidence): string {
  const person = name && login ? `${name} (${login})` : (login ?? name ?? email ?? "Someone");
  return companyName ? `${person} for ${companyName}` : person;
}

function closing({ appUrl }: Config, agreement: Agreement): Pick<Notice, "action" | "footer"> {
  const admin = `${appUrl}${agreementPath(agreement)}/admin`;
  return {
    action: { label: "See the signatures", url: `${admin}/signatures` },
    footer: `You asked for this mail. Change or stop it at ${admin}/mail`,
  };
}

function signatureNotice(config: Config, record: Evidence): Notice {
  const { agreement } = record;
  return {
    subject: `${signerOf(record)} signed the agreement for ${agreement.title}`,
    paragraphs: [`${agreement.title} has a new signature.`],
    facts: factsOf(claimsOf({ config }, record)),
    ...closing(config, agreement),
  };
}

/** `listed` are the first of `total` new signatures. */
function digestNotice(
  config: Config,
  agreement: Agreement,
  listed: Evidence[],
  total: number,
): Notice {
  const news = plural(total, "new signature");
  return {
    subject: `${news} for ${agreement.title}`,
    paragraphs: [
      `${agreement.title} has ${news} since your last digest.`,
      ...(total > listed.length ? [`These are the first ${listed.length}.`] : []),
    ],
    facts: listed.map((record) => ({
      label: signerOf(record),
      value: `version ${record.version}, ${exactTime(record.signedAt)}${record.revokedAt ? ", since revoked" : ""}`,
    })),
    ...closing(config, agreement),
  };
}

const LISTED_IN_A_DIGEST = 200;
/** Encoded for mail it stays under the 10 MB that many servers accept. */
const CSV_BYTES = 7_000_000;
const CSV_TOO_LARGE = "The CSV is over 7 MB, too large to attach. Export it from the site.";

/** Null if it is too large to send. */
async function signersCsv(services: Services, agreementId: number): Promise<Attachment | null> {
  const reader = (await streamSignaturesCsv(services, agreementId)).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    size += read.value.length;
    if (size > CSV_BYTES) {
      await reader.cancel();
      return null;
    }
  }
  return {
    filename: "signatures.csv",
    contentType: CSV_CONTENT_TYPE,
    content: Buffer.concat(chunks),
  };
}

async function sendPending(services: Services, subscriptionId: number): Promise<void> {
  const { config, db } = services;
  const subscription = await db
    .selectFrom("mailSubscriptions")
    .selectAll()
    .where("id", "=", subscriptionId)
    .executeTakeFirst();
  const pending = await db
    .selectFrom("pendingNotices")
    .select("signatureId")
    .where("subscriptionId", "=", subscriptionId)
    .orderBy("signatureId")
    .execute();
  if (!subscription || pending.length === 0) return;
  const ids = pending.map(({ signatureId }) => signatureId);
  const settle = (signatureIds: number[]): Promise<unknown> =>
    db
      .deleteFrom("pendingNotices")
      .where("subscriptionId", "=", subscriptionId)
      .where(sql<boolean>`signature_id = any(${signatureIds}::bigint[])`)
      .execute();

  const agreement = await getAgreement(services, subscription.agreementId);
  const recipient = await findRecipient(services, agreement, subscription.userId);
  if (!recipient) {
    await settle(ids);
    return;
  }

  const csv = subscription.attachCsv ? await signersCsv(services, agreement.id) : undefined;
  const send = (notice: Notice): Promise<void> => {
    const paragraphs = [...notice.paragraphs, ...(csv === null ? [CSV_TOO_LARGE] : [])];
    return sendMail(services, { ...notice, paragraphs, to: recipient.to }, csv ? [csv] : []);
  };
  if (subscription.frequency === "each") {
    for (const record of await loadEvidence(services, ids)) {
      await send(signatureNotice(config, record));
      await settle([record.id]);
    }
    return;
  }
  const listed = await loadEvidence(services, ids.slice(0, LISTED_IN_A_DIGEST));
  await send(digestNotice(config, agreement, listed, ids.length));
  await settle(ids);
}

/** Tells a maintainer of the signatures that they have not heard of, if there are any. */
export function notifyMaintainer(services: Services, subscriptionId: number): Promise<void> {
  return exclusively(services, `mail-maintainer:${subscriptionId}`, () =>
    sendPending(services, subscriptionId),
  );
}
