import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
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
import { Notice } from "~/ui/notice";
import { pageTitle } from "~/ui/page";
import { Card } from "~/ui/section";

const querySchema = v.object({
  organization: v.optional(githubLogin),
  visibility: v.optional(v.picklist(["public", "private"], "Choose public or private.")),
});

const withoutWebhooks = {
  summary:
    "You can go on all the same: the App is then registered with its webhook switched off, and the admin pages say how to switch it on later.",
};

export const meta: MetaFunction = (args) => pageTitle(args, "Register the App", "Set-up");

export const loader = page(async ({ context, request }) => {
  const { organization = null, visibility } = readQuery(request, querySchema);
  // Nobody but its owner could sign in through a user's private App.
  const isPrivate = organization !== null && visibility === "private";
  const pass = await readPass(context, request);
  const registration = await prepareRegistration(context, pass, { organization, isPrivate });
  if ((await setupStage(context)) !== "app") throw redirect("/setup");
  return {
    ...registration,
    organization,
    isPrivate,
    warnings: warnAboutAddress(context.config, request),
  };
});

export default function RegisterApp(): ReactElement {
  const { action, manifest, name, webhooks, organization, isPrivate, warnings } =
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
      {isPrivate ? (
        <Notice title="The App will be private">
          <p>
            Only members of {organization} can sign in and sign, and only {organization} can install
            the App. Anyone else who opens a pull request cannot sign here.
          </p>
          <p>
            To let in the rest of your enterprise, change who can install the App afterwards, in its
            settings on GitHub.
          </p>
        </Notice>
      ) : (
        <>
          <Muted>
            The App is public, so that any contributor can sign in. Others can then install it too,
            but this instance serves only its owner and the accounts that you allow.
          </Muted>
          <Muted>
            If GitHub refuses a public App, as it may where an enterprise uses managed users,{" "}
            <Link to="/setup">go back</Link>, choose an organisation and tick “Make the App
            private”.
          </Muted>
        </>
      )}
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
