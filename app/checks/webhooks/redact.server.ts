import { knownInstallations } from "~/installations/fragments.server";
import type { HasDb } from "~/platform/context";

/** A payload can be 25 MB. */
const BATCH_SIZE = 20;

/** Rewrites the payloads that are stored for an account's installations. */
export async function redactDeliveries(
  { db }: HasDb,
  accountId: number,
  redact: (payload: string) => string,
): Promise<void> {
  const installations = await db
    .selectFrom(knownInstallations.as("installation"))
    .select("id")
    .where("accountId", "=", accountId)
    .execute();
  for (const installation of installations) {
    for (let after: number | undefined = 0; after !== undefined;) {
      const batch: { id: number; payload: string }[] = await db
        .selectFrom("deliveries")
        .select(["id", "payload"])
        .where("installationId", "=", installation.id)
        .where("id", ">", after)
        .orderBy("id")
        .limit(BATCH_SIZE)
        .execute();
      for (const { id, payload: before } of batch) {
        const payload = redact(before);
        if (payload === before) continue;
        await db.updateTable("deliveries").set({ payload }).where("id", "=", id).execute();
      }
      after = batch.at(-1)?.id;
    }
  }
}
