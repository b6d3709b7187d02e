import { load, percentile, type Probe } from "../load";
import { figure, report, reportPeak } from "../report";
import { FIRST_PULL } from "../seed";
import { API, OWNERS, PAGE, type Site } from "../site";

type Read = [path: string, expect: string];
type Timing = { path: string; median: number; p95: number };
type Company = { companyId: number; agreementId: number };
type OpenApi = {
  paths: Record<string, { get?: { responses: Record<string, { content?: object }> } }>;
};

const WARM_UP = 20;
const REQUESTS = 60;
const TARGET_MS = 50;
const ADMIN = `${PAGE}/admin`;

/** Pages on which any answer of 200 will do, since they do not show the seeded records. */
function plain(base: string, ...pages: string[]): Read[] {
  return pages.map((page) => [base + page, "<h1"]);
}

function listPages({ companyId }: Company): Record<string, Read[]> {
  return {
    "An agreement's admin pages": [
      [ADMIN, "acme/widget"],
      [`${ADMIN}/signatures`, "signer-"],
      [`${ADMIN}/signatures?state=revoked`, "signer-"],
      [`${ADMIN}/signatures/1`, "signer-1"],
      [`${ADMIN}/pull-requests`, "Sample change"],
      [`${ADMIN}/pull-requests/widget/${FIRST_PULL + 50}`, "signer-50"],
      [`${ADMIN}/audit`, "signer-"],
      ...plain(ADMIN, "/text", "/fields", "/exclusions", "/settings", "/mail", "/erasures"),
      ...plain(ADMIN, "/import", "/signatures/new", "/companies"),
      ...plain(`${ADMIN}/companies/${companyId}`, "", "/contributors"),
    ],
    "Signature search": [
      [`${ADMIN}/signatures?q=signer-4321`, "signer-4321@"],
      [`${ADMIN}/signatures?q=sample`, "signer-"],
      [`${ADMIN}/signatures?q=mail-21.example`, "@mail-21.example"],
      [`${ADMIN}/signatures?q=sample+signer-4321`, "signer-4321@"],
      [`${ADMIN}/signatures?q=nobody`, "No signature"],
    ],
    "An organisation's pages": [
      ["/agreements", "acme/"],
      ["/orgs/acme", "acme/widget"],
      ["/orgs/acme/repositories", "part-1"],
      ["/orgs/acme/audit", "signer-"],
      ...plain("/orgs/acme", "/members", "/onboard", "/repair", "/remove"),
    ],
    "The instance's pages": [
      ...plain("/admin", "", "/accounts", "/admins", "/installations", "/jobs", "/audit"),
      ...plain("/admin/deliveries", "", "/1"),
    ],
  };
}

async function signForCompany(site: Site): Promise<Company> {
  const company = { name: "Globex", title: "Director", domains: [] };
  await site.post(`${API}/signatures`, { version: "1.0", agree: true, company });
  const [signed] = await site.sql`select * from signatures where kind = 'corporate'`;
  return { companyId: signed?.company_id, agreementId: signed?.agreement_id };
}

/** They need a record that the benchmark does not make, or report on GitHub and the mail server. */
const LEFT_OUT = /(imports|transfers|signatory-requests)\/\{id\}|\/(diff|transfer|diagnosis)$/;

/** Every JSON read that the API's own document lists, and the thousandth page of a list. */
async function listApiReads(site: Site, company: Company): Promise<Read[]> {
  const values: Record<string, unknown> = {
    owner: "acme",
    repo: "widget",
    repository: "widget",
    number: FIRST_PULL + 10,
    username: "maintainer",
    version: "1.0",
    id: 1,
    ...company,
  };
  const { paths } = (await (await fetch(`${site.url}/api/openapi.json`)).json()) as OpenApi;
  const [deep] =
    await site.sql`select id from signatures order by id desc offset ${999 * 50 - 1} limit 1`;
  return Object.entries(paths)
    .filter(([path]) => !LEFT_OUT.test(path) && !/\.\w+$/.test(path))
    .filter(([, { get }]) => "application/json" in (get?.responses[200]?.content ?? {}))
    .map(([path]) => path.replace(/\{(\w+)\}/g, (_, name: string) => String(values[name])))
    .concat(`${API}/signatures?after=${deep?.id}`)
    .map((path) => [path.endsWith("/search") ? `${path}?q=glob` : path, '{"data":']);
}

async function time(site: Site, cookies: string[], [path, expect]: Read): Promise<Timing> {
  const traffic = (n: number): Probe => ({
    path,
    headers: { cookie: cookies[n % cookies.length] ?? "", "accept-encoding": "gzip" },
    expect,
  });
  await load(site.port, traffic, { requests: WARM_UP });
  // A first visit can queue jobs, whose calls to the sandbox would hold up this process' clock.
  await site.settle();
  const { times } = await site.whileWriting(() => load(site.port, traffic, { requests: REQUESTS }));
  return { path, median: percentile(times, 0.5), p95: percentile(times, 0.95) };
}

function describe({ median, p95 }: Timing): string {
  return `p95 ${figure(p95)} ms, median ${figure(median)} ms`;
}

async function measureGroup(
  site: Site,
  cookies: string[],
  name: string,
  reads: Read[],
): Promise<void> {
  const timings: Timing[] = [];
  for (const read of reads) timings.push(await time(site, cookies, read));
  timings.sort((a, b) => b.p95 - a.p95);
  const worst = timings[0]!;
  report(`${name}, slowest of ${reads.length}`, describe(worst), {
    text: `p95 ≤ ${TARGET_MS} ms`,
    met: worst.p95 <= TARGET_MS,
  });
  for (const timing of timings.filter((one) => one === worst || one.p95 > TARGET_MS)) {
    report(`  ${timing.path.replace(PAGE, "/…")}`, describe(timing));
  }
}

export async function measureAdmin(site: Site): Promise<void> {
  await site.restart("start");
  const company = await signForCompany(site);
  const cookies: string[] = [];
  for (const login of OWNERS) cookies.push(await site.signIn(login));
  await site.sql`
    update users set is_instance_admin = true
    where account_id in (select id from accounts where login in ${site.sql(OWNERS)})`;
  const pages = Object.entries(listPages(company));
  // Until its code is compiled and its connections are open, a new process is slow at everything.
  for (const [, [first]] of pages) await time(site, cookies, first!);
  for (const [name, reads] of pages) await measureGroup(site, cookies, name, reads);
  // Only the company's own manager may read all of it.
  await measureGroup(site, [site.maintainer], "API reads", await listApiReads(site, company));
  reportPeak("serving these", site.server.memory());
}
