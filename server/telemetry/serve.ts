import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener } from "node:http";
import type { Services } from "~/platform/context";
import { sha256 } from "~/platform/secrets.server";
import { createHealthCheck } from "../http/health";
import { explainListenError } from "../http/listen";
import type { Build } from "../http/pages";
import type { Defer } from "../lifetime";
import type { Metrics } from "./metrics";

/** Wraps the web app, to time its requests. */
export type Instrument = (app: RequestListener, build: Build) => RequestListener;

type Answer = { status: number; body: string; headers?: Record<string, string> };

function answerWith(work: (req: IncomingMessage) => Promise<Answer>): RequestListener {
  return (req, res) =>
    void work(req)
      .catch((error: Error): Answer => ({ status: 503, body: error.message }))
      .then(({ status, body, headers }) => {
        const standard = {
          "Content-Type": "text/plain; charset=utf-8",
          "Cache-Control": "no-store",
        };
        res.writeHead(status, { ...standard, ...headers }).end(body);
      });
}

function asksFor(req: IncomingMessage, path: string): boolean {
  return req.url?.split("?", 1)[0] === path;
}

function carriesToken({ headers }: IncomingMessage, token: string): boolean {
  const given = /^Bearer (.+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(token)));
}

async function scrape(
  req: IncomingMessage,
  metrics: Metrics,
  token: string | null,
): Promise<Answer> {
  if (token && !carriesToken(req, token)) {
    const body = "Send METRICS_TOKEN as “Authorization: Bearer TOKEN”.";
    const headers = { "WWW-Authenticate": "Bearer" };
    return { status: 401, body, headers };
  }
  const headers = { "Content-Type": metrics.contentType };
  return { status: 200, body: await metrics.read(), headers };
}

/** The only port of a process that is a worker alone, so it answers health checks too. */
async function listenApart(
  services: Services,
  metrics: Metrics,
  port: number,
  defer: Defer,
): Promise<void> {
  const { host, metricsToken } = services.config;
  const checkHealth = createHealthCheck(services);
  const server = createServer(
    answerWith(async (req) => {
      if (asksFor(req, "/metrics")) return scrape(req, metrics, metricsToken);
      if (!asksFor(req, "/api/health")) {
        return { status: 404, body: "This port serves /metrics and /api/health." };
      }
      await checkHealth();
      const body = JSON.stringify({ data: { status: "ok" } });
      return { status: 200, body, headers: { "Content-Type": "application/json" } };
    }),
  );
  await once(server.listen(port, host ?? undefined), "listening").catch((error: unknown) => {
    throw explainListenError(error, "METRICS_PORT", port);
  });
  defer(() => {
    server.close().closeAllConnections();
    return once(server, "close");
  });
}

/** With neither setting, nothing is loaded and nothing is measured. */
export async function serveMetrics(services: Services, defer: Defer): Promise<Instrument | null> {
  const { metricsPort, metricsToken } = services.config;
  if (!metricsPort && !metricsToken) return null;
  const metrics = (await import("./metrics")).createMetrics(services);
  defer(async () => metrics.stop());
  if (metricsPort) {
    await listenApart(services, metrics, metricsPort, defer);
    return metrics.timeRequests;
  }
  const answerScrape = answerWith((req) => scrape(req, metrics, metricsToken));
  return (app, build) => {
    const timed = metrics.timeRequests(app, build);
    return (req, res) => (asksFor(req, "/metrics") ? answerScrape : timed)(req, res);
  };
}
