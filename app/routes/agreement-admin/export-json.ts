import { addressOf } from "~/agreements/agreement";
import { exportSignatures } from "~/imports/export/export.server";
import { resource } from "~/platform/web.server";

export const loader = resource(({ context, params }) =>
  exportSignatures(context, addressOf(params), "json"),
);
