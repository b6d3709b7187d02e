import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useLocation, useSearchParams } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { askForLink } from "~/access/email-links/new-link.server";
import { emailAddress } from "~/platform/schemas";
import { page, submit } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Outcome } from "~/ui/outcome";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const linkRequest = v.object({ email: emailAddress, returnTo: v.optional(v.string()) });

export const meta: MetaFunction = (args) => pageTitle(args, "Sign in by e-mail");

export const loader = page(({ context }) => ({ hasMail: context.config.mail !== null }));

export const action = submit(linkRequest, async (input, { context }) => {
  await askForLink(context, input);
  const back = input.returnTo ? `&${new URLSearchParams({ returnTo: input.returnTo })}` : "";
  return redirect(`/auth/email?sent${back}`, 303);
});

export default function SignInByEmail(): ReactElement {
  const { hasMail } = useLoaderData<typeof loader>();
  const [query] = useSearchParams();
  const { key } = useLocation();
  const returnTo = query.get("returnTo");
  return (
    <Page width="narrow">
      <PageHeader
        title="Sign in by e-mail"
        lead="For signatories, CLA managers and staff who were invited by e-mail."
      />
      {!hasMail && (
        <Notice tone="warning" title="Mail is off on this instance">
          <p>No link can be sent. Ask its operator to set up mail.</p>
        </Notice>
      )}
      {hasMail && query.has("sent") && (
        <Outcome of={key}>
          <Notice tone="success" title="Look in your inbox">
            <p>
              If we have invited that address before, a link is on its way. It works once, for 7
              days.
            </p>
          </Notice>
        </Outcome>
      )}
      {hasMail && (
        <Form id="link" schema={linkRequest} hidden={{ returnTo }}>
          <TextField name="email" type="email" label="E-mail address" autoComplete="email" />
          <div>
            <SubmitButton icon="mail">Send me a link</SubmitButton>
          </div>
        </Form>
      )}
      <Muted>
        Have a GitHub account?{" "}
        <Link to={`/auth/sign-in${returnTo ? `?${new URLSearchParams({ returnTo })}` : ""}`}>
          Sign in with GitHub
        </Link>
        .
      </Muted>
    </Page>
  );
}
