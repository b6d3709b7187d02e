import * as v from "valibot";
import { mailSignInLink } from "~/access/email-links/new-link.server";
import { sendToOwners } from "~/access/members/mail-owners.server";
import { mailApprovalRequest } from "~/companies/approval-mail.server";
import { announceCorporateChange } from "~/companies/mail.server";
import { mailAboutPrivateProject } from "~/companies/sight/mail.server";
import { mailTransferOffer } from "~/lifecycle/transfer/mail-offer.server";
import { transaction } from "~/platform/context";
import { messageSchema } from "~/platform/mail/message";
import { sendMail } from "~/platform/mail/send.server";
import { decrypt, QUEUED_MAIL } from "~/platform/secrets.server";
import { mailErasureRequest } from "~/privacy/erasure-requests.server";
import { notifyMaintainer } from "~/records/notify-maintainer.server";
import { mailSigner } from "~/signatures/mail/signer-copy.server";
import { queueDueDigests } from "~/signatures/mail/subscriptions.server";
import { defineTask } from "../task";

export const mailTasks = {
  "send-mail": defineTask({
    payload: v.object({ sealed: v.string() }),
    run: (services, { sealed }) =>
      sendMail(
        services,
        v.parse(messageSchema, JSON.parse(decrypt(services.config, QUEUED_MAIL, sealed))),
      ),
  }),

  "mail-sign-in-link": defineTask({
    payload: v.object({ sealed: v.string() }),
    run: (services, { sealed }) => mailSignInLink(services, sealed),
  }),

  "mail-signer": defineTask({
    payload: v.object({ signatureId: v.number() }),
    run: (services, { signatureId }) => mailSigner(services, signatureId),
  }),

  "mail-maintainer": defineTask({
    payload: v.object({ subscriptionId: v.number() }),
    run: (services, { subscriptionId }) => notifyMaintainer(services, subscriptionId),
  }),

  "mail-digests": defineTask({
    payload: v.object({}),
    schedule: "0 * * * *",
    run: queueDueDigests,
  }),

  "mail-owners": defineTask({
    payload: v.object({
      accountId: v.number(),
      letter: v.object({
        subject: v.string(),
        paragraphs: v.array(v.string()),
        link: v.object({ label: v.string(), path: v.string() }),
      }),
    }),
    run: (services, { accountId, letter }) => sendToOwners(services, accountId, letter),
  }),

  "mail-transfer-offer": defineTask({
    payload: v.object({ transferId: v.number() }),
    run: (services, { transferId }) => mailTransferOffer(services, transferId),
  }),

  "mail-approval-request": defineTask({
    payload: v.object({
      companyId: v.number(),
      agreementId: v.number(),
      signatureId: v.optional(v.number()),
      userId: v.optional(v.number()),
    }),
    run: mailApprovalRequest,
  }),

  "mail-erasure-request": defineTask({
    payload: v.object({ agreementId: v.number(), userId: v.number() }),
    run: mailErasureRequest,
  }),

  "mail-about-private-project": defineTask({
    payload: v.object({ agreementId: v.number(), userId: v.number(), sealed: v.string() }),
    run: mailAboutPrivateProject,
  }),

  "mail-corporate-change": defineTask({
    payload: v.object({ versionId: v.number() }),
    run: (services, { versionId }) =>
      transaction(services, (tx) => announceCorporateChange(tx, versionId)),
  }),
};
