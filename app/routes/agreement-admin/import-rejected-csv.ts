import { addressOf } from "~/agreements/agreement";
import { getImport } from "~/imports/import.server";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE, streamCsv } from "~/platform/spreadsheet";
import { readId, resource } from "~/platform/web.server";

export const loader = resource(async ({ context, params }) => {
  const { result } = await getImport(context, addressOf(params), readId(params.id));
  const body = streamCsv(
    [
      { header: "Row", value: ({ row }) => row },
      { header: "Reason", value: ({ reason }) => reason },
    ],
    [result?.rejected ?? []],
  );
  return fileResponse({
    filename: "rejected-rows.csv",
    contentType: CSV_CONTENT_TYPE,
    content: body,
  });
});
