import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireInstanceAdmin } from "~/access/actor";
import { describeApp } from "~/github/installations.server";
import { WizardPage } from "~/instance/setup/wizard-page";
import { page } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { Actions, ButtonLink } from "~/ui/button";
import { Notice } from "~/ui/notice";
import { pageTitle } from "~/ui/page";

export const meta: MetaFunction = (args) => pageTitle(args, "Install the App", "Set-up");

export const loader = page(async ({ context }) => {
  const { login } = requireInstanceAdmin(context);
  const { name, url, owner } = await describeApp(context);
  return { login, name, installUrl: `${url}/installations/new`, owner: owner?.login ?? null };
});

export default function InstallApp(): ReactElement {
  const { login, name, installUrl, owner } = useLoaderData<typeof loader>();
  return (
    <WizardPage
      step="Installation"
      title="Install the App"
      lead={`Choose on GitHub the account and the repositories that “${name}” may access. You then come back here to publish the first agreement.`}
    >
      <Notice tone="success" title={`${login} is this instance's admin`}>
        <p>
          {owner && `${owner} owns the App, so it is allowed already. `}
          If you install it on another account, you will be asked to allow that one.
        </p>
      </Notice>
      <Actions>
        <ButtonLink to={installUrl} variant="primary" size="large">
          Install on GitHub
        </ButtonLink>
      </Actions>
      <Muted>
        Installed already? <Link to="/agreements/new">Publish the first agreement</Link>.
      </Muted>
    </WizardPage>
  );
}
