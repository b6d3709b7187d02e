import { keyReaches, requireActor } from "~/access/actor";
import { rightsOver } from "~/agreements/access.server";
import { isCompanyManager } from "~/companies/access.server";
import { isInSight } from "~/companies/sight/sight.server";
import type { Context } from "~/platform/context";
import type { LazyFile } from "~/platform/download.server";
import { spend } from "~/platform/rate-limits.server";
import { nullIfRefused, Refusal } from "~/platform/refusal";
import { listOwnSignatureIds } from "~/signatures/own-signatures.server";
import { loadEvidence, type Evidence } from "~/signatures/receipts/evidence.server";
import { issueReceipts } from "~/signatures/receipts/issue.server";
import { renderRecord } from "~/signatures/receipts/pdf.server";
import { findKeptEvidence } from "./kept.server";

async function maySee(context: Context, record: Evidence): Promise<boolean> {
  if (!keyReaches(context, record.agreement.accountId)) return false;
  const { id, companyId, agreementId, agreement } = record;
  const isTheirs =
    (await listOwnSignatureIds(context, requireActor(context))).includes(id) ||
    (companyId !== null && (await isCompanyManager(context, companyId, agreementId)));
  if (!isTheirs) return (await rightsOver(context, agreement)) !== null;
  if (!record.recordedInPrivate || (await isInSight(context, agreement))) return true;
  throw new Refusal(
    "forbidden",
    "A maintainer entered this signature for a private project, to which you have no access. Ask its maintainers for a copy.",
  );
}

async function requireRecord(context: Context, id: number): Promise<Evidence> {
  requireActor(context);
  const [record] = await loadEvidence(context, [id]);
  // What a former holder kept does not depend on the present one, nor on GitHub's word about it.
  let refusal: unknown;
  const remember = (error: unknown): null => nullIfRefused((refusal = error));
  if (record && (await maySee(context, record).catch(remember))) return record;
  const kept = record && (await findKeptEvidence(context, record));
  if (kept) return kept;
  if (refusal) throw refusal;
  throw new Refusal(
    "not_found",
    "There is no such signature that you can see. Only its signer and the agreement's maintainers can; check which account you are signed in with.",
  );
}

/** For the signer, the agreement's maintainers, a former holder and, for a company's signature, its managers. */
export async function getSignaturePdf(context: Context, id: number): Promise<LazyFile> {
  const record = await requireRecord(context, id);
  return {
    source: [record, context.config.appUrl, context.config.branding],
    async make() {
      const key = requireActor(context).userId;
      await spend(context, { name: "signature-pdf", key, points: 30, seconds: 60 });
      return renderRecord(context, record);
    },
  };
}

/** The JWS, for the same people as the PDF. */
export async function getReceipt(context: Context, id: number): Promise<string> {
  const [receipt] = await issueReceipts(context, [await requireRecord(context, id)]);
  if (receipt) return receipt;
  throw new Refusal(
    "gone",
    "This receipt named the signer, so it was erased with their details. The PDF still shows the period of coverage.",
  );
}

export async function getReceiptFile(context: Context, id: number): Promise<LazyFile> {
  const content = await getReceipt(context, id);
  const file = { filename: `signature-${id}.jws`, contentType: "application/jose", content };
  return { source: content, make: () => file };
}
