import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Octokit } from "@octokit/core";
import { paginateRest } from "@octokit/plugin-paginate-rest";
import type { AppCredentials } from "~/platform/config";
import type { Services } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { loadCredentials } from "./credentials.server";
import {
  isGraphqlRateLimit,
  isHttpFailure,
  isRateLimit,
  ownLimitReached,
  rateLimited,
  resumeTime,
  unavailable,
} from "./failures.server";
import { trackQuota } from "./quota.server";
import { createTokens } from "./tokens.server";

const PagingOctokit = Octokit.plugin(paginateRest);

export type Client = InstanceType<typeof PagingOctokit>;

/** `attempts: 1` is for a write that must not be repeated, or a page that must not wait. */
export type Patience = {
  attempts?: number;
  timeoutMs?: number;
  /** For a call with a limit of its own: unless the hour's quota is gone, meeting it pauses no other. */
  isLimitedApart?: boolean;
};

/**
 * Clients whose outages, rate limits and refused tokens surface as a `github_unavailable` Refusal.
 * Other statuses stay Octokit's errors. Only this folder uses them, and never inside a transaction.
 */
export type GitHub = {
  /** Null until an App is set up. */
  credentials(): Promise<AppCredentials | null>;
  asApp(): Client;
  asInstallation(installationId: number, patience?: Patience): Client;
  /** With a user's token, or with none. */
  asUser(token: string | null): Client;
  /** Tells this process's tokens from another's. */
  tokenHolder: string;
};

declare module "~/platform/context" {
  interface Services {
    github: GitHub;
  }
}

const API_VERSION = "2022-11-28";
const RETRY_DELAY_MS = 100;

export async function requireCredentials(github: GitHub): Promise<AppCredentials> {
  const credentials = await github.credentials();
  if (credentials) return credentials;
  throw new Refusal(
    "unavailable",
    "This instance has no GitHub App yet. Its operator finds the set-up link in the server's log.",
  );
}

function within<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    work.then(resolve, reject);
  });
}

export function createGitHub({ config, db, log }: Pick<Services, "config" | "db" | "log">): GitHub {
  const quota = trackQuota(db);
  const options = {
    baseUrl: config.github.apiUrl,
    userAgent: "countersign",
    log: { ...console, debug() {}, info() {}, warn: (message: string) => log.warn(message) },
  };
  const tokens = createTokens(db, () => requireCredentials(github), options);
  let credentials: AppCredentials | null = null;

  function createClient(
    getToken: () => Promise<string | null>,
    installationId: number | null,
    { attempts = 3, timeoutMs = 15_000, isLimitedApart = false }: Patience = {},
  ): Client {
    async function pause(headers: Parameters<typeof resumeTime>[0]): Promise<never> {
      const until = resumeTime(headers);
      if (isLimitedApart && headers?.["x-ratelimit-remaining"] !== "0")
        throw ownLimitReached(until);
      if (installationId !== null) await quota.pause(installationId, until);
      throw rateLimited(until);
    }

    const client = new PagingOctokit(options);
    client.hook.wrap("request", async (send, request) => {
      if (installationId !== null) await quota.refuseWhilePaused(installationId);
      for (let attempt = 1; ; attempt++) {
        try {
          const signal = AbortSignal.timeout(timeoutMs);
          const token = await within(getToken(), signal);
          if (token) request.headers.authorization = `Bearer ${token}`;
          request.headers["x-github-api-version"] = API_VERSION;
          request.request = { ...request.request, signal };
          const response = await send(request);
          // Octokit hands on a body that broke off as text, and its paging reads that as no items.
          if (response.status !== 204 && typeof response.data === "string") {
            throw new Error("its reply broke off");
          }
          if (isGraphqlRateLimit(response.data)) await pause(response.headers);
          if (installationId !== null) await quota.note(installationId, response.headers);
          return response;
        } catch (error) {
          if (error instanceof Refusal || !(error instanceof Error)) throw error;
          if (isHttpFailure(error) && isRateLimit(error)) await pause(error.response?.headers);
          if (isHttpFailure(error) && error.status === 401) {
            tokens.noteRefusal(installationId, error.response?.headers.date);
          } else if (isHttpFailure(error) && error.status < 500) {
            throw error.status === 403 ? unavailable(error) : error;
          }
          if (attempt >= attempts) throw unavailable(error);
          await sleep(RETRY_DELAY_MS * attempt);
        }
      }
    });
    return client;
  }

  const github: GitHub = {
    // Asked again until there is one, so that every process notices a finished set-up.
    credentials: async () => (credentials ??= await loadCredentials({ config, db })),
    asApp: () => createClient(tokens.forApp, null),
    asInstallation: (id, patience) => createClient(() => tokens.forInstallation(id), id, patience),
    asUser: (token) => createClient(() => Promise.resolve(token), null),
    tokenHolder: randomUUID(),
  };
  return github;
}
