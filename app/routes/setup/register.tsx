import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { readPass, setupStage } from "~/instance/setup/access.server";
import { warnAboutAddress } from "~/instance/setup/address-warnings.server";
import { PermissionList, WizardPage } from "~/instance/setup/wizard-page";
import { prepareRegistration } from "~/instance/setup/wizard.server";
import { githubLogin } from "~/platform/schemas";
import { page, readQuery } from "~/platform/web.server";
import { Muted } from "~/ui/account";
import { Button, ButtonLink } from "~/ui/button";
import { pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";

const querySchema = v.object({ organization: v.optional(githubLogin) });

const withoutWebhooks = {
  summary:
    "You can go on all the same: the App is then registered with its webhook switched off, and the admin pages say how to switch it on later.",
};

export const meta: MetaFunction = (args) => pageTitle(args, "Register the App", "Set-up");

export const loader = page(async ({ context, request }) => {
  const { organization = null } = readQuery(request, querySchema);
  const pass = await readPass(context, request);
  const registration = await prepareRegistration(context, pass, organization);
  if ((await setupStage(context)) !== "app") throw redirect("/setup");
  return { ...registration, organization, warnings: warnAboutAddress(context.config, request) };
});

export default function RegisterApp(): ReactElement {
  const { action, manifest, name, webhooks, organization, warnings } =
    useLoaderData<typeof loader>();
  return (
    <WizardPage
      step="GitHub App"
      title="Register the App"
      lead={`GitHub will ask you to confirm an App that ${organization ?? "your account"} owns, named “${name}”. You can change the name there.`}
      warnings={webhooks ? warnings : [...warnings, withoutWebhooks]}
    >
      <Card title="What it asks for">
        <PermissionList />
      </Card>
      <Muted>
        The App is public, so that any contributor can sign in. Others can then install it too, but
        this instance serves only its owner and the accounts that you allow.
      </Muted>
      <form method="post" action={action} className="actions">
        <input type="hidden" name="manifest" value={manifest} />
        <Button type="submit" variant="primary">
          Register on GitHub
        </Button>
        <ButtonLink to="/setup" variant="quiet">
          Back
        </ButtonLink>
      </form>
    </WizardPage>
  );
}
