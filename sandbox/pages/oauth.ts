import { createHash, randomBytes } from "node:crypto";
import { ensureUser } from "../actions/accounts";
import { issueToken } from "../api/tokens";
import { OneTimeCodes } from "../one-time-codes";
import { Refusal } from "../refusal";
import type { Account } from "../state/model";
import { accountChooser, chosenAccount } from "./account-chooser";
import { html } from "./html";
import { type Outcome, type Pages, signIn, type Visit, withQuery } from "./page";

const TOKEN_SECONDS = 8 * 3600;
const grants = new OneTimeCodes<{ userId: number; redirectUri: string; challenge: string }>(
  600_000,
);

function checkedCallback({ world, field }: Visit): string {
  const { app } = world.store.state;
  if (app?.clientId !== field("client_id")) throw new Refusal(404, "No App has this client_id.");
  const callback = field("redirect_uri") || app.callbackUrls[0] || "";
  if (!app.callbackUrls.includes(callback)) {
    const known = app.callbackUrls.join(", ") || "none";
    throw new Refusal(400, `The redirect_uri is not one of the App's callback URLs (${known}).`);
  }
  if (field("code_challenge") && field("code_challenge_method") !== "S256") {
    throw new Refusal(400, "The only code_challenge_method is S256.");
  }
  return callback;
}

function authorize(visit: Visit, redirectUri: string, user: Account): Outcome {
  const { world, field } = visit;
  const app = world.store.app();
  const owner = world.store.accountOrGhost(app.ownerId);
  if (!app.public && owner !== user && !owner.members[user.id]) {
    throw new Refusal(404, `This App is private to ${owner.login}.`);
  }
  signIn(visit, user);
  world.changed();
  const challenge = field("code_challenge");
  const code = grants.issue(world, { userId: user.id, redirectUri, challenge });
  return { redirect: withQuery(redirectUri, { code, state: field("state") }) };
}

function clientOf({ request, field }: Visit): (string | undefined)[] {
  const [, basic] = /^basic (.+)$/i.exec(request.get("authorization") ?? "") ?? [];
  if (basic) return Buffer.from(basic, "base64").toString().split(":");
  return [field("client_id"), field("client_secret")];
}

function exchange(visit: Visit): Record<string, string | number> {
  const { world, field } = visit;
  const { app } = world.store.state;
  const refuse = (error: string, error_description: string): Record<string, string> => ({
    error,
    error_description,
  });
  const [id, secret] = clientOf(visit);
  if (!app || id !== app.clientId || secret !== app.clientSecret) {
    return refuse("incorrect_client_credentials", "The client_id or client_secret is incorrect.");
  }
  const grant = grants.redeem(world, field("code"));
  if (!grant) return refuse("bad_verification_code", "The code passed is incorrect or expired.");
  if (field("redirect_uri") && field("redirect_uri") !== grant.redirectUri) {
    return refuse("redirect_uri_mismatch", "The redirect_uri does not match the one authorised.");
  }
  const proof = createHash("sha256").update(field("code_verifier")).digest("base64url");
  if (grant.challenge && proof !== grant.challenge) {
    return refuse("bad_verification_code", "The code_verifier does not match the code_challenge.");
  }
  if (world.store.accountOrGhost(grant.userId).emails[0]?.verified === false) {
    return refuse("unverified_user_email", "The user's primary address is not verified.");
  }
  const expiresAt = Date.now() + TOKEN_SECONDS * 1000;
  return {
    access_token: issueToken(world.store, "ghu", { userId: grant.userId, expiresAt }),
    expires_in: TOKEN_SECONDS,
    refresh_token: `ghr_${randomBytes(38).toString("hex")}`,
    refresh_token_expires_in: 15_897_600,
    token_type: "bearer",
    scope: "",
  };
}

export const oauthPages: Pages = {
  "GET /login/oauth/authorize": (visit) => {
    const { world, field } = visit;
    const callback = checkedCallback(visit);
    if (field("login")) return authorize(visit, callback, ensureUser(world, field("login")));
    const cancel = withQuery(callback, {
      error: "access_denied",
      error_description: "The user has denied your application access.",
      state: field("state"),
    });
    return {
      title: "Choose an account",
      body: html`<p>
          ${world.store.app().name} wants to know who you are, and your e-mail addresses.
        </p>
        ${accountChooser(visit)}
        <p><a class="button" href="${cancel}">Cancel</a></p>`,
    };
  },
  "POST /login/oauth/authorize": (visit) =>
    authorize(visit, checkedCallback(visit), chosenAccount(visit)),
  // As on GitHub, a failure is a 200 too, and JSON must be asked for.
  "POST /login/oauth/access_token": (visit) => {
    const reply = exchange(visit);
    if (visit.request.get("accept")?.includes("json")) {
      return { type: "application/json", content: JSON.stringify(reply) };
    }
    const pairs = Object.entries(reply).map(([name, value]) => [name, String(value)]);
    return {
      type: "application/x-www-form-urlencoded",
      content: String(new URLSearchParams(pairs)),
    };
  },
};
