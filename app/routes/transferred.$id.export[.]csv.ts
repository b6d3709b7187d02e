import { page, readId } from "~/platform/web.server";
import { exportKeptSignatures } from "~/signatures/export/export.server";

export const loader = page(({ context, params }) =>
  exportKeptSignatures(context, readId(params.id), "csv"),
);
