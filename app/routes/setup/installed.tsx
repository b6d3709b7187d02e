import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { allowAccount } from "~/instance/allowed-accounts.server";
import { loginSchema } from "~/instance/schemas";
import { arriveFromInstalling } from "~/instance/setup/installed.server";
import { recordId } from "~/platform/schemas";
import { page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { useRootData } from "~/ui/shell/root-data";
import { useSignInAddress } from "~/ui/shell/sign-in-address";

export { clientAction } from "~/ui/forms/keep-answers";

const querySchema = v.object({
  installation_id: v.optional(recordId),
  setup_action: v.optional(v.string()),
});

export const meta: MetaFunction = (args) => pageTitle(args, "Installation");

export const loader = page(async ({ context, request }) => {
  const { installation_id: id, setup_action } = readQuery(request, querySchema);
  const arrival = id === undefined ? null : await arriveFromInstalling(context, id);
  if (arrival?.state === "active") {
    throw await redirectWithNotice("/agreements/new", `The App is installed on ${arrival.login}.`);
  }
  return { arrival, isRequest: setup_action === "request" };
});

export const action = submit(loginSchema, async (input, { context }) => {
  const { login } = await allowAccount(context, input);
  return redirectWithNotice("/agreements/new", `${login} is allowed.`);
});

export default function Installed(): ReactElement {
  const { arrival, isRequest } = useLoaderData<typeof loader>();
  const { viewer } = useRootData();
  if (!arrival) return <Unconfirmed isRequest={isRequest} />;
  const { login, state, settingsUrl } = arrival;
  const isIgnored = state === "ignored";
  const canAllow = isIgnored && viewer?.isInstanceAdmin;
  return (
    <Page width="narrow">
      <PageHeader
        title={isIgnored ? `${login} is not allowed here yet` : `The App is suspended on ${login}`}
        lead={
          isIgnored
            ? "The App is installed, but this instance serves only the accounts that its admins allow. Until then it reads none of the account's repositories and publishes no checks."
            : "No checks are published until one of the account's owners lifts the suspension."
        }
      />
      {isIgnored && !canAllow && (
        <p>
          Ask whoever runs this site to allow <strong>{login}</strong>; you will not need to install
          again. Otherwise, uninstall the App.
        </p>
      )}
      <Actions>
        {canAllow && (
          <ActionButton hidden={{ login }} variant="primary">
            Allow {login}
          </ActionButton>
        )}
        <ButtonLink to={settingsUrl} icon="external">
          Open the installation on GitHub
        </ButtonLink>
      </Actions>
    </Page>
  );
}

/** The same whether the installation exists or not. */
function Unconfirmed({ isRequest }: { isRequest: boolean }): ReactElement {
  const { viewer } = useRootData();
  const signIn = useSignInAddress();
  const next = viewer
    ? "If you have just installed the App, reload in a moment, and check that you are signed in as a member of that account."
    : "Sign in to see whether yours is one, and to publish an agreement.";
  return (
    <Page width="narrow">
      <PageHeader
        title={isRequest ? "Your request went to the owners" : "After installing the App"}
        lead={
          isRequest
            ? "GitHub installs the App once an owner of the organisation approves."
            : `This instance serves only the accounts that its admins allow, and ignores other installations. ${next}`
        }
      />
      <Actions>
        <ButtonLink to={viewer ? "/orgs" : signIn} reloadDocument={!viewer} variant="primary">
          {viewer ? "Go to your organisations" : "Sign in to continue"}
        </ButtonLink>
      </Actions>
    </Page>
  );
}
