import { listAdministrators } from "~/access/members/mail-owners.server";
import { getAgreement } from "~/agreements/find.server";
import { transaction, type Services } from "~/platform/context";
import { queueMail } from "~/platform/mail/send.server";
import { findTransfer, isOfferInForce } from "./transfer.server";

/** Tells those who can answer an offer, if it still waits. */
export async function mailTransferOffer(services: Services, id: number): Promise<void> {
  const offer = await findTransfer(services, id);
  if (!offer) return;
  const agreement = await getAgreement(services, offer.agreementId);
  if (!(await isOfferInForce(services, offer, agreement))) return;
  const { title, owner } = agreement;
  const administrators = await listAdministrators(services, offer.toAccountId);
  const addresses = new Set(administrators.flatMap(({ email }) => email ?? []));
  await transaction(services, async (tx) => {
    for (const to of addresses) {
      await queueMail(tx, {
        to,
        subject: `${owner} offers an agreement to ${offer.to}`,
        paragraphs: [
          `${offer.offeredBy} offers the agreement for ${title} to ${offer.to}, with its signatures and the signers' personal data.`,
          "Nothing changes until you accept it and choose its repositories. You can also decline.",
        ],
        action: { label: "Review the offer", url: `${tx.config.appUrl}/transfers/${id}` },
        footer: `You get this mail because you are an owner or admin of ${offer.to}.`,
      });
    }
  });
}
