import { redirect } from "@remix-run/node";
import { readPass } from "~/instance/setup/access.server";
import { finishRegistration } from "~/instance/setup/wizard.server";
import { resource } from "~/platform/web.server";

export const loader = resource(async ({ context, request }) => {
  const query = new URL(request.url).searchParams;
  const answer = { code: query.get("code"), state: query.get("state") };
  await finishRegistration(context, await readPass(context, request), answer);
  return redirect("/setup");
});

// With a component, Remix shows a refusal as an error page instead of as bare JSON.
export default function FinishRegistration(): null {
  return null;
}
