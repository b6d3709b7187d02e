import { standingIn } from "~/agreements/access.server";
import { keyReaches, requireActor } from "~/auth/actor";
import { isCompanyManager } from "~/companies/access.server";
import type { Context } from "~/platform/context";
import type { LazyFile } from "~/platform/download.server";
import { spend } from "~/platform/rate-limits.server";
import { Refusal } from "~/platform/refusal";
import { findKeptEvidence } from "../kept/read.server";
import { listOwnSignatureIds } from "../privacy/own-signatures.server";
import { issueReceipts } from "./issue.server";
import { renderRecord } from "./pdf.server";
import { loadEvidence, type Evidence } from "./evidence.server";

async function maySee(context: Context, record: Evidence): Promise<boolean> {
  if (!keyReaches(context, record.agreement.accountId)) return false;
  if ((await listOwnSignatureIds(context, requireActor(context))).includes(record.id)) return true;
  const { companyId, agreementId } = record;
  if (companyId !== null && (await isCompanyManager(context, companyId, agreementId))) return true;
  return (await standingIn(context, record.agreement)) !== null;
}

async function requireRecord(context: Context, id: number): Promise<Evidence> {
  requireActor(context);
  const [record] = await loadEvidence(context, [id]);
  if (record && (await maySee(context, record))) return record;
  const kept = record && (await findKeptEvidence(context, record));
  if (kept) return kept;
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
