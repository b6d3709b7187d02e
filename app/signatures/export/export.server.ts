import type { AgreementAddress } from "~/agreements/agreement";
import {
  requireFormerHolding,
  requirePresentOrKept,
} from "~/agreements/transfer/holding-access.server";
import type { FormerHolding } from "~/agreements/transfer/holdings.server";
import type { Context } from "~/platform/context";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
import { selectKept } from "../kept/read.server";
import { streamSignaturesCsv, streamSignaturesJson, type Selection } from "./stream.server";

type Format = "csv" | "json";

async function download(
  context: Context,
  { owner, repo, agreementId }: AgreementAddress & { agreementId: number },
  format: Format,
  selection: Selection = {},
): Promise<Response> {
  const name = `${owner}-${repo}`.replace(/[^\w.-]/g, "");
  const today = new Date().toISOString().slice(0, 10);
  const body =
    format === "csv"
      ? await streamSignaturesCsv(context, agreementId, selection)
      : streamSignaturesJson(context, agreementId, selection);
  return fileResponse({
    filename: `${name}-signatures-${today}.${format}`,
    contentType: format === "csv" ? CSV_CONTENT_TYPE : "application/json; charset=utf-8",
    content: body,
  });
}

async function downloadKept(
  context: Context,
  holding: FormerHolding,
  format: Format,
): Promise<Response> {
  return download(context, holding, format, await selectKept(context, holding));
}

/** Every signature as a download, also of a deleted agreement or of one that left this address. */
export async function exportSignatures(
  context: Context,
  address: AgreementAddress,
  format: Format,
): Promise<Response> {
  const found = await requirePresentOrKept(context, address);
  if ("holding" in found) return downloadKept(context, found.holding, format);
  return download(context, { ...found.agreement, agreementId: found.agreement.id }, format);
}

export async function exportKeptSignatures(
  context: Context,
  holdingId: number,
  format: Format,
): Promise<Response> {
  return downloadKept(context, await requireFormerHolding(context, holdingId), format);
}
