import { gunzipSync } from "node:zlib";
import { Client, type Answer, type Call } from "./client";

/** A request, and text that its answer must hold. */
export type Probe = Call & { expect: string };
/** Makes the next request. `n` never repeats within a run. */
export type Traffic = (n: number) => Probe;
export type Sample = { perSecond: number; times: number[] };

type Limits = { connections?: number; seconds?: number; requests?: number };

let sent = 0;

export function percentile(values: number[], share: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  return sorted[Math.ceil(sorted.length * share) - 1] ?? NaN;
}

function verify({ path, expect }: Probe, { status, head, body }: Answer): void {
  const isPacked = /\r\ncontent-encoding: gzip/i.test(head);
  const text = isPacked ? gunzipSync(body) : body;
  if (status === 200 && text.includes(expect)) return;
  const shown = text.toString().slice(0, 300);
  throw new Error(`${path} should answer 200 with “${expect}”, not ${status}: ${shown}`);
}

/** Keeps each connection busy until a limit is reached. A wrong answer ends the section. */
export async function load(
  port: number,
  traffic: Traffic,
  { connections = 1, seconds = 30, requests = Infinity }: Limits,
): Promise<Sample> {
  const clients = await Promise.all(Array.from({ length: connections }, () => Client.open(port)));
  const times: number[] = [];
  const started = performance.now();
  let left = requests;
  async function drive(client: Client): Promise<void> {
    while (left-- > 0 && performance.now() - started < seconds * 1000) {
      const probe = traffic(sent++);
      const asked = performance.now();
      const answer = await client.send(probe);
      times.push(performance.now() - asked);
      verify(probe, answer);
    }
  }
  try {
    await Promise.all(clients.map(drive));
  } finally {
    for (const client of clients) client.close();
  }
  return { perSecond: (times.length * 1000) / (performance.now() - started), times };
}

const ROUNDS = 5;

/** Requests a second for each entry: the median of five turns, after one to warm up. */
export async function compareRates<Name extends string>(
  entries: Record<Name, [port: number, traffic: Traffic]>,
  connections = 1,
): Promise<Record<Name, number>> {
  const names = Object.keys(entries) as Name[];
  const rates = new Map(names.map((name) => [name, [] as number[]]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const name of names) {
      const [port, traffic] = entries[name];
      const { perSecond } = await load(port, traffic, {
        connections,
        seconds: round === 0 ? 3 : 1,
      });
      if (round > 0) rates.get(name)?.push(perSecond);
    }
  }
  const medians = [...rates].map(([name, turns]) => [name, percentile(turns, 0.5)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}
