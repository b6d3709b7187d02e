import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import type { AppLoadContext, EntryContext, HandleErrorFunction } from "@remix-run/node";
import { isRouteErrorResponse, RemixServer } from "@remix-run/react";
import type { ReactElement } from "react";
import { renderToPipeableStream } from "react-dom/server";
import type { FormFailure, RouteErrorData } from "~/platform/web.server";
import { errorTitlePrefix } from "~/ui/page";
import { Nonce } from "~/ui/shell/nonce";

/** Waits for the whole page: without JavaScript, a part that was streamed later would never show. */
async function renderWhole(page: ReactElement, nonce: string): Promise<string> {
  const html = await new Promise<string>((resolve, reject) => {
    const { pipe } = renderToPipeableStream(page, {
      nonce,
      onAllReady: () => resolve(text(pipe(new PassThrough()))),
      onError: reject,
    });
  });
  // React 18 pads with zero bytes where a character of several bytes does not fit its buffer.
  return html.replaceAll("\0", "");
}

export default async function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  remixContext: EntryContext,
  { nonce, errorPage }: AppLoadContext,
): Promise<Response> {
  // In an outage the form cannot be rendered again, but the server's own error page can hold it.
  const outage = request.method === "POST" && findOutage(remixContext);
  if (outage) return errorPage({ status: 503, ...outage });

  const html = await renderWhole(
    <Nonce.Provider value={nonce}>
      <RemixServer context={remixContext} url={request.url} nonce={nonce} />
    </Nonce.Provider>,
    nonce,
  );
  const page = formFailed(remixContext)
    ? html.replace("<title>", `<title>${errorTitlePrefix}`)
    : html;
  headers.set("Content-Type", "text/html; charset=utf-8");
  return new Response(page, { status, headers });
}

export const handleError: HandleErrorFunction = (error, { request, context }) => {
  if (request.signal.aborted || (isRouteErrorResponse(error) && error.status < 500)) return;
  // The query string is left out: it can hold a sign-in token.
  const { pathname } = new URL(request.url);
  context.log.error(
    { err: error, requestId: context.requestId, method: request.method, path: pathname },
    "A page failed",
  );
};

function findOutage({ staticHandlerContext }: EntryContext): RouteErrorData | undefined {
  return Object.values(staticHandlerContext.errors ?? {})
    .filter(isRouteErrorResponse)
    .find(({ status }) => status === 503)?.data as RouteErrorData | undefined;
}

function formFailed({ staticHandlerContext }: EntryContext): boolean {
  return Object.values(staticHandlerContext.actionData ?? {}).some(
    (reply: Partial<FormFailure> | null) => reply?.result?.status === "error",
  );
}
