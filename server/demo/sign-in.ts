import { authenticateSession } from "~/access/sessions.server";
import type { Context, Services } from "~/platform/context";
import { finishGitHubSignIn, startGitHubSignIn } from "~/sign-in/github-sign-in.server";

function cookiesSetBy(response: Response): string {
  return response.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
}

/** Signs a sample account in the way a browser would: through the sandbox's OAuth. */
export async function signInAs(services: Services, login: string): Promise<Context> {
  const anonymous: Context = { ...services, actor: null, ip: "127.0.0.1", requestId: "demo" };
  const start = new Request(`${services.config.appUrl}/auth/github?login=${login}`);
  const started = await startGitHubSignIn(anonymous, start);
  const authorized = await fetch(started.headers.get("Location") ?? "", { redirect: "manual" });
  const callback = new Request(authorized.headers.get("Location") ?? "", {
    headers: { Cookie: cookiesSetBy(started) },
  });
  const finished = await finishGitHubSignIn(anonymous, callback);
  const session = await authenticateSession(services, cookiesSetBy(finished));
  if (!session) throw new Error(`The sandbox did not sign ${login} in.`);
  return { ...anonymous, actor: session.actor };
}
