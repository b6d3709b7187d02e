import { fileResponse } from "~/platform/download.server";
import { resource } from "~/platform/web.server";
import { exportOwnData } from "~/privacy/own-data.server";

export const loader = resource(async ({ context }) =>
  fileResponse({
    filename: "my-data.json",
    contentType: "application/json; charset=utf-8",
    content: Buffer.from(JSON.stringify(await exportOwnData(context), null, 2)),
  }),
);
