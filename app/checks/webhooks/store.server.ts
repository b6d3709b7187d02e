import { sql } from "kysely";
import type { Services } from "~/platform/context";
import { priorities, type JobPayloads } from "~/platform/jobs.server";

export type Delivery = {
  guid: string;
  event: string;
  action: string | null;
  installationId: number | null;
  headers: object;
  payload: string;
};

const JOB: keyof JobPayloads = "process-delivery";

/** Commits a delivery with its job, in one statement; false if it was known. */
export async function storeDelivery({ db }: Services, delivery: Delivery): Promise<boolean> {
  const { guid, event, action, installationId, headers, payload } = delivery;
  const { rows } = await sql`
    with stored as (
      insert into deliveries (guid, event, action, installation_id, headers, payload)
      values (${guid}, ${event}, ${action}, ${installationId},
        ${JSON.stringify(headers)}::text::jsonb, ${payload})
      on conflict (guid) do nothing returning id
    )
    select stored.id from stored, graphile_worker.add_job(${JOB},
      json_build_object('deliveryId', stored.id), priority := ${priorities.webhook},
      job_key := ${JOB}::text || ':' || stored.id)`.execute(db);
  return rows.length > 0;
}
