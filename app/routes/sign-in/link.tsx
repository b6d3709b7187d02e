import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { inspectLink, redeemLink } from "~/access/email-links/links.server";
import { page } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const problems = {
  used: ["This link was already used", "Each link signs you in once."],
  expired: ["This link has expired", "Each link lasts 7 days."],
  unknown: ["We do not know this link", "It may have been cut short on its way from the mail."],
};

export const meta: MetaFunction = (args) => pageTitle(args, "Sign in");

export const loader = page(async ({ context, params }) => ({
  link: await inspectLink(context, params.token ?? ""),
  signedInAs: context.actor?.login ?? context.actor?.email ?? null,
}));

export const action = page(async ({ context, params, request }) => {
  const session = await redeemLink(context, params.token ?? "");
  if (!session) return redirect(new URL(request.url).pathname, 303);
  return redirect(session.returnTo, { status: 303, headers: { "Set-Cookie": session.cookie } });
});

export default function EmailLink(): ReactElement {
  const { link, signedInAs } = useLoaderData<typeof loader>();
  if (link.state === "usable") {
    return (
      <Page width="narrow">
        <PageHeader
          title="Sign in with this link"
          lead={`This signs you in as ${link.email}. It does not sign an agreement or accept an invitation.`}
        />
        {signedInAs && signedInAs !== link.email && (
          <Notice>
            <p>
              You are signed in as {signedInAs} now. If you continue, you are signed out of that
              account.
            </p>
          </Notice>
        )}
        <Actions>
          <ActionButton variant="primary" size="large" reloadDocument>
            Sign in and continue
          </ActionButton>
        </Actions>
      </Page>
    );
  }
  const [title, cause] = problems[link.state];
  const returnTo = link.state === "unknown" ? null : link.returnTo;
  return (
    <Page width="narrow">
      <PageHeader title={title} lead={`${cause} Ask for a new one, and carry on from there.`} />
      <Actions>
        <ButtonLink
          to={`/auth/email${returnTo ? `?${new URLSearchParams({ returnTo })}` : ""}`}
          variant="primary"
        >
          Ask for a new link
        </ButtonLink>
        {signedInAs && returnTo && <ButtonLink to={returnTo}>Continue as {signedInAs}</ButtonLink>}
      </Actions>
    </Page>
  );
}
