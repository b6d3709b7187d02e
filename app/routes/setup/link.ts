import { redirect } from "@remix-run/node";
import { openSetupLink, readPass } from "~/instance/setup/access.server";
import { resource } from "~/platform/web.server";

/** The link's secret moves into a cookie at once, so that no page is shown at its address. */
export const loader = resource(async ({ context, params, request }) => {
  const cookie = await openSetupLink(context, params.token ?? "", await readPass(context, request));
  return redirect("/setup", { headers: { "Set-Cookie": cookie } });
});

// With a component, Remix shows a refusal as an error page instead of as bare JSON.
export default function OpenSetupLink(): null {
  return null;
}
