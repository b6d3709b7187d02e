import { page } from "~/platform/web.server";
import { finishGitHubSignIn } from "~/sign-in/github-sign-in.server";

export const loader = page(({ context, request }) => finishGitHubSignIn(context, request));
