import { createHmac } from "node:crypto";
import { compareRates, load, percentile, type Traffic } from "../load";
import { openPulls } from "../pulls";
import { figure, report, reportPeak, reportRate } from "../report";
import type { Site } from "../site";

const BACKLOG = 10_000;
const DRAIN_SECONDS = 6;
/** GitHub does not wait for one answer before it sends the next delivery. */
const connections = 10;

/** The sandbox's own deliveries for the 200 pull requests, each sent again as a new one. */
async function replay(site: Site): Promise<(expect: string) => Traffic> {
  const { webhookSecret } = await site.github.app();
  const stored = await site.sql`select payload from deliveries where event = 'pull_request'`;
  const signed = stored.map(({ payload }) => ({
    body: payload as string,
    signature: `sha256=${createHmac("sha256", webhookSecret).update(payload).digest("hex")}`,
  }));
  return (expect) => (n) => {
    const { body, signature } = signed[n % signed.length]!;
    const headers = {
      "content-type": "application/json",
      "x-github-event": "pull_request",
      "x-github-delivery": `replay-${n}`,
      "x-hub-signature-256": signature,
    };
    return { path: "/api/webhooks/github", headers, body, expect };
  };
}

async function countProcessed({ sql }: Site): Promise<number> {
  const [row] = await sql`select count(processed_at)::int from deliveries`;
  return row?.count as number;
}

async function emptyQueue({ sql }: Site): Promise<void> {
  await sql`delete from graphile_worker._private_jobs`;
  await sql`delete from deliveries where processed_at is null`;
  await sql`vacuum analyze deliveries, graphile_worker._private_jobs`;
}

export async function measureWebhooks(site: Site): Promise<void> {
  await openPulls(site);
  const expecting = await replay(site);
  const deliveries = expecting('"duplicate":false');

  // The floor has no worker beside it either.
  await site.restart("web");
  const { floor, webhook } = await compareRates(
    {
      floor: [await site.startFloor(), expecting('"id":')],
      webhook: [site.port, deliveries],
    },
    connections,
  );
  report("Write floor", `${figure(floor)} a second`);
  reportRate("Webhook acknowledged", webhook, floor, 0.6);

  await emptyQueue(site);
  await load(site.port, deliveries, { connections, requests: BACKLOG, seconds: 90 });
  const backlog = await site.countJobs();
  if (backlog < BACKLOG) throw new Error(`${BACKLOG} deliveries left only ${backlog} jobs.`);
  await site.restart("start");
  const before = await countProcessed(site);
  const { times, perSecond } = await load(site.port, deliveries, {
    connections,
    seconds: DRAIN_SECONDS,
  });
  const drained = (await countProcessed(site)) - before;
  if (drained === 0) throw new Error("The worker processed none of the backlog.");
  const p99 = percentile(times, 0.99);
  report(`Webhook while a backlog of ${figure(BACKLOG)} drains`, `p99 ${figure(p99)} ms`, {
    text: "< 500 ms",
    met: p99 < 500,
  });
  const rates = `${figure(perSecond)} in, ${figure(drained / DRAIN_SECONDS)} processed`;
  report("  deliveries a second meanwhile", rates);
  reportPeak("draining", site.server.memory());
  await site.server.stop();
  await emptyQueue(site);
}
