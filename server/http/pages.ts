import { createRequestHandler, type ServerBuild } from "@remix-run/node";
import type * as express from "express";
import type { Context } from "~/platform/context";
import { Refusal } from "~/platform/refusal";
import type { RouteErrorData } from "~/platform/web.server";
import { readBody } from "./body";
import { pathOf, requestContext, step } from "./context";
import { pingDatabase } from "./health";
import { isWrite } from "./same-origin";
import { nonceOf } from "./security-headers";
import { isSingleFetch } from "./single-fetch";
import { sendStream } from "./stream";

export type Build = ServerBuild | (() => ServerBuild | Promise<ServerBuild>);

const FORM_MEGABYTES = 2;
/** A file of 50 MB, and the form around it. */
const IMPORT_MEGABYTES = 51;

function readForm(req: express.Request, { actor }: Context): Promise<Buffer<ArrayBuffer>> {
  // With JavaScript on, Remix posts to the page's path plus ".data".
  if (!/\/admin\/import(\/|\.data)?$/.test(pathOf(req))) return readBody(req, FORM_MEGABYTES);
  if (actor) return readBody(req, IMPORT_MEGABYTES);
  throw new Refusal("unauthenticated", "You are signed out. Sign in, then choose the file again.");
}

/** Its address is built on APP_URL, never on a Host header that the caller chose. */
async function toRequest(req: express.Request, res: express.Response): Promise<Request> {
  const context = requestContext(req, res);
  if (!req.originalUrl.startsWith("/") || req.method === "TRACE") {
    throw new Refusal("bad_request", "This server is no proxy. Ask for a path on this site.");
  }
  const url = new URL(context.config.appUrl + req.originalUrl);
  const headers = new Headers();
  for (const [name, value] of Object.entries(req.headers)) headers.set(name, String(value));
  headers.set("host", url.host);
  headers.delete("x-forwarded-host");
  // The origin was checked already. Remix checks it again, and knows only one name for this site.
  if (isWrite(req)) headers.set("origin", url.origin);
  const left = new AbortController();
  res.once("close", () => res.writableFinished || left.abort());
  const body = isWrite(req) ? await readForm(req, context) : null;
  res.locals.sentBody = body;
  return new Request(url, { method: req.method, headers, body, signal: left.signal });
}

export async function sendPage(response: Response, res: express.Response): Promise<void> {
  const renewsSession = res.hasHeader("Set-Cookie");
  res.status(response.status);
  for (const [name, value] of response.headers) {
    if (name === "set-cookie") res.append(name, value);
    else res.setHeader(name, value);
  }
  // A shared cache must never keep an answer that carries someone's session.
  const caching = response.headers.get("Cache-Control");
  if (!caching || (renewsSession && !/private|no-store/.test(caching))) {
    res.setHeader("Cache-Control", "private, no-cache");
  }
  if (!response.body) return void res.end();
  // A document was rendered whole, so a stream would only add to its cost.
  if (!response.headers.get("Content-Type")?.startsWith("text/html")) {
    return sendStream(res, response.body);
  }
  res.end(Buffer.from(await response.arrayBuffer()));
}

/** A route without a page, such as a download, refuses in JSON. A browser gets a page instead. */
async function refusalToShow(response: Response, req: express.Request): Promise<Refusal | null> {
  const isJson = response.headers.get("Content-Type")?.startsWith("application/json");
  if (response.status < 400 || !isJson || !response.body) return null;
  if (req.accepts("json", "html") !== "html") return null;
  const { code, message = "" } = (await response.clone().json()) as Partial<RouteErrorData>;
  return code ? new Refusal(code, message) : null;
}

export function servePages(build: Build, hotReload: boolean): express.RequestHandler {
  const handle = createRequestHandler(build, hotReload ? "development" : "production");
  return step(async (req, res) => {
    const request = await toRequest(req, res);
    const response = await handle(request, { ...requestContext(req, res), nonce: nonceOf(res) });
    // Without a database Remix cannot render the form again, but the plain error page can hold it.
    if (response.status === 503 && isWrite(req) && !isSingleFetch(req)) {
      await pingDatabase(requestContext(req, res));
    }
    const refusal = await refusalToShow(response, req);
    if (refusal) throw refusal;
    await sendPage(response, res);
  });
}
