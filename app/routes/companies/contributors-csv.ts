import { listKeyOf } from "~/companies/pages/params.server";
import { fileResponse } from "~/platform/download.server";
import { CSV_CONTENT_TYPE } from "~/platform/spreadsheet";
import { resource } from "~/platform/web.server";
import { exportContributors } from "~/records/contributors.server";

export const loader = resource(async ({ context, params }) =>
  fileResponse({
    filename: "covered-contributors.csv",
    contentType: CSV_CONTENT_TYPE,
    content: await exportContributors(context, listKeyOf(params)),
  }),
);
