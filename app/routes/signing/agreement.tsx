import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { byIntent, page } from "~/platform/web.server";
import { readDraft, recheckAction, signAction } from "~/signing/actions.server";
import { SigningPage } from "~/signing/signing-page";
import { headingOf, pullNumberIn } from "~/signing/signing-view";
import { getSigningView } from "~/signing/signing-view.server";
import { alsoAfterRefusal } from "~/ui/forms/revalidation";
import { pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(
    args,
    args.data ? `Agreement for ${headingOf(args.data.view)}` : "Agreement not available",
  );

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const { search, searchParams } = new URL(request.url);
  const view = await getSigningView(context, address, pullNumberIn(searchParams));
  if (view.path !== agreementPath(address)) throw redirect(view.path + search);
  return { view, draft: view.signer && readDraft(context.config, request, view.path) };
});

export const action = byIntent({ sign: signAction, recheck: recheckAction });

// Remix would keep the old text after a refusal, and the refusal may be that the text has changed.
export const shouldRevalidate = alsoAfterRefusal;

export default function Agreement(): ReactElement {
  return <SigningPage {...useLoaderData<typeof loader>()} />;
}
