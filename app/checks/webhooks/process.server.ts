import { hideIfPrivate } from "~/installations/store-repositories.server";
import { syncInstallation } from "~/lifecycle/sync.server";
import type { Services } from "~/platform/context";
import { startCheckClock } from "../check-delay.server";
import { handlers, needsSync, type Source } from "./handlers.server";

type Delivery = { event: string; installationId: number | null; payload: string; receivedAt: Date };

async function findSource({ db }: Services, installationId: number): Promise<Source | null> {
  const active = await db
    .selectFrom("activeInstallations")
    .select("accountId")
    .where("id", "=", installationId)
    .executeTakeFirst();
  return active?.accountId == null ? null : { installationId, accountId: active.accountId };
}

async function handle(services: Services, delivery: Delivery): Promise<string> {
  const { event, installationId } = delivery;
  const handler = Object.hasOwn(handlers, event) ? handlers[event] : undefined;
  if (!handler) return "Ignored: this event is not used.";
  if (installationId === null) return "Ignored: the payload names no installation.";
  const payload: unknown = JSON.parse(delivery.payload);

  const wasHidden = await hideIfPrivate(services, payload);
  let source = await findSource(services, installationId);
  if (!source || wasHidden || (await needsSync(services, event, payload, source))) {
    await syncInstallation(services, installationId);
    source = await findSource(services, installationId);
  }
  if (!source)
    return "The installation is removed, suspended, or on an account that is not allowed.";
  await startCheckClock(services, payload, delivery.receivedAt);
  return handler(services, payload, source);
}

export async function processDelivery(services: Services, id: number): Promise<void> {
  const delivery = await services.db
    .selectFrom("deliveries")
    .select(["event", "installationId", "payload", "receivedAt"])
    .where("id", "=", id)
    .executeTakeFirst();
  if (!delivery) return;
  const outcome = await handle(services, delivery);
  await services.db
    .updateTable("deliveries")
    .set({ outcome, processedAt: new Date() })
    .where("id", "=", id)
    .execute();
}
