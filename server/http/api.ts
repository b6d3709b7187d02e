import { createHash } from "node:crypto";
import {
  Router,
  type ErrorRequestHandler,
  type Request,
  type RequestHandler,
  type Response,
} from "express";
import { authenticateKey } from "~/access/api-keys/authenticate.server";
import { callEndpoint } from "~/api/call.server";
import type { Endpoint } from "~/api/endpoint";
import { endpoints } from "~/api/endpoints.server";
import type { Rendered } from "~/api/replies";
import type { Config } from "~/platform/config";
import { isHeld } from "~/platform/etags";
import { addToGroup } from "~/platform/grouping";
import { Refusal } from "~/platform/refusal";
import { readBody, sendStream } from "./body";
import { isApiRequest, pathOf, requestContext, step } from "./context";
import { onlyMethods } from "./errors";
import { callerKey, type RequestLimiter } from "./rate-limit";
import { isWrite, requireSameOrigin } from "./same-origin";
import { carriesApiKey, loadSession } from "./session";

/** All but the reference, which is a page. */
function isForApi(req: Request): boolean {
  return isApiRequest(req) && !/^\/api\/docs(\/|\.data)?$/.test(pathOf(req));
}

/** Nothing here is a page, so one fixed policy serves, with no nonce. */
export function apiHeaders({ appUrl }: Config): RequestHandler {
  const headers = Object.entries({
    "Content-Security-Policy":
      "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    ...(appUrl.startsWith("https:") && { "Strict-Transport-Security": "max-age=31536000" }),
  });
  return (req, res, next) => {
    if (isForApi(req)) for (const [name, value] of headers) res.setHeader(name, value);
    next();
  };
}

/** A bad key spends its address's allowance, so that guessing is limited too. */
async function identify(req: Request, res: Response, limit: RequestLimiter): Promise<void> {
  const context = requestContext(req, res);
  try {
    if (carriesApiKey(req)) {
      const token = req.headers.authorization?.slice("Bearer".length).trim() ?? "";
      context.actor = await authenticateKey(context, token);
    } else await loadSession(req, res);
  } finally {
    await limit(res, callerKey(context));
  }
}

function readPlainBody(req: Request, megabytes: number): Promise<Uint8Array> {
  if ((req.headers["content-encoding"] ?? "identity") === "identity")
    return readBody(req, megabytes);
  throw new Refusal("unsupported_media_type", "Send the body uncompressed.");
}

/** Weak, because the same answer may travel compressed or not. */
function withEtag(rendered: Rendered): Rendered {
  const { status, headers, body } = rendered;
  if (typeof body !== "string" || status !== 200) return rendered;
  const hash = createHash("sha256")
    .update(body)
    .update(headers.Link ?? "")
    .digest("base64url");
  return { status, body, headers: { ...headers, ETag: `W/"${hash.slice(0, 27)}"` } };
}

async function send(
  req: Request,
  res: Response,
  { status, headers, body }: Rendered,
): Promise<void> {
  res.statusCode = status;
  for (const name in headers) res.setHeader(name, headers[name] ?? "");
  const etag = res.getHeader("ETag");
  if (typeof etag === "string" && isHeld(req.headers["if-none-match"], etag)) res.statusCode = 304;
  if (res.statusCode === 304 || req.method === "HEAD") {
    if (typeof body !== "string") await body.cancel();
    return void res.end();
  }
  if (typeof body === "string") res.end(body);
  else await sendStream(res, body);
}

function serveEndpoint(endpoint: Endpoint): RequestHandler {
  return step(async (req, res) => {
    const rendered = await callEndpoint(requestContext(req, res), endpoint, {
      target: req.originalUrl,
      params: req.params,
      ifNoneMatch: req.headers["if-none-match"] ?? null,
      readBody: (megabytes) => readPlainBody(req, megabytes),
    });
    await send(req, res, isWrite(req) ? rendered : withEtag(rendered));
  });
}

/** Express takes the first route that fits, so `signatures/manual` goes before `signatures/:id`. */
function endpointsByPath(): Map<string, Endpoint[]> {
  const parameters = ({ path }: Endpoint): number => path.split(":").length;
  const byPath = new Map<string, Endpoint[]>();
  for (const endpoint of endpoints.toSorted((a, b) => parameters(a) - parameters(b))) {
    addToGroup(byPath, endpoint.path, endpoint);
  }
  return byPath;
}

const askForKey: ErrorRequestHandler = (error: unknown, _req, res, next) => {
  if (error instanceof Refusal && error.status === 401) res.setHeader("WWW-Authenticate", "Bearer");
  next(error);
};

/** Answers everything under /api from the table of endpoints, without going through Remix. */
export function serveApi(limit: RequestLimiter): Router {
  const router = Router({ caseSensitive: true });
  router.use((req, _res, next) => next(isForApi(req) ? undefined : "router"));
  router.use(step((req, res) => identify(req, res, limit)));
  for (const [path, offered] of endpointsByPath()) {
    const route = router.route(path);
    for (const endpoint of offered) {
      const verb = endpoint.method.toLowerCase() as Lowercase<Endpoint["method"]>;
      route[verb](requireSameOrigin, serveEndpoint(endpoint));
    }
    const methods = offered.flatMap(({ method }) => (method === "GET" ? [method, "HEAD"] : method));
    route.all(onlyMethods(...methods));
  }
  router.use(() => {
    throw new Refusal("not_found", "The API has no such route. /api/docs lists them all.");
  });
  return router.use(askForKey);
}
