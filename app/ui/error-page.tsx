import type { MetaFunction } from "@remix-run/node";
import { isRouteErrorResponse, useLocation, useRouteError } from "@remix-run/react";
import { useEffect, type ReactElement } from "react";
import { reportBrowserError } from "~/platform/error-reports/browser";
import type { RouteErrorData } from "~/platform/web.server";
import { Muted } from "./account";
import { Actions, ButtonLink } from "./button";
import { explainStatus, type Explanation } from "./explain-status";
import { Page, PageHeader, pageTitle } from "./page";
import { useRootData } from "./shell/root-data";
import { useSignInAddress } from "./shell/sign-in-address";

/** Each browser words it differently. */
const isFailedFetch = (error: unknown): boolean =>
  error instanceof TypeError && /fetch|load failed/i.test(error.message);

function explainError(error: unknown): Explanation {
  if (isRouteErrorResponse(error)) {
    const { status } = error;
    const general = explainStatus(status);
    const { message = general.message, requestId } = (error.data ?? {}) as Partial<RouteErrorData>;
    return { status, title: general.title, message, requestId };
  }
  if (isFailedFetch(error)) {
    return {
      title: "The server did not answer",
      message:
        "Your connection dropped, or the site is restarting. Check the connection and try again.",
    };
  }
  return explainStatus(500);
}

export const errorMeta: MetaFunction = (args) =>
  pageTitle(args, args.error ? explainError(args.error).title : null);

/** Every page's error boundary. A layout route can export it too, to keep what surrounds it. */
export function ErrorPage(): ReactElement {
  const root = useRootData();
  const error = useRouteError();
  useEffect(() => {
    if (!isFailedFetch(error)) reportBrowserError(error);
  }, [error]);
  const { status = 500, title, message, requestId = root.requestId } = explainError(error);
  const { pathname, search } = useLocation();
  const signIn = useSignInAddress();
  const signInMayHelp = status === 401 || (!root.viewer && (status === 403 || status === 404));
  const retryMayHelp = status >= 500 || status === 429 || status === 409;

  return (
    <div className="sm:py-10">
      <Page width="narrow">
        <PageHeader title={title} lead={message} />
        <Actions>
          {signInMayHelp && (
            <ButtonLink
              to={signIn}
              reloadDocument
              variant={status === 404 ? "secondary" : "primary"}
            >
              Sign in
            </ButtonLink>
          )}
          {retryMayHelp && (
            <ButtonLink to={pathname + search} reloadDocument variant="primary" icon="refresh">
              Try again
            </ButtonLink>
          )}
          <ButtonLink to={root.viewer ? "/agreements" : "/"}>
            {root.viewer ? "Go to your agreements" : "Go to the home page"}
          </ButtonLink>
        </Actions>
        {requestId && (
          <Muted>
            Request id: <code className="select-all">{requestId}</code>
          </Muted>
        )}
      </Page>
    </div>
  );
}
