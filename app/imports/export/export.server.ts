import { sql } from "kysely";
import type { AgreementAddress } from "~/agreements/agreement";
import { emptyList } from "~/companies/lists/export.server";
import { asKept } from "~/lifecycle/kept-signatures.server";
import {
  requireFormerHolding,
  requirePresentOrKept,
} from "~/lifecycle/transfer/holding-access.server";
import type { FormerHolding } from "~/lifecycle/transfer/holdings.server";
import type { Context, HasDb } from "~/platform/context";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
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

/** Narrows an export to what the holder kept. It checks no rights. */
async function selectKept(scope: HasDb, holding: FormerHolding): Promise<Selection> {
  const { last } = await scope.db
    .selectFrom("keptSignatures")
    .select(sql<number>`coalesce(max(signature_id), 0)`.as("last"))
    .where("holdingId", "=", holding.id)
    .executeTakeFirstOrThrow();
  return {
    throughId: last,
    revise: (batch) =>
      asKept(
        scope,
        holding,
        batch,
        ({ company }, { outdated, holderId, approval, approvedList }) => ({
          outdated,
          holderId,
          company: company && {
            ...company,
            approval,
            ...((approvedList as object | null) ?? emptyList()),
          },
        }),
      ),
  };
}
