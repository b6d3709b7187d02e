import { addressOf } from "~/agreements/agreement";
import { versionQuery } from "~/agreements/schemas";
import { taggedFileResponse } from "~/platform/download.server";
import { readQuery, resource } from "~/platform/web.server";
import { getAgreementPdf } from "~/records/versions/history.server";

export const loader = resource(async ({ context, params, request }) => {
  const pdf = await getAgreementPdf(context, addressOf(params), readQuery(request, versionQuery));
  // Browsers ask again each time, because the text or the reader's access may have changed.
  return taggedFileResponse(pdf, request.headers.get("If-None-Match"), "private, no-cache");
});
