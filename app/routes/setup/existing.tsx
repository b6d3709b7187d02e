import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { appAddresses, requiredEvents } from "~/github/manifest";
import { existingAppSchema } from "~/instance/schemas";
import { readPass, requirePass } from "~/instance/setup/access.server";
import { warnAboutAddress } from "~/instance/setup/address-warnings.server";
import { PermissionList, WizardPage } from "~/instance/setup/wizard-page";
import { connectExistingApp } from "~/instance/setup/wizard.server";
import { page, submit } from "~/platform/web.server";
import { Actions, ButtonLink } from "~/ui/button";
import { CopyField } from "~/ui/copyable";
import { Disclosure } from "~/ui/disclosure";
import { TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const verbatim = { autoComplete: "off", autoCapitalize: "none", spellCheck: false };

export const meta: MetaFunction = (args) => pageTitle(args, "Use an existing App", "Set-up");

export const loader = page(async ({ context, request }) => {
  await requirePass(context, await readPass(context, request));
  const { config } = context;
  return { addresses: appAddresses(config), warnings: warnAboutAddress(config, request) };
});

export const action = submit(existingAppSchema, async (input, { context, request }) => {
  await connectExistingApp(context, await readPass(context, request), input);
  return redirect("/setup", 303);
});

export default function ExistingApp(): ReactElement {
  const { addresses, warnings } = useLoaderData<typeof loader>();
  return (
    <WizardPage
      step="GitHub App"
      title="Use an existing App"
      lead="Copy these from the App's settings on GitHub. They are checked with GitHub before they are stored."
      warnings={warnings}
    >
      <Disclosure summary="How the App must be configured">
        <CopyField label="Callback URL" value={addresses.callback} />
        <CopyField label="Setup URL" value={addresses.setup} />
        <CopyField label="Webhook URL" value={addresses.webhook} />
        <PermissionList />
        <p>Events: {requiredEvents.join(", ")}.</p>
        <p>Make it public if you can: only its owner's members can sign in to a private App.</p>
      </Disclosure>
      <Form id="existing" schema={existingAppSchema}>
        <TextField name="appId" label="App ID" inputMode="numeric" {...verbatim} />
        <TextField name="clientId" label="Client ID" {...verbatim} />
        <TextField name="clientSecret" type="password" label="Client secret" {...verbatim} />
        <TextArea
          name="privateKey"
          label="Private key"
          hint="The whole of the .pem file."
          rows={6}
          monospace
          {...verbatim}
        />
        <TextField
          name="webhookSecret"
          type="password"
          label="Webhook secret"
          hint="GitHub cannot confirm this one. If in doubt, set a new one there and enter that."
          {...verbatim}
        />
        <Actions>
          <SubmitButton>Verify and connect</SubmitButton>
          <ButtonLink to="/setup" variant="quiet">
            Back
          </ButtonLink>
        </Actions>
      </Form>
    </WizardPage>
  );
}
