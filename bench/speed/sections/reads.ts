import { compareRates, load, percentile, type Probe, type Traffic } from "../load";
import { figure, report, reportPeak, reportRate } from "../report";
import { cookieOf, FIRST_ACCOUNT, FIRST_PULL, NEWCOMERS, REVOKED_EVERY } from "../seed";
import { API, PAGE, REPO, SIGNATURES, type Site } from "../site";

const WARM_UP = 300;
const REQUESTS = 500;
const TARGET_MS = 10;
const browser = { "accept-encoding": "gzip" };

function signedIn(login: string, path: string, expect: string): Probe {
  return { path, headers: { ...browser, cookie: cookieOf(login) }, expect };
}

/** There are more readers of each kind than requests, so nobody comes twice. */
const signingPages: Record<string, Traffic> = {
  "Signing page, not signed in": () => ({
    path: PAGE,
    headers: browser,
    expect: "Sign in with GitHub",
  }),
  "Signing page, signed in": (n) => {
    const login = `newcomer-${1 + (n % NEWCOMERS)}`;
    return signedIn(login, PAGE, `Sign as ${login}`);
  },
  "Signing page, from a failing check": (n) => {
    const signer = REVOKED_EVERY * (1 + (n % (SIGNATURES / REVOKED_EVERY)));
    const pull = FIRST_PULL + signer;
    return signedIn(`signer-${signer}`, `${PAGE}?pull=${pull}`, `/pull/${pull}`);
  },
};

/** Steps through all signers in a scattered order. */
function anySigner(n: number): number {
  return 1 + ((n * 7_919) % SIGNATURES);
}

function describe(times: number[]): string {
  const [median, p95] = [0.5, 0.95].map((share) => figure(percentile(times, share), 1));
  return `median ${median} ms, p95 ${p95} ms`;
}

async function measurePages({ port }: Site): Promise<void> {
  for (const traffic of Object.values(signingPages)) {
    await load(port, traffic, { requests: WARM_UP });
  }
  for (const [name, traffic] of Object.entries(signingPages)) {
    const { times } = await load(port, traffic, { requests: REQUESTS });
    const met = percentile(times, 0.5) <= TARGET_MS;
    report(name, describe(times), { text: `median ≤ ${TARGET_MS} ms`, met });
  }
  const badge = { path: `/api/badge/${REPO}`, expect: " signers" };
  report("Badge", describe((await load(port, () => badge, { requests: 50 })).times));
}

async function measureCheck(site: Site): Promise<void> {
  const { floor, check } = await compareRates({
    floor: [
      await site.startFloor(),
      (n) => ({ path: `/${FIRST_ACCOUNT + anySigner(n)}`, expect: `"signer-${anySigner(n)}"` }),
    ],
    check: [
      site.port,
      (n) => ({
        path: `${API}/check/signer-${anySigner(n)}`,
        expect: `"covered":${anySigner(n) % REVOKED_EVERY !== 0}`,
      }),
    ],
  });
  report("Read floor", `${figure(floor)} a second`);
  reportRate("check/:username, a new login each time", check, floor, 0.2);
}

export async function measureReads(site: Site): Promise<void> {
  await site.restart("start");
  await site.whileWriting(() => measurePages(site));
  await site.whileWriting(() => measureCheck(site));
  reportPeak("serving these", site.server.memory());
}
