import { randomUUID } from "node:crypto";
import { isIP } from "node:net";
import type { Request, RequestHandler, Response } from "express";
import type { Context, Services } from "~/platform/context";

/** What operations need to know about this request. Its `actor` is the session's, if any. */
export function requestContext(_req: Request, res: Response): Context {
  return res.locals.context as Context;
}

export function pathOf(req: Request): string {
  return req.originalUrl.split("?", 1)[0] ?? "";
}

export function isApiRequest(req: Request): boolean {
  return /^\/api(\/|$)/i.test(pathOf(req));
}

/** Express 4 does not see a rejected promise. */
export function step(work: (req: Request, res: Response) => Promise<void>): RequestHandler {
  return (req, res, next) =>
    void work(req, res).then(
      () => res.headersSent || res.writableEnded || res.destroyed || next(),
      next,
    );
}

/** A forwarded address is text from outside, and ends up in signatures. */
function addressOf(req: Request): string | null {
  const address = req.ip && isIP(req.ip) ? req.ip : req.socket.remoteAddress;
  return address?.replace(/^::ffff:(?=\d+\.)/, "") ?? null;
}

/** Gives each request an id and a context, and logs one line when it ends. */
export function traceRequests(services: Services): RequestHandler {
  return (req, res, next) => {
    const started = performance.now();
    const requestId = randomUUID();
    const log = services.log.child({ requestId });
    const ip = addressOf(req);
    const memo = req.method === "GET" || req.method === "HEAD" ? new Map() : undefined;
    const context: Context = { ...services, log, actor: null, ip, requestId, memo };
    res.locals.context = context;
    res.setHeader("X-Request-Id", requestId);
    res.once("close", () => {
      const line = {
        method: req.method,
        path: pathOf(req),
        status: res.statusCode,
        ms: Math.round(performance.now() - started),
        userId: context.actor?.userId,
        aborted: !res.writableFinished || undefined,
      };
      log[res.statusCode >= 500 ? "warn" : "info"](line, "request");
    });
    next();
  };
}
