import * as v from "valibot";
import { requireManaged, requireRecords } from "~/agreements/access.server";
import type { Agreement } from "~/agreements/agreement";
import { getListed, setRepositories } from "~/agreements/listed-repositories.server";
import {
  repositoryNames,
  transferAcceptanceSchema,
  transferOfferSchema,
} from "~/agreements/schemas";
import { purgeAgreement, restoreAgreement } from "~/lifecycle/delete.server";
import { listFormerHoldings } from "~/lifecycle/transfer/holding-access.server";
import { readOffer } from "~/lifecycle/transfer/read-offer.server";
import {
  acceptTransfer,
  cancelTransfer,
  declineTransfer,
  getOffer,
  listIncomingTransfers,
  offerTransfer,
  type Transfer,
} from "~/lifecycle/transfer/transfer.server";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { endpoint, type Resource } from "../endpoint";
import { mapPage, pageOf, pageQuery } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { one, paged } from "../replies";
import { agreementShape, presentAgreement } from "../shapes/agreement.server";
import {
  described,
  done,
  doneShape,
  integer,
  moment,
  removed,
  removedShape,
  shape,
  text,
} from "../shapes/parts";

const listedShape = shape("ListedRepositories", {
  repositories: described(v.array(text), "Those that a group lists, or that `~all` leaves out."),
});

async function presentListed(
  context: Context,
  { id }: Agreement,
): Promise<v.InferInput<typeof listedShape>> {
  return { repositories: (await getListed(context, id)).map(({ name }) => name) };
}

const transferEntries = {
  id: integer,
  title: text,
  from: text,
  to: text,
  offeredBy: text,
  createdAt: moment,
};
const transferShape = shape("Transfer", transferEntries);

const offerShape = shape("TransferOffer", {
  ...transferEntries,
  texts: v.array(
    v.object({
      kind: v.picklist(["individual", "corporate"]),
      version: text,
      text,
      signers: integer,
    }),
  ),
});

const formerShape = shape("FormerAgreement", {
  id: integer,
  agreementId: integer,
  owner: text,
  repo: described(text, "`~` and the agreement's id."),
  title: described(text, "What it was called when it left."),
  to: text,
  transferredAt: moment,
});

function presentTransfer(
  transfer: Transfer | null,
  { title, owner }: Agreement,
): v.InferInput<typeof transferShape> {
  if (!transfer) throw new Refusal("not_found", "This agreement is not on offer to anyone.");
  return { ...transfer, title, from: owner };
}

export const placement: Resource = {
  name: "Groups, transfer and restore",
  description: "Which repositories an agreement governs, and whose it is.",
  endpoints: [
    endpoint({
      id: "getListedRepositories",
      method: "GET",
      path: `${AGREEMENT}/repositories`,
      summary: "Read the repositories that are listed or left out",
      reply: one(listedShape),
      handle: async ({ context, params }) =>
        presentListed(context, (await requireRecords(context, params)).agreement),
    }),
    endpoint({
      id: "setListedRepositories",
      method: "PUT",
      path: `${AGREEMENT}/repositories`,
      summary: "Set the repositories that are listed or left out",
      body: v.object({ repositories: repositoryNames }),
      reply: one(listedShape),
      handle: async ({ context, params, body }) =>
        presentListed(context, await setRepositories(context, params, body)),
    }),
    endpoint({
      id: "restoreAgreement",
      method: "POST",
      path: `${AGREEMENT}/restore`,
      summary: "Restore a deleted agreement",
      description: "A group comes back without the repositories that have joined another.",
      reply: one(agreementShape),
      handle: async ({ context, params }) =>
        presentAgreement(context, await restoreAgreement(context, params)),
    }),
    endpoint({
      id: "purgeAgreement",
      method: "POST",
      path: `${AGREEMENT}/purge`,
      summary: "Destroy a deleted agreement and its signatures",
      description: "For the instance's admin. It cannot be undone.",
      access: "account",
      reply: one(doneShape),
      async handle({ context, params }) {
        await purgeAgreement(context, params);
        return done;
      },
    }),
    endpoint({
      id: "getTransfer",
      method: "GET",
      path: `${AGREEMENT}/transfer`,
      summary: "Read the offer that waits",
      reply: one(transferShape),
      async handle({ context, params }) {
        const { agreement } = await requireRecords(context, params);
        return presentTransfer(await getOffer(context, agreement.id), agreement);
      },
    }),
    endpoint({
      id: "offerTransfer",
      method: "POST",
      path: `${AGREEMENT}/transfer`,
      summary: "Offer the agreement to another account",
      description: "For an owner of its account. The offer lapses if its maker stops being one.",
      body: transferOfferSchema,
      reply: one(transferShape, 201),
      async handle({ context, params, body }) {
        const agreement = await requireManaged(context, params);
        await offerTransfer(context, params, body);
        return presentTransfer(await getOffer(context, agreement.id), agreement);
      },
    }),
    endpoint({
      id: "cancelTransfer",
      method: "DELETE",
      path: `${AGREEMENT}/transfer`,
      summary: "Cancel the offer",
      reply: one(removedShape),
      async handle({ context, params }) {
        const agreement = await requireManaged(context, params);
        const { id } = presentTransfer(await getOffer(context, agreement.id), agreement);
        await cancelTransfer(context, params);
        return removed(id);
      },
    }),
    endpoint({
      id: "listIncomingTransfers",
      method: "GET",
      path: "/api/transfers",
      summary: "List the offers that you can answer",
      query: pageQuery,
      reply: paged(transferShape),
      handle: async ({ context, query }) =>
        mapPage(pageOf(await listIncomingTransfers(context), query), (offer) =>
          presentTransfer(offer, offer.agreement),
        ),
    }),
    endpoint({
      id: "getIncomingTransfer",
      method: "GET",
      path: "/api/transfers/:id",
      summary: "Read an offer, with its texts",
      reply: one(offerShape),
      handle: async ({ context, params }) => ({
        ...(await readOffer(context, params.id)),
        id: params.id,
      }),
    }),
    endpoint({
      id: "acceptTransfer",
      method: "POST",
      path: "/api/transfers/:id/accept",
      summary: "Accept an offer",
      description: "`repo` is the address that it gets in your account.",
      body: transferAcceptanceSchema,
      reply: one(agreementShape),
      handle: async ({ context, params, body }) =>
        presentAgreement(context, await acceptTransfer(context, params.id, body)),
    }),
    endpoint({
      id: "declineTransfer",
      method: "DELETE",
      path: "/api/transfers/:id",
      summary: "Decline an offer",
      reply: one(removedShape),
      async handle({ context, params }) {
        await declineTransfer(context, params.id);
        return removed(params.id);
      },
    }),
    endpoint({
      id: "listFormerAgreements",
      method: "GET",
      path: "/api/former-agreements",
      summary: "List the agreements that have left your accounts",
      description:
        "At `owner` and `repo` you can list, read and export the signatures as they stood at the transfer, and download their receipts. So you can at the old address, until another agreement takes it.",
      query: pageQuery,
      reply: paged(formerShape),
      handle: async ({ context, query }) =>
        mapPage(pageOf(await listFormerHoldings(context), query), (holding) => ({
          ...holding,
          repo: `~${holding.agreementId}`,
          transferredAt: holding.endedAt,
        })),
    }),
  ],
};
