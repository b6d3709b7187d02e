import { taggedFileResponse } from "~/platform/download.server";
import { page, readId } from "~/platform/web.server";
import { getReceiptFile } from "~/records/download-receipt.server";

export const loader = page(async ({ context, params, request }) =>
  taggedFileResponse(
    await getReceiptFile(context, readId(params.id)),
    request.headers.get("If-None-Match"),
  ),
);
