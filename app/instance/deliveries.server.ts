import { sql } from "kysely";
import { requireInstanceAdmin } from "~/access/actor";
import { audit } from "~/audit/record.server";
import {
  requeueDelivery,
  selectDeliveries,
  type DeliverySummary,
} from "~/checks/webhooks/deliveries.server";
import { findAccount } from "~/installations/accounts.server";
import { transaction, type Context } from "~/platform/context";
import type { Page } from "~/platform/paging";
import { fetchPage } from "~/platform/paging.server";
import { Refusal } from "~/platform/refusal";
import type { DeliveryQuery } from "./schemas";

/** `payload` is the JSON exactly as GitHub sent it. */
export type Delivery = DeliverySummary & { headers: Record<string, string>; payload: string };

function noSuchDelivery(): Refusal {
  return new Refusal("not_found", "There is no such delivery. They are kept for 30 days.");
}

/** Newest first. */
export async function listDeliveries(
  context: Context,
  { q, event, state, ...request }: DeliveryQuery,
): Promise<Page<DeliverySummary>> {
  requireInstanceAdmin(context);
  let query = selectDeliveries(context);
  if (q) {
    const account = await findAccount(context, q.replace(/^@/, ""));
    query = account
      ? query.where(sql<boolean>`installations.account_id = ${account.id}`)
      : query.where("guid", "=", q);
  }
  if (event) query = query.where("event", "=", event);
  if (state) query = query.where("processedAt", state === "waiting" ? "is" : "is not", null);
  return fetchPage(query, "deliveries.id", request);
}

export async function getDelivery(context: Context, id: number): Promise<Delivery> {
  requireInstanceAdmin(context);
  const delivery = await selectDeliveries(context)
    .select(["headers", "payload"])
    .where("deliveries.id", "=", id)
    .executeTakeFirst();
  if (!delivery) throw noSuchDelivery();
  return delivery as Delivery;
}

/** Harmless: a delivery only says what to read from GitHub again. */
export async function replayDelivery(context: Context, id: number): Promise<void> {
  requireInstanceAdmin(context);
  await transaction(context, async (tx) => {
    const delivery = await selectDeliveries(tx).where("deliveries.id", "=", id).executeTakeFirst();
    if (!delivery) throw noSuchDelivery();
    await requeueDelivery(tx, id);
    await audit(tx, {
      action: "instance.delivery-replayed",
      subject: { type: "instance", id: `delivery ${id}` },
      before: { guid: delivery.guid, event: delivery.event, outcome: delivery.outcome },
    });
  });
}
