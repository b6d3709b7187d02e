import * as v from "valibot";
import { readAgreement, requireRecords } from "~/agreements/access.server";
import { getAgreement } from "~/agreements/find.server";
import { listReadableAgreements } from "~/agreements/list.server";
import { publishVersion } from "~/agreements/publish-version.server";
import { newAgreementSchema, newVersionSchema, settingsSchema } from "~/agreements/schemas";
import { updateSettings } from "~/agreements/settings.server";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import { deleteAgreement } from "~/lifecycle/delete.server";
import { pageEntries } from "~/platform/paging";
import { endpoint, type Resource } from "../endpoint";
import { mapPage } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import {
  agreementShape,
  agreementSummaryShape,
  presentAgreement,
  presentSummary,
  settingsShape,
} from "../shapes/agreement.server";

export const agreements: Resource = {
  name: "Agreements",
  description:
    "Reading, checking and signing through a repository's address reach the agreement that governs it. Changing one needs its own address.",
  endpoints: [
    endpoint({
      id: "listAgreements",
      method: "GET",
      path: "/api/agreements",
      summary: "List the agreements whose records you can read",
      query: v.object({ deleted: v.optional(v.boolean()), ...pageEntries }),
      reply: paged(agreementSummaryShape),
      handle: async ({ context, query }) =>
        mapPage(await listReadableAgreements(context, query), (agreement) =>
          presentSummary(context, agreement),
        ),
    }),
    endpoint({
      id: "createAgreement",
      method: "POST",
      path: "/api/agreements",
      summary: "Publish an agreement",
      description:
        "Give `text`, `corporateText` or both, in Markdown. Without `fields`, signers are asked nothing. `repo` is a repository's name, `~all` for the whole account, or `~slug` for a group. `repositories` are those that a group lists, or that `~all` leaves out.",
      body: newAgreementSchema,
      reply: one(agreementShape, 201),
      handle: async ({ context, body }) =>
        presentAgreement(context, await createAgreement(context, body)),
    }),
    endpoint({
      id: "getAgreement",
      method: "GET",
      path: AGREEMENT,
      summary: "Read an agreement",
      access: "anyone",
      reply: one(agreementShape),
      handle: async ({ context, params }) =>
        presentAgreement(context, (await readAgreement(context, params)).agreement),
    }),
    endpoint({
      id: "publishVersion",
      method: "PUT",
      path: AGREEMENT,
      summary: "Publish a new version of a text",
      description:
        "With `requireResign` it is a major version, which everyone must sign; without, signatures stand. `kind` defaults to `individual`. With `basedOn`, nothing is saved unless that version is still the current one.",
      body: newVersionSchema,
      reply: one(agreementShape),
      async handle({ context, params, body }) {
        const { agreementId } = await publishVersion(context, params, body);
        return presentAgreement(context, await getAgreement(context, agreementId));
      },
    }),
    endpoint({
      id: "deleteAgreement",
      method: "DELETE",
      path: AGREEMENT,
      summary: "Delete an agreement",
      description:
        "Open checks are released and every record is kept. The reply's `repo` is the address by which to export or restore it.",
      reply: one(agreementShape),
      handle: async ({ context, params }) =>
        presentAgreement(context, await deleteAgreement(context, params)),
    }),
    endpoint({
      id: "getSettings",
      method: "GET",
      path: `${AGREEMENT}/settings`,
      summary: "Read the settings",
      reply: one(settingsShape),
      handle: async ({ context, params }) => (await requireRecords(context, params)).agreement,
    }),
    endpoint({
      id: "updateSettings",
      method: "PATCH",
      path: `${AGREEMENT}/settings`,
      summary: "Change settings",
      description:
        "What is left out stays as it is. `name` sets the title; null names the agreement after its repository or account.",
      body: v.strictObject(settingsSchema.entries),
      reply: one(settingsShape),
      handle: ({ context, params, body }) => updateSettings(context, params, body),
    }),
  ],
};
