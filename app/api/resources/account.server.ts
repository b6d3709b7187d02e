import * as v from "valibot";
import { requireActor } from "~/access/actor";
import { textKind } from "~/agreements/schemas";
import { getMyCompanies } from "~/companies/mine.server";
import { fileResponse } from "~/platform/download.server";
import { requestErasure } from "~/privacy/erasure-requests.server";
import { exportOwnData, getOwnData } from "~/privacy/own-data.server";
import { withdrawSignatures } from "~/privacy/withdraw.server";
import { chooseMail, getMailSettings } from "~/signatures/mail/subscriptions.server";
import { mailChoiceSchema } from "~/signatures/schemas";
import { endpoint, type Resource } from "../endpoint";
import { mapPage, pageOf, pageQuery } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { file, one, paged } from "../replies";
import {
  described,
  done,
  doneShape,
  flag,
  integer,
  integerOrNull,
  moment,
  momentOrNull,
  shape,
  text,
  textOrNull,
} from "../shapes/parts";

const profileShape = shape("Profile", {
  accountId: integerOrNull,
  login: textOrNull,
  name: textOrNull,
  email: textOrNull,
  verifiedEmails: v.array(text),
  isInstanceAdmin: flag,
});

const signedShape = shape("SignedAgreement", {
  id: integer,
  title: text,
  url: described(textOrNull, "Null once it is deleted, or you can no longer see it."),
  erasure: v.nullable(
    v.object({
      state: v.picklist(["open", "granted", "declined"]),
      requestedAt: moment,
      declineReason: textOrNull,
    }),
  ),
  signatures: v.array(
    v.object({
      id: integer,
      kind: textKind,
      version: text,
      companyName: textOrNull,
      isCurrent: described(flag, "Whether it is on the current major version."),
      signedAt: moment,
      revokedAt: momentOrNull,
    }),
  ),
});

const about = { companyName: text, agreementId: integer, agreementTitle: textOrNull };

const tiesShape = shape("CompanyTies", {
  invitations: described(
    v.array(v.object({ id: integer, companyId: integer, ...about, agreementId: integerOrNull })),
    "To become a manager.",
  ),
  toSign: described(v.array(v.object({ id: integer, ...about })), "Requests that you sign."),
  employments: described(
    v.array(
      v.object({
        ...about,
        since: momentOrNull,
        until: momentOrNull,
        acknowledgedAt: momentOrNull,
      }),
    ),
    "Each list that matches or matched you.",
  ),
});

const mailShape = shape("MailSettings", {
  frequency: mailChoiceSchema.entries.frequency,
  attachCsv: flag,
  isMailOn: described(flag, "False if the instance cannot send mail."),
  address: textOrNull,
});

export const account: Resource = {
  name: "Your account",
  description: "Your own data and choices.",
  endpoints: [
    endpoint({
      id: "getProfile",
      method: "GET",
      path: "/api/account",
      summary: "Read your profile",
      access: "account",
      reply: one(profileShape),
      handle: async ({ context }) => ({
        ...(await getOwnData(context)).profile,
        isInstanceAdmin: requireActor(context).isInstanceAdmin,
      }),
    }),
    endpoint({
      id: "exportOwnData",
      method: "GET",
      path: "/api/account/data.json",
      summary: "Download all your data",
      access: "account",
      reply: file("application/json"),
      handle: async ({ context }) =>
        fileResponse({
          filename: "account.json",
          contentType: "application/json",
          content: Buffer.from(JSON.stringify(await exportOwnData(context))),
        }),
    }),
    endpoint({
      id: "listSignedAgreements",
      method: "GET",
      path: "/api/account/agreements",
      summary: "List what you have signed",
      access: "account",
      query: pageQuery,
      reply: paged(signedShape),
      handle: async ({ context, query }) =>
        mapPage(pageOf((await getOwnData(context)).agreements, query), (signed) => ({
          ...signed,
          url: signed.path && context.config.appUrl + signed.path,
        })),
    }),
    endpoint({
      id: "withdrawSignatures",
      method: "POST",
      path: "/api/account/agreements/:agreementId/withdraw",
      summary: "Withdraw your signature from now on",
      access: "account",
      reply: one(doneShape),
      async handle({ context, params }) {
        await withdrawSignatures(context, params.agreementId);
        return done;
      },
    }),
    endpoint({
      id: "requestErasure",
      method: "POST",
      path: "/api/account/agreements/:agreementId/erasure",
      summary: "Ask the maintainers to erase your details",
      access: "account",
      reply: one(doneShape),
      async handle({ context, params }) {
        await requestErasure(context, params.agreementId);
        return done;
      },
    }),
    endpoint({
      id: "getCompanyTies",
      method: "GET",
      path: "/api/account/companies",
      summary: "Read your ties to companies",
      access: "account",
      reply: one(tiesShape),
      handle: ({ context }) => getMyCompanies(context),
    }),
    endpoint({
      id: "getMailSettings",
      method: "GET",
      path: `${AGREEMENT}/mail`,
      summary: "Read how you are told of signatures",
      reply: one(mailShape),
      handle: ({ context, params }) => getMailSettings(context, params),
    }),
    endpoint({
      id: "chooseMail",
      method: "PUT",
      path: `${AGREEMENT}/mail`,
      summary: "Choose how you are told of signatures",
      body: mailChoiceSchema,
      reply: one(mailShape),
      async handle({ context, params, body }) {
        await chooseMail(context, params, body);
        return getMailSettings(context, params);
      },
    }),
  ],
};
