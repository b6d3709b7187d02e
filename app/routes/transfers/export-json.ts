import { exportKeptSignatures } from "~/imports/export/export.server";
import { page, readId } from "~/platform/web.server";

export const loader = page(({ context, params }) =>
  exportKeptSignatures(context, readId(params.id), "json"),
);
