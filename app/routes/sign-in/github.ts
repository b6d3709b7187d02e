import { redirect } from "@remix-run/node";
import { resource } from "~/platform/web.server";
import { startGitHubSignIn } from "~/sign-in/github-sign-in.server";

export const loader = resource(async ({ context, request }) => {
  if (!(await context.github.credentials())) throw redirect("/setup");
  return startGitHubSignIn(context, request);
});

// With a component, Remix shows a refusal as an error page instead of as bare JSON.
export default function StartSignIn(): null {
  return null;
}
