import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { safeReturnTo } from "~/access/return-to";
import { page } from "~/platform/web.server";
import { signInProblems } from "~/sign-in/sign-in-problems";
import { Muted } from "~/ui/account";
import { Actions, ButtonLink } from "~/ui/button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export const meta: MetaFunction = (args) => pageTitle(args, "Sign in");

export const loader = page(({ context, request }) => {
  const query = new URL(request.url).searchParams;
  const returnTo = safeReturnTo(context.config, query.get("returnTo"));
  const problem = Object.entries(signInProblems).find(
    ([name]) => name === query.get("problem"),
  )?.[1];
  if (context.actor?.accountId && !problem) throw redirect(returnTo);
  // Unless a page asked for the sign-in, a mailed link chooses where to go by its reader's role.
  const isAsked = returnTo !== "/agreements";
  const byMail = `/auth/email${isAsked ? `?${new URLSearchParams({ returnTo })}` : ""}`;
  const verifyAt =
    query.get("problem") === "unverified" && `${context.config.github.url}/settings/emails`;
  return { returnTo, problem, verifyAt, byMail: context.config.mail && byMail };
});

export default function SignIn(): ReactElement {
  const { returnTo, problem, verifyAt, byMail } = useLoaderData<typeof loader>();
  return (
    <Page width="narrow">
      <PageHeader
        title="Sign in"
        lead="GitHub tells us who you are and which addresses you have verified. We keep no token, and cannot act for you there."
      />
      {problem && (
        <Notice tone="error" title="You are not signed in">
          <p>{problem}</p>
          {verifyAt && (
            <p>
              <a href={verifyAt}>Verify your address on GitHub</a>
            </p>
          )}
        </Notice>
      )}
      <Actions>
        <ButtonLink
          to={`/auth/github?${new URLSearchParams({ returnTo })}`}
          reloadDocument
          variant="primary"
          size="large"
        >
          {problem ? "Try again with GitHub" : "Sign in with GitHub"}
        </ButtonLink>
      </Actions>
      {byMail && (
        <Muted>
          Invited by e-mail, without a GitHub account?{" "}
          <Link to={byMail}>Ask for a sign-in link</Link>.
        </Muted>
      )}
    </Page>
  );
}
