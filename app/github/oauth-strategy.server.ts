import {
  ArcticFetchError,
  CodeChallengeMethod,
  OAuth2Client,
  OAuth2RequestError,
  UnexpectedResponseError,
} from "arctic";
import { GitHubStrategy } from "remix-auth-github";
import type { AppCredentials, Config } from "~/platform/config";

type Attempt = { stateCookie: string; codeVerifier: string; login: string | null };

/** The stock strategy knows only github.com and sends no PKCE; this one mends both. */
export class AppStrategy extends GitHubStrategy<string> {
  readonly #login: string | null;

  /** Resolves to the user's token, which the caller must not store. */
  constructor(config: Config, { clientId, clientSecret }: AppCredentials, attempt: Attempt) {
    const redirectURI = `${config.appUrl}/auth/github/callback`;
    const secure = config.appUrl.startsWith("https:") || undefined;
    const cookie = { name: attempt.stateCookie, path: "/auth", maxAge: 600, secure };
    super({ clientId, clientSecret, redirectURI, cookie }, async ({ tokens }) => {
      // GitHub reports a failed exchange with status 200.
      if ("error" in tokens.data) {
        throw new OAuth2RequestError(String(tokens.data.error), null, null, null);
      }
      return tokens.accessToken();
    });
    this.#login = attempt.login;

    const oauth = new OAuth2Client(clientId, clientSecret, redirectURI);
    const base = `${config.github.url}/login/oauth`;
    this.client.createAuthorizationURL = (state) =>
      oauth.createAuthorizationURLWithPKCE(
        `${base}/authorize`,
        state,
        CodeChallengeMethod.S256,
        attempt.codeVerifier,
        [],
      );
    this.client.validateAuthorizationCode = (code) =>
      oauth.validateAuthorizationCode(`${base}/access_token`, code, attempt.codeVerifier);
  }

  protected override authorizationParams(params: URLSearchParams): URLSearchParams {
    if (this.#login) params.set("login", this.#login);
    return params;
  }
}

export type OAuthFailure = "refused" | "expired" | "unverified" | "unreachable" | "misconfigured";

/** Why the strategy threw. What is not GitHub's doing is a missing or mismatched state. */
export function explainOAuthFailure(error: unknown): OAuthFailure {
  if (error instanceof ArcticFetchError || error instanceof UnexpectedResponseError) {
    return "unreachable";
  }
  if (!(error instanceof OAuth2RequestError)) return "expired";
  if (error.code === "access_denied") return "refused";
  if (error.code === "unverified_user_email") return "unverified";
  return error.code === "bad_verification_code" ? "expired" : "misconfigured";
}
