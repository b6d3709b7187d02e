import * as v from "valibot";
import type { AgreementAddress } from "~/agreements/agreement";
import { locateAgreement } from "~/agreements/find.server";
import { signingCompanySchema } from "~/companies/schemas";
import { signForCompany } from "~/companies/signing/sign.server";
import { exportSignatures } from "~/imports/export/export.server";
import {
  findFormerHolding,
  requirePresentOrKept,
} from "~/lifecycle/transfer/holding-access.server";
import type { Context } from "~/platform/context";
import { taggedFileResponse } from "~/platform/download.server";
import { Refusal } from "~/platform/refusal";
import { addManualSignature } from "~/records/add-manual.server";
import { getSignature } from "~/records/details.server";
import { getReceiptFile, getSignaturePdf } from "~/records/download-receipt.server";
import { loadKeptRecords } from "~/records/kept.server";
import { listSignatures } from "~/records/list.server";
import { reinstateSignature, revokeSignature } from "~/records/revoke.server";
import { manualSignatureSchema, signatureQuerySchema } from "~/records/schemas";
import { loadRecords, noSuchSignature } from "~/signatures/find.server";
import { checkReceipts } from "~/signatures/receipts/check.server";
import { revocationSchema, signingSchema } from "~/signatures/schemas";
import { signAgreement } from "~/signatures/sign.server";
import { endpoint, type Resource } from "../endpoint";
import { mapPage } from "../paging";
import { AGREEMENT } from "../path-parameters";
import { file, one, paged } from "../replies";
import { flag, shape, text } from "../shapes/parts";
import { presentOwnSignature, presentSignature, signatureShape } from "../shapes/signature.server";

/** Receipts go by a signature's id alone, so the address is held to it here, in the same words. */
async function download<File>(
  context: Context,
  { id, ...address }: AgreementAddress & { id: number },
  fetch: (context: Context, id: number) => Promise<File>,
): Promise<File> {
  const located = await locateAgreement(context, address);
  const isUnder = async (agreementId: number | undefined): Promise<boolean> =>
    agreementId !== undefined && (await loadRecords(context, agreementId, [id])).length > 0;
  const isHere =
    (await isUnder(located?.agreement.id)) ||
    (await isUnder((await findFormerHolding(context, address))?.agreementId));
  if (!isHere) throw noSuchSignature();
  return fetch(context, id).catch((error: unknown) => {
    throw error instanceof Refusal && error.code === "not_found" ? noSuchSignature() : error;
  });
}

export const signatures: Resource = {
  name: "Signatures",
  description: "A signature is never rewritten: signing again adds one, and revoking marks one.",
  endpoints: [
    endpoint({
      id: "sign",
      method: "POST",
      path: `${AGREEMENT}/signatures`,
      summary: "Sign",
      description:
        "You sign the `version` that you read; if it is no longer current, nothing is recorded. `fields` holds your answers by key. With `company`, you sign the corporate text, and `agree` states that you have the authority to; a manager who has not signed for the company before must send a request instead. Signing twice returns the first signature.",
      body: v.object({ ...signingSchema.entries, company: v.optional(signingCompanySchema) }),
      reply: one(signatureShape, 201),
      async handle({ context, params, body: { company, ...signing } }) {
        const signed = company
          ? await signForCompany(context, params, { ...signing, company })
          : await signAgreement(context, params, signing);
        return presentOwnSignature(context, signed);
      },
    }),
    endpoint({
      id: "listSignatures",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/signatures`,
      summary: "List signatures",
      description: "`q` finds the beginnings of words in a name, login, address or company.",
      query: signatureQuerySchema,
      reply: paged(signatureShape),
      handle: async ({ context, params, query }) =>
        mapPage(await listSignatures(context, params, query), presentSignature),
    }),
    endpoint({
      id: "addManualSignature",
      method: "POST",
      path: `${AGREEMENT}/signatures/manual`,
      summary: "Enter a signature that was given elsewhere",
      description: "Give `login`, `email` or both. `signedAt` is a date, or a time with its zone.",
      body: manualSignatureSchema,
      reply: one(signatureShape, 201),
      handle: async ({ context, params, body }) =>
        presentSignature(await addManualSignature(context, params, body)),
    }),
    endpoint({
      id: "getSignature",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/signatures/:id`,
      summary: "Read a signature",
      reply: one(signatureShape),
      async handle({ context, params }) {
        const found = await requirePresentOrKept(context, params);
        const [record] =
          "holding" in found
            ? await loadKeptRecords(context, found.holding, [params.id])
            : await loadRecords(context, found.agreement.id, [params.id]);
        if (!record) throw noSuchSignature();
        return presentSignature(record);
      },
    }),
    endpoint({
      id: "revokeSignature",
      method: "DELETE",
      path: `${AGREEMENT}/signatures/:id`,
      summary: "Revoke a signature",
      body: revocationSchema,
      reply: one(signatureShape),
      async handle({ context, params, body }) {
        await revokeSignature(context, params, params.id, body);
        return presentSignature(await getSignature(context, params, params.id));
      },
    }),
    endpoint({
      id: "reinstateSignature",
      method: "POST",
      path: `${AGREEMENT}/signatures/:id/reinstate`,
      summary: "Undo a maintainer's revocation",
      reply: one(signatureShape),
      async handle({ context, params }) {
        await reinstateSignature(context, params, params.id);
        return presentSignature(await getSignature(context, params, params.id));
      },
    }),
    endpoint({
      id: "getSignaturePdf",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/signatures/:id/receipt.pdf`,
      summary: "Download a signature with its exact text",
      description: "For the signer, the maintainers and, for a company's signature, its managers.",
      reply: file("application/pdf", { hasEtag: true }),
      handle: async ({ context, params, ifNoneMatch }) =>
        taggedFileResponse(await download(context, params, getSignaturePdf), ifNoneMatch),
    }),
    endpoint({
      id: "getReceipt",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/signatures/:id/receipt.jws`,
      summary: "Download a signed receipt",
      description: "`countersign verify` checks it against `/.well-known/jwks.json`.",
      reply: file("application/jose", { hasEtag: true }),
      handle: async ({ context, params, ifNoneMatch }) =>
        taggedFileResponse(await download(context, params, getReceiptFile), ifNoneMatch),
    }),
    endpoint({
      id: "verifyReceipt",
      method: "POST",
      path: "/api/receipts/verify",
      summary: "Check a receipt",
      description: "With `text`, also whether the receipt is for that text.",
      body: v.object({ receipt: v.string(), text: v.optional(v.string()) }),
      reply: one(
        shape("Verification", {
          passed: flag,
          headline: text,
          notes: v.array(text),
          facts: v.array(v.object({ label: text, value: text })),
        }),
      ),
      handle: ({ context, body }) => checkReceipts(context, body.receipt, body.text),
    }),
    endpoint({
      id: "exportCsv",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/export.csv`,
      summary: "Export every signature as CSV",
      reply: file("text/csv"),
      handle: ({ context, params }) => exportSignatures(context, params, "csv"),
    }),
    endpoint({
      id: "exportJson",
      servesFormerHolder: true,
      method: "GET",
      path: `${AGREEMENT}/export.json`,
      summary: "Export every signature with its receipt",
      reply: file("application/json"),
      handle: ({ context, params }) => exportSignatures(context, params, "json"),
    }),
  ],
};
