import { redirect } from "@remix-run/node";
import * as v from "valibot";
import { safeReturnTo } from "~/access/return-to";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { getPullRequestStatus, requestRecheck } from "~/checks/pull-request-status.server";
import type { Config } from "~/platform/config";
import { Refusal } from "~/platform/refusal";
import { recordId } from "~/platform/schemas";
import { decrypt, encrypt } from "~/platform/secrets.server";
import { redirectWithNotice, signInPath, submit, type RouteArgs } from "~/platform/web.server";
import { signingFormSchema, type Signing } from "~/signatures/schemas";
import { signAgreement } from "~/signatures/sign.server";
import { pullNumberIn, withPull } from "./signing-view";

/* Carries a form's answers through sign-in, in an encrypted cookie, when the session has ended. */

const PURPOSE = "signing draft";
const COOKIE = "countersign_draft";
const SECONDS = 15 * 60;
/** Browsers keep 4,096 bytes of a cookie. */
const LONGEST = 3_900;

type Draft = { path: string; fields: Record<string, unknown> };

function cookie({ appUrl }: Config, value: string, seconds: number): string {
  const secure = appUrl.startsWith("https:") ? "; Secure" : "";
  return `${COOKIE}=${value}; Path=/agreements; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`;
}

/** A `Set-Cookie` value; null if the answers do not fit into one. */
function keepDraft(config: Config, draft: Draft): string | null {
  const sealed = encrypt(config, PURPOSE, JSON.stringify(draft));
  return sealed.length > LONGEST ? null : cookie(config, sealed, SECONDS);
}

function forgetDraft(config: Config): string {
  return cookie(config, "", 0);
}

export function readDraft(config: Config, request: Request, path: string): Draft["fields"] | null {
  const sealed = new RegExp(`(?:^|; )${COOKIE}=([^;]+)`).exec(request.headers.get("Cookie") ?? "");
  if (!sealed?.[1]) return null;
  try {
    const draft = JSON.parse(decrypt(config, PURPOSE, sealed[1])) as Draft;
    return draft.path === path ? draft.fields : null;
  } catch {
    return null;
  }
}

function ownAddress({ url }: Request): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}

async function signInAgain({ fields = {} }: Signing, args: RouteArgs): Promise<Response> {
  const { context, params, request } = args;
  const draft = keepDraft(context.config, { path: agreementPath(addressOf(params)), fields });
  if (!draft) {
    throw new Refusal(
      "unauthenticated",
      "Your session has ended, so nothing was signed. Sign in again in a new tab, then send this form once more.",
    );
  }
  const response = await redirectWithNotice(
    signInPath(ownAddress(request)),
    "Your session had ended, so nothing was signed. Sign in again; your answers are kept.",
    "warning",
  );
  response.headers.append("Set-Cookie", draft);
  return response;
}

async function afterSigning({ context, params, request }: RouteArgs): Promise<string> {
  const address = addressOf(params);
  const query = new URL(request.url).searchParams;
  const number = pullNumberIn(query);
  const pull = number === null ? null : await getPullRequestStatus(context, address, number);
  const confirmation = withPull(`${agreementPath(address)}/signed`, pull);
  if (pull) return pull.verdict === "failure" ? confirmation : pull.url;
  return safeReturnTo(context.config, query.get("returnTo"), confirmation);
}

export const signAction = submit(signingFormSchema, async (signing, args) => {
  const { context, params } = args;
  if (!context.actor) return signInAgain(signing, args);
  await signAgreement(context, addressOf(params), signing);
  const headers = { "Set-Cookie": forgetDraft(context.config) };
  return redirect(await afterSigning(args), { status: 303, headers });
});

export const recheckAction = submit(
  v.object({ pull: recordId }),
  async ({ pull }, { context, params, request }) => {
    await requestRecheck(context, addressOf(params), pull);
    return redirectWithNotice(
      ownAddress(request),
      `Pull request #${pull} is being checked again. Reload in a few seconds to see the result.`,
      "info",
    );
  },
);
