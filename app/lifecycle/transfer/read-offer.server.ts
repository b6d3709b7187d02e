import { roleIn } from "~/access/organizations.server";
import type { Agreement, AgreementScope } from "~/agreements/agreement";
import {
  getRepositoryChoices,
  type RepositoryChoices,
} from "~/agreements/listed-repositories.server";
import type { Context } from "~/platform/context";
import { nullIfRefused } from "~/platform/refusal";
import { listCurrentTexts, type CurrentText } from "~/signatures/count.server";
import {
  getOffer,
  isOfferInForce,
  requireIncomingTransfer,
  type Transfer,
} from "./transfer.server";

export type TransferView = {
  owner: string;
  canOffer: boolean;
  offer: (Pick<Transfer, "to" | "offeredBy" | "createdAt"> & { hasLapsed: boolean }) | null;
};

/** For someone who manages the agreement. A page is worth showing while GitHub does not answer. */
export async function readTransferView(
  context: Context,
  agreement: Agreement,
): Promise<TransferView> {
  const role = await roleIn(context, agreement.accountId).catch(nullIfRefused);
  const view = { owner: agreement.owner, canOffer: role === "owner" };
  const offer = await getOffer(context, agreement.id);
  if (!offer) return { ...view, offer };
  const { to, offeredBy, createdAt } = offer;
  const isInForce = await isOfferInForce(context, offer, agreement).catch(nullIfRefused);
  return { ...view, offer: { to, offeredBy, createdAt, hasLapsed: isInForce === false } };
}

type Offer = Pick<Transfer, "to" | "offeredBy" | "createdAt"> & {
  title: string;
  from: string;
  scope: AgreementScope;
  texts: CurrentText[];
  choices: RepositoryChoices;
};

/** What the receiver may see before accepting: the texts and how many signed, but not who. */
export async function readOffer(context: Context, id: number): Promise<Offer> {
  const { agreement, toAccountId, to, offeredBy, createdAt } = await requireIncomingTransfer(
    context,
    id,
  );
  return {
    to,
    offeredBy,
    createdAt,
    title: agreement.title,
    from: agreement.owner,
    scope: agreement.scope,
    texts: await listCurrentTexts(context, agreement.id),
    choices: await getRepositoryChoices(context, toAccountId),
  };
}
