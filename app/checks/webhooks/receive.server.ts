import { sql } from "kysely";
import * as v from "valibot";
import { isSignedByGitHub } from "~/github/webhooks.server";
import type { Services } from "~/platform/context";
import { priorities, type JobPayloads } from "~/platform/jobs.server";
import { Refusal } from "~/platform/refusal";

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

type Headers = Record<string, string | string[] | undefined>;

const token = v.pipe(v.string(), v.regex(/^[\w.-]{1,100}$/));

const envelope = v.object({
  action: v.fallback(v.nullable(token), null),
  installation: v.fallback(v.nullable(v.object({ id: v.pipe(v.number(), v.safeInteger()) })), null),
});

function header(headers: Headers, name: string): string | undefined {
  const value = headers[name];
  return typeof value === "string" ? value : undefined;
}

/** An App that was registered by hand may send the JSON as a form's `payload` field. */
function payloadOf(headers: Headers, text: string): string {
  const isForm = header(headers, "content-type")?.startsWith("application/x-www-form-urlencoded");
  return isForm && text.startsWith("payload=")
    ? (new URLSearchParams(text).get("payload") ?? "")
    : text;
}

function readEnvelope(payload: string): v.InferOutput<typeof envelope> {
  try {
    return v.parse(envelope, JSON.parse(payload));
  } catch (cause) {
    throw new Refusal("bad_request", "The body is not a JSON object.", { cause });
  }
}

/** Verifies a delivery and stores it together with its job. It never calls GitHub. */
export async function receiveDelivery(
  services: Services,
  { headers, body }: { headers: Headers; body: Buffer },
): Promise<{ duplicate: boolean }> {
  const secret = (await services.github.credentials())?.webhookSecret;
  const text = body.toString("utf8");
  if (!secret || !(await isSignedByGitHub(secret, text, header(headers, "x-hub-signature-256")))) {
    throw new Refusal(
      "unauthenticated",
      "X-Hub-Signature-256 does not match the body. Check that the App's webhook secret is this instance's.",
    );
  }
  const guid = header(headers, "x-github-delivery");
  const event = header(headers, "x-github-event");
  if (!v.is(token, guid) || !v.is(token, event)) {
    throw new Refusal(
      "bad_request",
      "A delivery needs the X-GitHub-Delivery and X-GitHub-Event headers.",
    );
  }
  const payload = payloadOf(headers, text);
  const { action, installation } = readEnvelope(payload);
  const kept = Object.entries(headers).filter(([name]) =>
    /^(x-github-|content-type$|user-agent$)/.test(name),
  );
  const isNew = await storeDelivery(services, {
    guid,
    event,
    action,
    installationId: installation?.id ?? null,
    headers: Object.fromEntries(kept),
    payload,
  });
  return { duplicate: !isNew };
}
