import type { SubmissionResult } from "@conform-to/react";
import { createCookie, data, redirect, type LoaderFunctionArgs } from "@remix-run/node";
import * as v from "valibot";
import { isOutage } from "~db/outage";
import { parseFields, parseForm } from "./parse-form";
import { Refusal, type Problem } from "./refusal";

export type RouteArgs = LoaderFunctionArgs;

/** What an ErrorBoundary receives when an operation refuses. */
export type RouteErrorData = Pick<Problem, "code" | "message"> & { requestId: string };

/** What a form receives when it was not accepted; `intent` tells a page's forms apart. */
export type FormFailure = { intent: string | null; result: SubmissionResult };

type Failure = ReturnType<typeof data<FormFailure>>;

export function signInPath(returnTo: string): string {
  return `/auth/sign-in?${new URLSearchParams({ returnTo })}`;
}

/** An outage is a refusal like any other, so that a form keeps its answers through it. */
function asRefusal(error: unknown): Refusal | null {
  if (error instanceof Refusal) return error;
  if (!isOutage(error)) return null;
  // It promises no "nothing was changed": a commit can succeed and its answer be lost.
  const message = "The database cannot be reached just now. Wait a moment, then try again.";
  return new Refusal("unavailable", message, { cause: error });
}

function needsSignIn({ code }: Problem, request: Request): boolean {
  return code === "unauthenticated" && request.method === "GET";
}

function asRouteError(problem: Problem, { context, request }: RouteArgs): Response {
  if (needsSignIn(problem, request)) {
    const { pathname, search } = new URL(request.url);
    return redirect(signInPath(pathname + search));
  }
  const { code, message, status } = problem;
  const body: RouteErrorData = { code, message, requestId: context.requestId };
  return Response.json(body, { status });
}

/** The server has read the body, so the request that Remix made would wait for it for ever. */
function withBody(args: RouteArgs): RouteArgs {
  const { body, ...context } = args.context;
  const { url, method, headers, signal } = args.request;
  if (!body || method === "GET") return args;
  return { ...args, context, request: new Request(url, { method, headers, signal, body }) };
}

/** Wraps every loader and action: a refusal becomes an error page, or a trip through sign-in. */
export function page<T>(
  load: (args: RouteArgs) => Promise<T> | T,
): (args: RouteArgs) => Promise<T> {
  return async (args) => {
    if (args.context.refusal) throw asRouteError(args.context.refusal, args);
    try {
      return await load(withBody(args));
    } catch (thrown) {
      const refusal = asRefusal(thrown);
      throw refusal ? asRouteError(refusal, args) : thrown;
    }
  };
}

/** `page` for a route without a component, such as a download. A browser still gets an error page. */
export function resource(
  load: (args: RouteArgs) => Promise<Response> | Response,
): (args: RouteArgs) => Promise<Response> {
  return page(async (args) => {
    const { context, request } = args;
    try {
      const response = await load(args);
      return response.body ? new Response(context.atClientPace(response.body), response) : response;
    } catch (thrown) {
      const refusal = asRefusal(thrown);
      const isBrowser = request.headers.get("Accept")?.includes("text/html");
      if (!refusal || !isBrowser || needsSignIn(refusal, request)) throw thrown;
      return context.errorPage(refusal);
    }
  });
}

const parsedForms = new WeakMap<Request, Promise<FormData>>();

/** The request's form; it can be asked for more than once. */
export function readForm(request: Request): Promise<FormData> {
  const form =
    parsedForms.get(request) ??
    request.formData().catch((cause: unknown) => {
      throw new Refusal("bad_request", "The form did not arrive. Reload the page and try again.", {
        cause,
      });
    });
  parsedForms.set(request, form);
  return form;
}

/**
 * Wraps an action: parses the form, then calls `act`. Invalid input and refusals return to the
 * form with every answer kept; only a missing or forbidden thing becomes an error page.
 */
export function submit<Schema extends v.GenericSchema, T>(
  schema: Schema,
  act: (value: v.InferOutput<Schema>, args: RouteArgs) => Promise<T>,
): (args: RouteArgs) => Promise<T | Failure> {
  return page(async (args) => {
    const form = await readForm(args.request);
    const intent = form.get("intent")?.toString() ?? null;
    const submission = parseForm(form, schema);
    if (submission.status !== "success") {
      return data<FormFailure>({ intent, result: submission.reply() }, 422);
    }
    try {
      return await act(submission.value, args);
    } catch (thrown) {
      const error = asRefusal(thrown);
      if (!error || ["not_found", "forbidden"].includes(error.code)) throw thrown;
      const result = submission.reply(
        error.fields ? { fieldErrors: error.fields } : { formErrors: [error.message] },
      );
      return data<FormFailure>({ intent, result }, error.status);
    }
  });
}

/** One action for a page with several forms, chosen by their hidden `intent`. */
export function byIntent<Actions extends Record<string, (args: RouteArgs) => Promise<unknown>>>(
  actions: Actions,
): (args: RouteArgs) => Promise<Awaited<ReturnType<Actions[keyof Actions]>>> {
  const run = page(async (args) => {
    const intent = String((await readForm(args.request)).get("intent"));
    const action = Object.hasOwn(actions, intent) ? actions[intent] : undefined;
    if (!action) {
      throw new Refusal(
        "bad_request",
        "This page does not know that button. Reload it and try again.",
      );
    }
    return action(args);
  });
  return run as (args: RouteArgs) => Promise<Awaited<ReturnType<Actions[keyof Actions]>>>;
}

/** A page's query string, parsed; empty values count as absent. */
export function readQuery<Schema extends v.GenericSchema>(
  request: Request,
  schema: Schema,
): v.InferOutput<Schema> {
  const submission = parseFields(new URL(request.url).searchParams, schema);
  if (submission.status === "success") return submission.value;
  const [name, messages] = Object.entries(submission.error ?? {})[0] ?? [];
  throw new Refusal("bad_request", `The address has a bad “${name}”. ${messages?.[0] ?? ""}`);
}

/** A numeric id from the path. */
export function readId(value: string | undefined): number {
  if (value && /^[1-9]\d{0,14}$/.test(value)) return Number(value);
  throw new Refusal("not_found", "There is no page at this address. Check the link.");
}

const noticeSchema = v.object({
  tone: v.picklist(["success", "info", "warning"]),
  message: v.string(),
});

export type Notice = v.InferOutput<typeof noticeSchema>;

const noticeCookie = createCookie("countersign_notice", {
  httpOnly: true,
  sameSite: "lax",
  maxAge: 60,
});

/** Ends a successful action: goes to `to`, where `message` is shown once. */
export async function redirectWithNotice(
  to: string,
  message: string,
  tone: Notice["tone"] = "success",
): Promise<ReturnType<typeof redirect>> {
  const cookie = await noticeCookie.serialize({ tone, message: message.slice(0, 500) });
  return redirect(to, { status: 303, headers: { "Set-Cookie": cookie } });
}

/** The waiting notice, and the headers that clear it. */
export async function takeNotice(
  request: Request,
): Promise<{ notice: Notice | null; headers: Record<string, string> }> {
  const parsed = v.safeParse(noticeSchema, await noticeCookie.parse(request.headers.get("Cookie")));
  if (!parsed.success) return { notice: null, headers: {} };
  const cleared = await noticeCookie.serialize("", { maxAge: 0 });
  return { notice: parsed.output, headers: { "Set-Cookie": cleared } };
}
