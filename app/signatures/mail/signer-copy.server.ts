import type { Services } from "~/platform/context";
import { exclusively } from "~/platform/locks.server";
import { sendMail } from "~/platform/mail/send.server";
import { nullIfRefused } from "~/platform/refusal";
import { factsOf } from "../receipts/claims";
import { renderRecord } from "../receipts/pdf.server";
import { claimsOf, loadEvidence } from "../receipts/evidence.server";

/** Sends the signer their PDF and receipt, unless they were sent or erased meanwhile. */
export function mailSigner(services: Services, signatureId: number): Promise<void> {
  const { config, db } = services;
  return exclusively(services, `mail-signer:${signatureId}`, async () => {
    const unsent = await db
      .selectFrom("receipts")
      .select("jws")
      .where("signatureId", "=", signatureId)
      .where("mailedAt", "is", null)
      .executeTakeFirst();
    const [record] = await loadEvidence(services, [signatureId]);
    if (!unsent || !record?.email) return;
    const { agreementName, companyName } = record;
    const pdf = await renderRecord(services, record).catch(nullIfRefused);
    const enclosed = pdf
      ? "The attached PDF holds your answers and the exact text. The receipt beside it"
      : "The text and your answers are too long for a PDF. The attached receipt";
    await sendMail(
      services,
      {
        to: record.email,
        subject: `Your copy of the agreement for ${agreementName}`,
        paragraphs: [
          `You signed the Contributor License Agreement for ${agreementName}${companyName ? ` on behalf of ${companyName}` : ""}. Thank you.`,
          `${enclosed} proves your signature, and can be checked at ${config.appUrl}/verify. Keep this mail.`,
        ],
        facts: factsOf(claimsOf(services, record)),
        action: { label: "See your signatures", url: `${config.appUrl}/account` },
        footer: "You get this mail once, because you signed.",
      },
      [
        ...(pdf ? [pdf] : []),
        {
          filename: `signature-${signatureId}.jws`,
          contentType: "application/jose",
          content: Buffer.from(unsent.jws),
        },
      ],
    );
    await db
      .updateTable("receipts")
      .set({ mailedAt: new Date() })
      .where("signatureId", "=", signatureId)
      .execute();
  });
}
