import { isRouteErrorResponse, type ClientActionFunction } from "@remix-run/react";
import type { FormFailure, RouteErrorData } from "~/platform/web.server";

// It promises no "nothing was changed": a commit can succeed and its answer be lost.
const NO_ANSWER =
  "The server did not answer, or could not finish. Your connection may have dropped, or the site may be restarting. Your answers are kept here. Wait a moment, then send them again.";

/** As on the server, only a redirect and a missing or forbidden thing take the form away. */
function leavesForm(thrown: unknown): boolean {
  if (isRouteErrorResponse(thrown)) return [403, 404].includes(thrown.status);
  return thrown instanceof Response;
}

function explain(thrown: unknown): string {
  const refusal = isRouteErrorResponse(thrown) ? (thrown.data as RouteErrorData | null) : null;
  return refusal?.message ?? NO_ANSWER;
}

function textsOf(form: FormData): Record<string, string> {
  const entries = [...form].filter(
    (entry): entry is [string, string] => !(entry[1] instanceof File),
  );
  return Object.fromEntries(entries);
}

/**
 * Every page with an action exports this. Remix would otherwise replace the form, and its answers,
 * with the error page when the action cannot run or its reply is lost.
 */
export const clientAction: ClientActionFunction = async ({ request, serverAction }) => {
  const sent = request.clone();
  try {
    return await serverAction();
  } catch (thrown) {
    if (request.signal.aborted || leavesForm(thrown)) throw thrown;
    const form = await sent.formData();
    const failure: FormFailure = {
      intent: form.get("intent")?.toString() ?? null,
      result: {
        status: "error",
        initialValue: textsOf(form),
        error: { "": [explain(thrown)] },
      },
    };
    // With this status Remix does not run the loaders again, which would fail too.
    const headers = { "Content-Type": "application/json" };
    return new Response(JSON.stringify(failure), { status: 503, headers });
  }
};
