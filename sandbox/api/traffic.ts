import type * as schemas from "../control/schemas";
import { seededRandom } from "../random";

const CALLS_KEPT = 200_000;
const HOURLY_QUOTA = 5000;
const CONTENT_A_MINUTE = 80;
const CONTENT_AN_HOUR = 500;
const REFILLED_AFTER = 2000;

export type Faults = schemas.Parsed<typeof schemas.faults>;

export interface Call {
  method: string;
  path: string;
  /** 0 until the call is answered. */
  status: number;
}

export interface Quota {
  limit: number;
  used: number;
  remaining: number;
  reset: number;
}

/** The API calls received, the quota they used and the faults they meet. None of it is saved. */
export class Traffic {
  faults: Faults = {};
  calls: Call[] = [];
  private limitedUntil = 0;
  private random: () => number = Math.random;
  private readonly windows = new Map<string, { used: number; reset: number }>();
  private readonly contentTimes = new Map<number, number[]>();

  setFaults(faults: Faults): void {
    this.faults = faults;
    this.limitedUntil = Date.now() + (faults.rateLimitedSeconds ?? 0) * 1000;
    this.random = seededRandom(faults.seed ?? 1);
  }

  record(method: string, path: string): Call {
    if (this.calls.length >= CALLS_KEPT) this.calls.splice(0, CALLS_KEPT / 10);
    const call = { method, path, status: 0 };
    this.calls.push(call);
    return call;
  }

  /** The end of the rate limit, in epoch milliseconds, if one holds for this account now. */
  limitFor(login: string | undefined): number | null {
    const only = this.faults.rateLimitedAccount?.toLowerCase();
    if (only && only !== login?.toLowerCase()) return null;
    return Date.now() < this.limitedUntil ? this.limitedUntil : null;
  }

  /** A third of the failures strike after the call has taken effect. */
  drawFailure(): "before" | "after" | null {
    const rate = this.faults.errorRate ?? 0;
    const draw = rate > 0 ? this.random() : 1;
    if (draw >= rate) return null;
    return draw < rate / 3 ? "after" : "before";
  }

  /** The quota refills early: only a fault makes it run low or out, so benchmarks can run. */
  spend(holder: string, cost: number): Quota {
    const now = Math.floor(Date.now() / 1000);
    let window = this.windows.get(holder);
    if (!window || window.reset <= now || window.used + cost >= REFILLED_AFTER) {
      window = { used: 0, reset: now + 3600 };
      this.windows.set(holder, window);
    }
    window.used += cost;
    const remaining = this.faults.quotaRemaining ?? HOURLY_QUOTA - window.used;
    return { limit: HOURLY_QUOTA, remaining, used: HOURLY_QUOTA - remaining, reset: window.reset };
  }

  /** Counts a new comment of an installation's. False if it is over the limit on making content. */
  admitsContent(installationId: number): boolean {
    const within = (seconds: number): number[] =>
      (this.contentTimes.get(installationId) ?? []).filter(
        (time) => time > Date.now() - seconds * 1000,
      );
    if (within(60).length >= CONTENT_A_MINUTE || within(3600).length >= CONTENT_AN_HOUR)
      return false;
    this.contentTimes.set(installationId, [...within(3600), Date.now()]);
    return true;
  }

  age(seconds: number): void {
    for (const [id, times] of this.contentTimes) {
      this.contentTimes.set(
        id,
        times.map((time) => time - seconds * 1000),
      );
    }
  }

  /** The commits that GitHub admits to, of those that it counts. */
  listable<T>(commits: T[]): T[] {
    const { truncateCommits = false } = this.faults;
    if (truncateCommits === false) return commits;
    return commits.slice(0, truncateCommits === true ? -1 : truncateCommits);
  }
}
