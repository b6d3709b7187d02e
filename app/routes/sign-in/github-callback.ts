import { resource } from "~/platform/web.server";
import { finishGitHubSignIn } from "~/sign-in/github-sign-in.server";

export const loader = resource(({ context, request }) => finishGitHubSignIn(context, request));
