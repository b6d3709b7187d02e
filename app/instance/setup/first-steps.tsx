import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Muted } from "~/ui/account";
import { Actions, ButtonLink } from "~/ui/button";
import { Checkbox, RadioGroup, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { WizardPage, type Warning } from "./wizard-page";

const owners = [
  {
    value: "organization",
    label: "An organisation",
    hint: "Best for a project with several maintainers. You must be one of its owners.",
  },
  { value: "user", label: "My own account" },
];

export function NeedsLink(): ReactElement {
  return (
    <Page width="narrow">
      <PageHeader
        title="This instance is not set up yet"
        lead="Nobody can sign in until it is connected to GitHub."
      />
      <Notice title="If you run it, open the set-up link in the server's log">
        <p>
          The server prints the link as it starts, and a new one at each restart. The link keeps
          strangers from claiming the instance; it needs cookies.
        </p>
      </Notice>
    </Page>
  );
}

export function AppStep({
  isManaged,
  warnings,
}: {
  isManaged: boolean;
  warnings: Warning[];
}): ReactElement {
  return (
    <WizardPage
      step="GitHub App"
      title="Connect to GitHub"
      lead="A GitHub App of your own signs people in and publishes the CLA check. GitHub hands its secrets straight to this server, so there is nothing to copy."
      warnings={warnings}
    >
      <Form id="owner" defaultValue={{ owner: "organization", private: isManaged ? "on" : "" }}>
        <RadioGroup name="owner" label="Who will own the App?" options={owners} />
        <div className="stack gap-5 [form:has([value=user]:checked)_&]:hidden">
          <TextField
            name="organization"
            label="Organisation"
            hint="Its login on GitHub, such as acme."
            autoCapitalize="none"
            spellCheck={false}
          />
          <Checkbox
            name="private"
            label="Make the App private"
            hint="Only the organisation's members can then sign in. Tick this if your enterprise uses managed users, whose Apps cannot be public."
          />
        </div>
        <SubmitButton>Continue</SubmitButton>
      </Form>
      <Muted>
        Registered one already? <Link to="/setup/existing">Use an existing App</Link>.
      </Muted>
    </WizardPage>
  );
}

export function AdminStep({ state }: { state: string }): ReactElement {
  const returnTo = `/setup/claim?${new URLSearchParams({ state })}`;
  return (
    <WizardPage
      step="Admin"
      title="Become the admin"
      lead="The account that you sign in with becomes this site's admin, and can add other admins. The set-up link then stops working."
    >
      <Notice tone="success" title="The GitHub App is connected">
        <p>
          Its credentials are stored encrypted. Back up the key that decrypts them:{" "}
          <code>SECRET_KEY</code> if you set it, else the file <code>secret-key</code> in the data
          folder.
        </p>
      </Notice>
      <Actions>
        <ButtonLink
          to={`/auth/github?${new URLSearchParams({ returnTo })}`}
          reloadDocument
          variant="primary"
          size="large"
        >
          Sign in with GitHub
        </ButtonLink>
      </Actions>
    </WizardPage>
  );
}
