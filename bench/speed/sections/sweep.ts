import { individualCla } from "~/agreements/templates/individual-cla";
import type { Call } from "../../../sandbox/api/traffic";
import { percentile } from "../load";
import { processorMs, until } from "../processes";
import { figure, report } from "../report";
import type { Site } from "../site";

const REPOSITORIES = 5_000;
const SWEEP_SECONDS = 300;
const HOURLY_QUOTA = 5_000;
const TIMED_SWEEPS = 15;

async function openPull({ github }: Site, repo: string): Promise<{ headSha: string }> {
  const { name, email } = await github.user("maintainer");
  return github.openPull(repo, { opener: "maintainer", commits: [{ author: { name, email } }] });
}

/** Runs a routine job and all that follows from it, and returns the calls that GitHub saw. */
async function run({ sql, github }: Site, task: string): Promise<Call[]> {
  await github.clearCalls();
  await sql`select from graphile_worker.add_job(${task}, '{}', priority := 30)`;
  await until(
    `the ${task} job`,
    async () => (await sql`select from graphile_worker.jobs limit 1`).length === 0,
    50,
  );
  return github.calls();
}

/** An organisation at rest. Two in five repositories have an open pull request, with its check. */
async function openOrganization(main: Site, repositories: number): Promise<Site> {
  const site = await main.startAnother(`sweep_${repositories}`);
  const { github, sql } = site;
  await sql`update instance_settings set swept_at = now() + interval '1 day'`;
  await github.setFaults({ dropWebhooks: true });
  await github.createOrg({ login: "acme", owners: ["maintainer"] });
  for (let n = 0; n < repositories; n++) {
    await github.createRepo({ owner: "acme", name: `part-${n}` });
    if (n % 5 < 2) await openPull(site, `acme/part-${n}`);
  }
  await github.setFaults({});
  await site.pass(3_600);
  await run(site, "sweep");
  site.maintainer = await site.signIn("maintainer");
  await site.post("/api/agreements", { owner: "acme", repo: "~all", text: individualCla("Acme") });
  await site.post("/api/agreements/acme/~all/signatures", { version: "1.0", agree: true });
  await site.settle();
  const [checks] = await sql`select count(*)::int from check_runs where conclusion = 'success'`;
  if (checks?.count !== repositories * 0.4)
    throw new Error(`Only ${checks?.count} checks are green.`);
  // As after the first look at each repository's branch rules, which is paid for once.
  await sql`insert into branch_requirements (repository_id, branch, state, checked_at)
    select id, default_branch, 'missing', clock_timestamp() from repositories on conflict do nothing`;
  await site.pass(3_600);
  await run(site, "sweep");
  await sql`vacuum analyze`;
  return site;
}

/** With no time between them, each sweep's share of the rotation is one repository. */
async function timeSweep(site: Site): Promise<number> {
  const backends = await site.sql`select pid from pg_stat_activity
    where datname = current_database() and pid <> pg_backend_pid()`;
  const pids = [site.server.pid, ...backends.map(({ pid }) => pid as number)];
  const before = pids.map(processorMs);
  await run(site, "sweep");
  return pids.reduce((sum, pid, index) => sum + Math.max(processorMs(pid) - before[index]!, 0), 0);
}

const isRotation = ({ path }: Call): boolean => path.startsWith("/repos/");
const isPaid = ({ path, status }: Call): boolean => status !== 304 && !path.startsWith("/app");

/** A restart costs every stored ETag, so the hour starts with one and has another halfway. */
async function measureQuietHour(site: Site): Promise<void> {
  const sweeps: Call[][] = [];
  for (let n = 0; n < 3_600 / SWEEP_SECONDS; n++) {
    if (n % 6 === 0) await site.restart("start");
    await site.pass(SWEEP_SECONDS);
    sweeps.push(await run(site, "sweep"));
  }
  const most = (counts: (call: Call) => boolean): number =>
    Math.max(...sweeps.map((calls) => calls.filter(counts).length));
  const own = most((call) => !isRotation(call));
  report(
    "Quiet sweep, calls beyond the rotation",
    `${own} at most; ${most(isRotation)} for the rotation`,
    { text: "≤ 10", met: own <= 10 },
  );

  const paid = [...sweeps.flat(), ...(await run(site, "check-organizations"))].filter(isPaid);
  const queries = paid.filter(({ path }) => path === "/graphql").length;
  const rest = paid.length - queries;
  report(
    "Quiet hour, with status checks and two restarts",
    `${figure((rest / HOURLY_QUOTA) * 100, 1)}%: ${rest} REST, ${queries} GraphQL`,
    { text: "< 10% of the quota", met: rest < HOURLY_QUOTA / 10 },
  );
}

async function measureLostWebhook(site: Site): Promise<void> {
  const { github } = site;
  const repo = `acme/part-${REPOSITORIES - 1}`;
  await github.setFaults({ dropWebhooks: true });
  const { headSha } = await openPull(site, repo);
  await site.pass(SWEEP_SECONDS);
  const started = performance.now();
  await run(site, "sweep");
  const seconds = (performance.now() - started) / 1000;
  const met = (await github.checks(repo, headSha)).length > 0;
  report(
    "Check after a lost webhook",
    met ? `in the next sweep, which took ${figure(seconds, 1)} s` : "none",
    { text: "one sweep", met },
  );
}

export async function measureSweep(main: Site): Promise<void> {
  const [tenth, whole] = [
    await openOrganization(main, REPOSITORIES / 10),
    await openOrganization(main, REPOSITORIES),
  ];
  const turns: [number, number][] = [];
  for (let n = 0; n < 2 * TIMED_SWEEPS; n++)
    turns.push([await timeSweep(tenth), await timeSweep(whole)]);
  const median = (index: 0 | 1): number =>
    percentile(
      turns.slice(TIMED_SWEEPS).map((turn) => turn[index]),
      0.5,
    );
  const ratio = median(1) / median(0);
  report(
    "Quiet sweep's processor time, 5,000 against 500",
    `${figure(median(1))} ms, ${figure(ratio, 1)} ×`,
    { text: "≤ 2 ×", met: ratio <= 2 },
  );
  await tenth.server.stop();
  await measureQuietHour(whole);
  await measureLostWebhook(whole);
  await whole.server.stop();
}
