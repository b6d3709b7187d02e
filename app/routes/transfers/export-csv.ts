import { exportKeptSignatures } from "~/imports/export/export.server";
import { readId, resource } from "~/platform/web.server";

export const loader = resource(({ context, params }) =>
  exportKeptSignatures(context, readId(params.id), "csv"),
);
