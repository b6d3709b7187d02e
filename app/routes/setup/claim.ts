import { redirect } from "@remix-run/node";
import { readPass } from "~/instance/setup/access.server";
import { claimInstance } from "~/instance/setup/wizard.server";
import { resource } from "~/platform/web.server";

/** Where sign-in returns to. Like GitHub's own callbacks it is a GET, guarded by `state`. */
export const loader = resource(async ({ context, request }) => {
  const state = new URL(request.url).searchParams.get("state");
  const cleared = await claimInstance(context, await readPass(context, request), state);
  return redirect("/setup/install", { headers: { "Set-Cookie": cleared } });
});

// With a component, Remix shows a refusal as an error page instead of as bare JSON.
export default function ClaimInstance(): null {
  return null;
}
