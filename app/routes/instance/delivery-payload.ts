import { getDelivery } from "~/instance/deliveries.server";
import { fileResponse } from "~/platform/download.server";
import { readId, resource } from "~/platform/web.server";

export const loader = resource(async ({ context, params }) => {
  const { guid, payload } = await getDelivery(context, readId(params.id));
  return fileResponse({
    filename: `${guid}.json`,
    contentType: "application/json; charset=utf-8",
    content: payload,
  });
});
