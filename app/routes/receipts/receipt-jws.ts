import { taggedFileResponse } from "~/platform/download.server";
import { readId, resource } from "~/platform/web.server";
import { getReceiptFile } from "~/records/download-receipt.server";

export const loader = resource(async ({ context, params, request }) =>
  taggedFileResponse(
    await getReceiptFile(context, readId(params.id)),
    request.headers.get("If-None-Match"),
  ),
);
