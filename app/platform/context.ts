import type { Logger } from "pino";
import type { Database } from "~db/connect";
import type { Config } from "./config";
import type { Problem } from "./refusal";

/** What a process shares between its requests and jobs. Modules keep no state of their own. */
export interface Services {
  config: Config;
  db: Database;
  /** For `exclusively` only. Sharing `db`'s pool, those who wait could starve the lock's holder. */
  lockDb: Database;
  log: Logger;
}

/** All that a query needs. `db` may be a transaction. */
export type HasDb = Pick<Services, "db">;

/** Someone who is signed in. */
export type Actor = {
  userId: number;
  /** The GitHub account; null for people who sign in by e-mail. */
  accountId: number | null;
  login: string | null;
  name: string | null;
  email: string | null;
  avatarUrl: string | null;
  isInstanceAdmin: boolean;
  /** Set when the request carries an API key; `accountId` limits it to one organisation. */
  key?: { id: number; readOnly: boolean; accountId: number | null };
};

/** The first argument of every operation. */
export type Context = Services & {
  actor: Actor | null;
  ip: string | null;
  requestId: string;
  /** What a GET or HEAD request has looked up so far. */
  memo?: Map<string, Promise<unknown>>;
};

/** What server/http/pages.ts gives loaders and actions. `web.server.ts` uses the rest of it. */
export type PageContext = Context & {
  nonce: string;
  /** The body of a write, which the server has read already, within its limit. */
  body?: Uint8Array<ArrayBuffer>;
  /** Set when the server has refused the request, and Remix is only to say so. */
  refusal?: Problem;
  atClientPace(body: ReadableStream): ReadableStream;
  /** A page that needs neither React nor the database, and that holds the form that was sent. */
  errorPage(problem: Problem): Promise<Response>;
};

declare module "@remix-run/node" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merged into Remix's type
  interface AppLoadContext extends PageContext {}
  interface Future {
    v3_singleFetch: true;
  }
}

/** Runs `work` with a `db` that is one transaction, or joins the one that is already open. */
export function transaction<S extends Services, T>(
  scope: S,
  work: (scope: S) => Promise<T>,
): Promise<T> {
  if (scope.db.isTransaction) return work(scope);
  return scope.db.transaction().execute((db) => work({ ...scope, db }));
}

/** How records name someone to their colleagues. It can be an address, so it is never published. */
export function identify({ login, email, name }: Actor): string {
  return login ?? email ?? name ?? "someone";
}
