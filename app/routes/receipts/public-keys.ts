import { resource } from "~/platform/web.server";
import { publishKeys } from "~/signatures/receipts/keys.server";

export const loader = resource(async ({ context }) =>
  Response.json(await publishKeys(context), {
    headers: { "Access-Control-Allow-Origin": "*", "Cache-Control": "public, max-age=300" },
  }),
);
