import { createCookie, redirect, type Cookie } from "@remix-run/node";
import { Authenticator } from "remix-auth";
import * as v from "valibot";
import { followAppOwnership, ownsApp } from "~/access/instance-admins.server";
import { safeReturnTo } from "~/access/return-to";
import { startSession } from "~/access/sessions.server";
import {
  getActor,
  getEmailHolders,
  getVerifiedEmails,
  storeGitHubUser,
  storeVerifiedEmails,
} from "~/access/users.server";
import { audit } from "~/audit/record.server";
import { requireCredentials } from "~/github/client.server";
import { AppStrategy, explainOAuthFailure } from "~/github/oauth-strategy.server";
import {
  fetchProfile,
  listVisibleInstallationIds,
  listVisibleRepositories,
  type Profile,
  type VisibleRepository,
} from "~/github/signed-in-user.server";
import { recordAccounts } from "~/installations/accounts.server";
import { resetRights } from "~/installations/github-rights.server";
import { transaction, type Context } from "~/platform/context";
import { DAY_SECONDS } from "~/platform/durations";
import { priorities } from "~/platform/jobs.server";
import { recheckPeople } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import { randomToken } from "~/platform/secrets.server";
import { claimSignatures } from "~/signatures/claim.server";

/** Null if GitHub would not say: rights are then asked one by one, and sign-in goes on. */
async function readRepositories(
  context: Context,
  token: string,
): Promise<VisibleRepository[] | null> {
  try {
    const repositories: VisibleRepository[] = [];
    for (const id of await listVisibleInstallationIds(context, token)) {
      // A suspended installation is listed, but refuses.
      repositories.push(...(await listVisibleRepositories(context, token, id).catch(() => [])));
    }
    return repositories;
  } catch (error) {
    context.log.warn({ err: error }, "Could not list a user's installations at sign-in");
    return null;
  }
}

async function replaceEmails(tx: Context, { account, verifiedEmails }: Profile): Promise<void> {
  const before = (await getVerifiedEmails(tx, [account.id])).get(account.id) ?? [];
  const formerHolders = await getEmailHolders(tx, verifiedEmails);
  await storeVerifiedEmails(tx, account.id, verifiedEmails);
  if (verifiedEmails.length > 0) await claimSignatures(tx, account.id, verifiedEmails);
  await recheckPeople(tx, {
    accountIds: [...new Set([account.id, ...formerHolders.values()])],
    emails: before,
    priority: priorities.interactive,
  });
}

/** Records all that a user's token can tell, so that it need not be kept. Returns the cookie. */
async function recordSignIn(context: Context, token: string): Promise<string> {
  const profileRead = fetchProfile(context, token);
  const [profile, repositories, ownsTheApp] = await Promise.all([
    profileRead,
    readRepositories(context, token),
    profileRead.then(({ account }) => ownsApp(context, account)),
  ]);
  const { account, name, verifiedEmails } = profile;
  const email = verifiedEmails.find((address) => !address.includes("@users.noreply.")) ?? null;
  return transaction(context, async (tx) => {
    await recordAccounts(tx, [account]);
    const id = await storeGitHubUser(tx, account.id, { name, email });
    await replaceEmails(tx, profile);
    if (repositories) await resetRights(tx, account.id, repositories);
    if (ownsTheApp !== null) await followAppOwnership(tx, { id, login: account.login }, ownsTheApp);
    const actor = await getActor(tx, id);
    await audit({ ...tx, actor }, { action: "user.signed-in", subject: { type: "user", id } });
    return startSession(tx, id);
  });
}

const attemptSchema = v.object({ codeVerifier: v.string(), returnTo: v.string() });

/** Outlives GitHub's ten minutes, so that an expired attempt still knows where it was going. */
function attemptCookie({ config }: Context): Cookie {
  return createCookie("countersign_sign_in", {
    httpOnly: true,
    sameSite: "lax",
    secure: config.appUrl.startsWith("https:"),
    secrets: [config.secretKey],
    path: "/auth",
    maxAge: DAY_SECONDS,
  });
}

async function authenticate(
  context: Context,
  request: Request,
  codeVerifier: string,
  login: string | null = null,
): Promise<string> {
  const credentials = await requireCredentials(context.github);
  const attempt = { stateCookie: "countersign_state", codeVerifier, login };
  return new Authenticator<string>()
    .use(new AppStrategy(context.config, credentials, attempt))
    .authenticate("github", request);
}

/** Sends the browser to GitHub. `login` suggests an account there. */
export async function startGitHubSignIn(context: Context, request: Request): Promise<Response> {
  const { searchParams, origin, pathname } = new URL(request.url);
  const attempt = {
    codeVerifier: randomToken(),
    returnTo: safeReturnTo(context.config, searchParams.get("returnTo")),
  };
  const login = searchParams.get("login")?.slice(0, 100) ?? null;
  const started: unknown = await authenticate(
    context,
    new Request(origin + pathname),
    attempt.codeVerifier,
    login,
  ).catch((thrown: unknown) => thrown);
  // The strategy throws its redirect.
  if (!(started instanceof Response)) throw started;
  started.headers.append("Set-Cookie", await attemptCookie(context).serialize(attempt));
  return started;
}

/** GitHub's callback: starts a session, or returns to the sign-in page with the reason. */
export async function finishGitHubSignIn(context: Context, request: Request): Promise<Response> {
  const cookie = attemptCookie(context);
  const parsed = v.safeParse(attemptSchema, await cookie.parse(request.headers.get("Cookie")));
  const { codeVerifier, returnTo } = parsed.success
    ? parsed.output
    : { codeVerifier: randomToken(), returnTo: "/agreements" };
  const retry = (error: unknown): Response => {
    const problem = error instanceof Refusal ? "unreachable" : explainOAuthFailure(error);
    context.log.info({ problem }, "A sign-in did not complete");
    return redirect(`/auth/sign-in?${new URLSearchParams({ problem, returnTo })}`);
  };

  let token: string;
  try {
    token = await authenticate(context, request, codeVerifier);
  } catch (error) {
    return retry(error);
  }
  try {
    const headers = new Headers([
      ["Set-Cookie", await recordSignIn(context, token)],
      ["Set-Cookie", await cookie.serialize("", { maxAge: 0 })],
    ]);
    return redirect(returnTo, { headers });
  } catch (error) {
    if (error instanceof Refusal) return retry(error);
    throw error;
  }
}
