import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireActor } from "~/access/actor";
import { addressOf } from "~/agreements/agreement";
import { canMail } from "~/platform/mail/send.server";
import { byIntent, page } from "~/platform/web.server";
import { ReceiptLinks } from "~/signatures/receipts/receipt-links";
import { recheckAction } from "~/signing/actions.server";
import { PullRequestState } from "~/signing/pull-request-state";
import { headingOf, pullNumberIn } from "~/signing/signing-view";
import { getSigningView } from "~/signing/signing-view.server";
import { Actions, ButtonLink } from "~/ui/button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Signed", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const { email } = requireActor(context);
  const { search, searchParams } = new URL(request.url);
  const view = await getSigningView(context, addressOf(params), pullNumberIn(searchParams));
  const { path, signer, pull } = view;
  if (!signer?.signature?.stands) throw redirect(path + search);
  const { login, signature } = signer;
  const title = headingOf(view);
  return { path, title, pull, login, signature, getsMail: canMail(context.config, email) };
});

export const action = byIntent({ recheck: recheckAction });

export default function Signed(): ReactElement {
  const { path, title, pull, login, signature, getsMail } = useLoaderData<typeof loader>();
  return (
    <Page width="narrow">
      <PageHeader
        breadcrumbs={[{ label: title, to: path }]}
        title="Thank you, you have signed"
        lead={
          pull?.verdict === "failure"
            ? "Your signature is recorded, but the pull request is still blocked. See below for what is missing."
            : "Your open pull requests are being checked again, and you need not sign for future ones."
        }
      />
      <Notice tone="success" title={`${login} signed version ${signature.version}`}>
        <p>
          Recorded on <Time value={signature.signedAt} format="date-time" />.{" "}
          {getsMail && "A copy goes to you by e-mail. "}
          You can always find it on <Link to="/account">your account page</Link>.
        </p>
        <Actions>
          <ReceiptLinks id={signature.id} />
        </Actions>
      </Notice>
      {pull && <PullRequestState pull={pull} login={login} />}
      {pull && (
        <Actions>
          <ButtonLink to={pull.url} variant="primary" icon="pullRequest">
            Back to the pull request
          </ButtonLink>
        </Actions>
      )}
    </Page>
  );
}
