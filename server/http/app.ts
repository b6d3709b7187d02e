import { join } from "node:path";
import compression from "compression";
import express, { type Express, type RequestHandler } from "express";
import { ERROR_TUNNEL } from "~/platform/error-reports/browser";
import type { ProcessServices } from "../services";
import { apiHeaders, serveApi } from "./api";
import { requestContext, step, traceRequests } from "./context";
import { tunnelErrors } from "./error-tunnel";
import { onlyMethods, sendError } from "./errors";
import { serveHealth } from "./health";
import { readPageBody, refuseThrough, servePages, type Build } from "./pages";
import { callerKey, createRequestLimiter } from "./rate-limit";
import { requireSameOrigin, signInAtAppUrl } from "./same-origin";
import { privateByDefault, securityHeaders } from "./security-headers";
import { readSession } from "./session";
import { receiveWebhook } from "./webhooks";

export type Frontend = {
  build: Build;
  /** The folder of built browser files, or Vite's middleware when it reloads them. */
  assets?: string | RequestHandler;
};

function serveFiles(app: Express, folder: string): void {
  const options = { index: false, redirect: false };
  // These names carry a hash of the content.
  const hashed = { ...options, immutable: true, maxAge: "1y" };
  app.use("/assets", express.static(join(folder, "assets"), hashed));
  // Only a top-level file name is worth a look at the disk.
  app.get(/^\/[\w.-]+\.\w+$/, express.static(folder, { ...options, maxAge: "1h" }));
}

export function createHttpApp({
  services,
  build,
  assets,
}: Frontend & { services: ProcessServices }): Express {
  const { config, errorReports } = services;
  const hotReload = typeof assets === "function";
  const limit = createRequestLimiter(config.rateLimitPerMinute);
  const pages = servePages(build);
  const app = express();
  app.disable("x-powered-by");
  app.set("etag", false);
  app.set("query parser", "simple");
  app.set("trust proxy", config.trustProxy);

  app.use(traceRequests(services));
  app.use(compression(), privateByDefault);
  app.use("/api", apiHeaders(config));
  app.route("/api/health").get(serveHealth(services)).all(onlyMethods("GET", "HEAD"));
  app.route("/api/webhooks/github").post(receiveWebhook).all(onlyMethods("POST"));
  app.use(serveApi(limit));

  app.use(securityHeaders(config, hotReload));
  if (hotReload) app.use(assets);
  else if (assets) serveFiles(app, assets);
  // Remix's list of routes is the same for everyone.
  app.get("/__manifest", pages);

  app.get("/auth/github", signInAtAppUrl);
  app.use(readSession, requireSameOrigin);
  if (errorReports) app.post(ERROR_TUNNEL, tunnelErrors(errorReports));
  app.use(step((req, res) => limit(res, callerKey(requestContext(req, res)))));
  app.use(readPageBody, pages);
  app.use(refuseThrough(pages), sendError);
  return app;
}
