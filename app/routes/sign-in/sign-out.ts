import { redirect } from "@remix-run/node";
import { endSession } from "~/access/sessions.server";
import { resource } from "~/platform/web.server";

export const loader = (): Response => redirect("/");

export const action = resource(async ({ context, request }) => {
  const cleared = await endSession(context, request.headers.get("Cookie"));
  return redirect("/", { status: 303, headers: { "Set-Cookie": cleared } });
});
