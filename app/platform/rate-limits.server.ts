import { CompiledQuery } from "kysely";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import type { HasDb } from "./context";
import { Refusal } from "./refusal";
import { sha256 } from "./secrets.server";

/** At most `points` uses in `seconds`, counted apart for each `name` and `key`. */
type Limit = { name: string; key: string | number; points: number; seconds: number };

export function tooManyRequests(msBeforeNext: number): Refusal {
  const seconds = Math.max(1, Math.ceil(msBeforeNext / 1000));
  const wait = new Intl.RelativeTimeFormat("en");
  const when =
    seconds <= 90 ? wait.format(seconds, "second") : wait.format(Math.ceil(seconds / 60), "minute");
  return new Refusal(
    "rate_limited",
    `There have been too many of these requests. Try again ${when}.`,
    {
      retryAt: new Date(Date.now() + msBeforeNext),
    },
  );
}

/**
 * Counts one use of a limit that holds across processes, and refuses past it. Call it outside the
 * operation's transaction if failed attempts must count too: a rollback takes the use back.
 */
export async function spend({ db }: HasDb, limit: Limit): Promise<void> {
  const limiter = new RateLimiterPostgres({
    storeType: "client",
    storeClient: {
      query: ({ text, values }: { text: string; values: unknown[] }) =>
        db.executeQuery(CompiledQuery.raw(text, values)),
    },
    tableName: "rate_limits",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: limit.name,
    points: limit.points,
    duration: limit.seconds,
  });
  try {
    // Keys are addresses and the like, which need not be kept readable.
    await limiter.consume(sha256(String(limit.key)));
  } catch (outcome) {
    throw outcome instanceof RateLimiterRes ? tooManyRequests(outcome.msBeforeNext) : outcome;
  }
}

export async function forgetExpiredLimits({ db }: HasDb): Promise<void> {
  await db.deleteFrom("rateLimits").where("expire", "<", Date.now()).execute();
}
