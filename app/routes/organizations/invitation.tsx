import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useLocation } from "@remix-run/react";
import type { ReactElement } from "react";
import { acceptInvitation, previewInvitation } from "~/access/invitations/accept.server";
import { acceptanceSchema, roleDescriptions, roleNames } from "~/access/roles";
import { organizationPath } from "~/organizations/paths";
import { page, redirectWithNotice, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { DescriptionList } from "~/ui/description-list";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => [
  ...pageTitle(args, "Invitation"),
  { name: "robots", content: "noindex" },
];

export const loader = page(async ({ context, params: { token = "" } }) => {
  const { actor } = context;
  const you = actor && (actor.login ?? actor.email ?? actor.name);
  return { ...(await previewInvitation(context, token)), you };
});

export const action = submit(acceptanceSchema, async (input, { context, params }) => {
  const { organization, role, cookie } = await acceptInvitation(context, params.token ?? "", input);
  const response = await redirectWithNotice(
    organizationPath(organization),
    `You now have the ${role} role in ${organization}.`,
  );
  if (cookie) response.headers.append("Set-Cookie", cookie);
  return response;
});

export default function Invitation(): ReactElement {
  const { organization, inviter, role, email, mailed, expiresAt, obstacle, you } =
    useLoaderData<typeof loader>();
  const signIn = `/auth/github?${new URLSearchParams({ returnTo: useLocation().pathname })}`;
  return (
    <Page width="narrow">
      <PageHeader
        title={`Join ${organization}`}
        lead={`${inviter} invited you to help with the contributor agreements of ${organization}.`}
      />
      <Card>
        <DescriptionList
          items={[
            ["Role", `${roleNames[role]}. ${roleDescriptions[role]}`],
            ["Made for", email],
            ["Valid until", <Time key="until" value={expiresAt} format="date-time" />],
          ]}
        />
      </Card>
      {obstacle ? (
        <Notice tone="warning" title={`You are signed in as ${you}`}>
          <p>{obstacle}</p>
          <p>
            <Link to={organizationPath(organization)}>Go to {organization}</Link>
          </p>
        </Notice>
      ) : (
        <Form id="accept" reloadDocument>
          {!you && mailed && (
            <p>
              Accepting signs you in as {email}. You need no password: next time, ask for a link on
              the sign-in page.
            </p>
          )}
          {!you && !mailed && (
            <>
              <Notice title="Use GitHub if you can">
                <p>
                  This link was not mailed, so it cannot confirm your address. Without GitHub you
                  are signed in on this browser only, and need a new invitation after signing out or
                  a week away.
                </p>
              </Notice>
              <TextField name="name" label="Your name" autoComplete="name" />
            </>
          )}
          <Actions>
            <SubmitButton>{you ? `Accept as ${you}` : "Accept the invitation"}</SubmitButton>
            {!you && (
              <ButtonLink to={signIn} reloadDocument>
                Sign in with GitHub first
              </ButtonLink>
            )}
          </Actions>
        </Form>
      )}
    </Page>
  );
}
