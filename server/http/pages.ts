import { finished } from "node:stream/promises";
import { createRequestHandler } from "@remix-run/express";
import type { AppLoadContext, ServerBuild } from "@remix-run/node";
import type { ErrorRequestHandler, Request, RequestHandler, Response } from "express";
import type { PageContext } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import { atClientPace, FORM_MEGABYTES, readBody } from "./body";
import { isApiRequest, pathOf, requestContext, step } from "./context";
import { errorPage, explain, markFailure } from "./errors";
import { isWrite } from "./same-origin";
import { nonceOf } from "./security-headers";

/** A function while Vite reloads it. */
export type Build = ServerBuild | (() => Promise<ServerBuild>);

/** A file of 50 MB, and the form around it. */
const IMPORT_MEGABYTES = 51;

/** With JavaScript on, Remix asks for a page's path plus ".data". */
function isFromScript(req: Request): boolean {
  return pathOf(req).endsWith(".data");
}

function formLimit(req: Request, res: Response): number {
  if (!/\/admin\/import(\/|\.data)?$/.test(pathOf(req))) return FORM_MEGABYTES;
  if (requestContext(req, res).actor) return IMPORT_MEGABYTES;
  throw new Refusal("unauthenticated", "You are signed out. Sign in, then choose the file again.");
}

/** Read before Remix, which would set no limit and leave an error page nothing to send again. */
export const readPageBody: RequestHandler = step(async (req, res) => {
  if (isWrite(req)) res.locals.body = await readBody(req, formLimit(req, res));
});

function loadContext(req: Request, res: Response): AppLoadContext {
  const context = requestContext(req, res);
  const { body, refusal } = res.locals as Pick<PageContext, "body" | "refusal">;
  return {
    ...context,
    // Another site may have sent a refused request, so it acts in nobody's name.
    actor: refusal ? null : context.actor,
    nonce: nonceOf(res),
    body,
    refusal,
    atClientPace: (stream) => atClientPace(res, stream),
    async errorPage(problem) {
      markFailure(res, problem);
      const headers = { "Content-Type": "text/html; charset=utf-8" };
      const page = await errorPage(problem, req, res);
      return new globalThis.Response(page, { status: problem.status, headers });
    },
  };
}

/** Remix then builds addresses on APP_URL's host, never on one that the caller chose. */
function addressToAppUrl(req: Request, res: Response): void {
  if (!req.originalUrl.startsWith("/") || req.method === "TRACE") {
    throw new Refusal("bad_request", "This server is no proxy. Ask for a path on this site.");
  }
  const { host, origin } = new URL(requestContext(req, res).config.appUrl);
  req.headers.host = host;
  delete req.headers["x-forwarded-host"];
  delete req.headers["x-forwarded-proto"];
  // `requireSameOrigin` has judged it. Remix checks again, and knows only one name for this site.
  if (isWrite(req)) req.headers.origin = origin;
}

export function servePages(build: Build): RequestHandler {
  const mode = typeof build === "function" ? "development" : "production";
  const remix = createRequestHandler({ build, mode, getLoadContext: loadContext });
  return (req, res, next) => {
    addressToAppUrl(req, res);
    void remix(req, res, next);
  };
}

/**
 * Remix's script reads only Remix's own replies. So a request of its that was refused on the way
 * goes on to Remix, where `page` throws the refusal instead of running a loader or an action.
 */
export function refuseThrough(pages: RequestHandler): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    if (!isFromScript(req) || isApiRequest(req) || res.headersSent) return next(error);
    const problem = explain(error, requestContext(req, res));
    markFailure(res, problem);
    res.locals.refusal = problem;
    finished(req.resume())
      .then(() => pages(req, res, next))
      .catch(() => next(error));
  };
}
