import type { RequestListener } from "node:http";
import type { ServerBuild } from "@remix-run/node";
import { collectDefaultMetrics, Histogram, Registry } from "prom-client";
import { endpoints } from "~/api/endpoints.server";
import { checkDelays } from "~/checks/check-delay.server";
import type { Services } from "~/platform/context";
import type { Build } from "../http/pages";
import { readDatabaseGauges } from "./database-gauges";

type Routes = ServerBuild["routes"];

function fullPath(routes: Routes, id: string | undefined): string {
  const route = id === undefined ? undefined : routes[id];
  if (!route) return "";
  return fullPath(routes, route.parentId) + (route.path ? `/${route.path}` : "");
}

function pagePatterns(routes: Routes): string[] {
  return Object.keys(routes).map((id) => fullPath(routes, id) || "/");
}

/** Names a path by its pattern, so that no visitor can add to the set of labels. */
function createRouteNamer(patterns: string[]): (path: string) => string {
  const candidates = [...new Set(patterns)]
    .filter((pattern) => !pattern.includes("*"))
    .map((pattern) => ({ pattern, segments: pattern.split("/").filter(Boolean) }))
    // A fixed segment wins over a parameter.
    .sort((a, b) => a.pattern.split(":").length - b.pattern.split(":").length);
  return (path) => {
    if (path.startsWith("/assets/")) return "/assets/*";
    // With JavaScript on, Remix asks for a page's path plus ".data".
    const parts = path
      .replace(/(^\/_root)?\.data$/, "")
      .split("/")
      .filter(Boolean);
    const found = candidates.find(
      ({ segments }) =>
        segments.length === parts.length &&
        segments.every((segment, at) => segment.startsWith(":") || segment === parts[at]),
    );
    return found?.pattern ?? "other";
  };
}

export type Metrics = {
  contentType: string;
  read(): Promise<string>;
  timeRequests(app: RequestListener, build: Build): RequestListener;
  stop(): void;
};

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];
const SERVER_PATTERNS = ["/api/health", "/api/webhooks/github", "/__manifest", "/__errors"];

export function createMetrics(services: Services): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const requests = new Histogram({
    name: "countersign_http_request_duration_seconds",
    help: "Time to answer a request",
    labelNames: ["method", "route", "status"],
    buckets: [0.005, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 2.5, 10],
    registers: [registry],
  });
  const delays = new Histogram({
    name: "countersign_webhook_to_check_seconds",
    help: "Time from a webhook that announces a commit to that commit's first check",
    buckets: [0.25, 0.5, 1, 2, 5, 10, 30, 60, 300, 900, 3600],
    registers: [registry],
  });
  const observeDelay = (seconds: unknown): void => delays.observe(Number(seconds));
  checkDelays.subscribe(observeDelay);

  return {
    contentType: registry.contentType,
    read: async () => Registry.merge([registry, await readDatabaseGauges(services)]).metrics(),
    timeRequests(app, build) {
      const pages = typeof build === "function" ? [] : pagePatterns(build.routes);
      const api = endpoints.map(({ path }) => path);
      const nameRoute = createRouteNamer([...SERVER_PATTERNS, ...api, ...pages]);
      return (req, res) => {
        const method = METHODS.includes(req.method ?? "") ? req.method : "other";
        const route = nameRoute(req.url?.split("?", 1)[0] ?? "");
        const stop = requests.startTimer({ method, route });
        res.once("close", () => {
          stop({ status: res.headersSent ? `${Math.floor(res.statusCode / 100)}xx` : "aborted" });
        });
        app(req, res);
      };
    },
    stop: () => void checkDelays.unsubscribe(observeDelay),
  };
}
