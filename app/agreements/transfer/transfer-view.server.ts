import { roleIn } from "~/organizations/access.server";
import type { Context } from "~/platform/context";
import { nullIfRefused } from "~/platform/refusal";
import type { Agreement } from "../agreement";
import { getOffer, isOfferInForce, type Transfer } from "./transfer.server";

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
