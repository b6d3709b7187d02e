import { addressOf } from "~/agreements/agreement";
import { exportSignatures } from "~/imports/export/export.server";
import { page } from "~/platform/web.server";

export const loader = page(({ context, params }) =>
  exportSignatures(context, addressOf(params), "json"),
);
