import type { ErrorRequestHandler, Request, RequestHandler, Response } from "express";
import { brandStylesheet } from "~/platform/brand-colors";
import type { Context } from "~/platform/context";
import { Refusal, type Problem } from "~/platform/refusal";
import { explainStatus } from "~/ui/explain-status";
import { isOutage } from "~db/outage";
import { FORM_MEGABYTES, readBody } from "./body";
import { isApiRequest, requestContext } from "./context";
import { isWrite, requireSameOrigin } from "./same-origin";
import { nonceOf } from "./security-headers";

export function databaseUnavailable(cause?: unknown): Refusal {
  return new Refusal(
    "unavailable",
    "The database cannot be reached just now. Wait a moment, then try again.",
    { retryAt: new Date(Date.now() + 5_000), cause },
  );
}

export function onlyMethods(...methods: string[]): RequestHandler {
  return (_req, res) => {
    res.setHeader("Allow", methods.join(", "));
    throw new Refusal("method_not_allowed", `This address takes only ${methods.join(", ")}.`);
  };
}

export function explain(error: unknown, { log, requestId }: Context): Problem {
  if (error instanceof Refusal) return error;
  if (error instanceof URIError) {
    return new Refusal("bad_request", "The address is not validly encoded. Check the link.");
  }
  log.error({ err: error }, "request failed");
  if (isOutage(error)) return databaseUnavailable(error);
  return {
    status: 500,
    code: "internal",
    message: `A fault in the server stopped this request. Try again; if it persists, give the operator the request id ${requestId}.`,
  };
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The fields of a form that got no further. */
async function readHeldForm(req: Request, res: Response): Promise<URLSearchParams | null> {
  const sent = res.locals.body as Buffer | undefined;
  if (!req.is("urlencoded") || (req.readableDidRead && !sent)) return null;
  try {
    // The request may have failed before this check. Another site's form must not become ours.
    requireSameOrigin(req, res, () => undefined);
    return new URLSearchParams((sent ?? (await readBody(req, FORM_MEGABYTES))).toString());
  } catch {
    return null;
  }
}

/** A form without an `action` goes to the address that it was first sent to. */
async function offerToResend(req: Request, res: Response): Promise<string> {
  const fields = await readHeldForm(req, res);
  if (!fields) return "<p>If you sent a form, reloading this page sends it again.</p>";
  const inputs = [...fields].map(
    ([name, value]) =>
      `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`,
  );
  return `<form method="post">
<p>Your answers are not lost: pressing the button or reloading this page sends them again.</p>
${inputs.join("\n")}
<button>Send again</button>
</form>`;
}

/** Stands alone, because whatever failed may be what the app's own pages need. */
export async function errorPage(
  { status, message }: Problem,
  req: Request,
  res: Response,
): Promise<string> {
  const context = requestContext(req, res);
  const { branding } = context.config;
  const mayPass = status === 429 || status >= 500;
  const retry = async (): Promise<string> =>
    isWrite(req) ? offerToResend(req, res) : '<p><a class="button" href="">Try again</a></p>';
  const title = escapeHtml(explainStatus(status).title);
  const name = escapeHtml(branding.name);
  return `<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · ${name}</title>
<style nonce="${nonceOf(res)}">
${brandStylesheet(branding.primaryColor)}
:root { color-scheme: light dark; font: 1rem/1.6 system-ui, sans-serif; background: #faf9f6; color: #1d2026 }
@media (prefers-color-scheme: dark) { :root { background: #131519; color: #e9e7e2 } }
body { max-width: 40rem; margin: 0 auto; padding: 0 1rem; overflow-wrap: anywhere }
header, h1 { font: 600 1.125rem/1.25 Charter, Cambria, Georgia, serif }
header { padding: 1rem 0; border-bottom: 1px solid #8885 }
h1 { margin-top: 8vh; font-size: 1.75rem }
a { color: var(--accent) }
button, .button { display: inline-block; font: inherit; font-weight: 600; padding: .5rem 1.25rem; border: 0; border-radius: .5rem; background: var(--accent); color: var(--on-accent); text-decoration: none; cursor: pointer }
</style>
<header>${name}</header>
<main>
<h1>${title}</h1>
<p>${escapeHtml(message)}</p>
${mayPass ? await retry() : ""}
${status === 413 ? "<p>Your browser's Back button returns to the form.</p>" : ""}
<p><a href="/">Go to the home page</a></p>
<p><small>Request id: <code>${context.requestId}</code></small></p>
</main>
</html>`;
}

export function markFailure(res: Response, { retryAt }: Problem): void {
  res.setHeader("Cache-Control", "no-store");
  if (!retryAt) return;
  res.setHeader("Retry-After", Math.max(1, Math.ceil((retryAt.getTime() - Date.now()) / 1000)));
}

export const sendError: ErrorRequestHandler = (error: unknown, req, res, _next) => {
  const clientLeft = res.destroyed && error instanceof Error && error.name === "AbortError";
  if (clientLeft) return;
  const problem = explain(error, requestContext(req, res));
  if (res.headersSent) return void res.destroy();
  const { status, code, message, fields } = problem;
  for (const name of ["Content-Disposition", "Content-Type", "ETag"]) res.removeHeader(name);
  markFailure(res.status(status), problem);
  if (isApiRequest(req)) return void res.json({ error: { code, message, fields } });
  errorPage(problem, req, res)
    .then((page) => res.type("html").send(page))
    .catch(() => res.destroy());
};
