import { sql } from "kysely";
import type { HasDb, Services } from "./context";

/** Takes a named lock until the surrounding transaction ends. */
export async function lock({ db }: HasDb, name: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(db);
}

/**
 * Runs `work` while no other process holds the same name; `alsoLock` adds further names. The locks
 * live on a connection of their own, so the work commits as it goes, and a killed process frees them.
 * If that connection is lost, the work runs on unguarded and the call then fails, so a job runs again.
 */
export function exclusively<T>(
  services: Services,
  name: string,
  work: (alsoLock: (name: string) => Promise<void>) => Promise<T>,
): Promise<T> {
  return services.lockDb.transaction().execute(async (db) => {
    // Hosted databases often end a transaction that sits idle, as this one does.
    await sql`select set_config('idle_in_transaction_session_timeout', '0', true),
      pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(db);
    return work((other) => lock({ db }, other));
  });
}
