import type { ReactElement } from "react";
import { RepositoryChecklist } from "~/agreements/repository-checklist";
import { sectionValues, SettingsFields } from "~/agreements/settings-fields";
import { Actions } from "~/ui/button";
import { Card } from "~/ui/card";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { TextField } from "~/ui/forms/text-field";
import { DropRequiredCheck, PurgeButton } from "./deleted-notices";
import type { SettingsView } from "./read-settings.server";
import { TransferCard } from "./transfer/transfer-card";

const nameHints = {
  repository: "Shown in lists and on PDFs. Left empty, it follows the repository's name.",
  account: "Shown in lists and on PDFs. Left empty, it follows the account's name.",
  group: "Shown in lists and on PDFs. The address stays the same, so links keep working.",
};

export function LiveSettings({ settings }: { settings: SettingsView }): ReactElement {
  const { title, scope, name, values, listed, choices } = settings;
  const general = { name, ...sectionValues("general", values) };
  return (
    <>
      <Card title="General">
        <Form key={JSON.stringify(general)} id="general" intent="general" defaultValue={general}>
          <TextField
            name="name"
            label="Name"
            hint={nameHints[scope]}
            optional={scope !== "group"}
          />
          <SettingsFields section="general" />
          <Actions>
            <SubmitButton>Save the settings</SubmitButton>
          </Actions>
        </Form>
      </Card>
      {scope !== "repository" && choices && (
        <Card title="Repositories">
          <Form
            key={listed.join()}
            id="list"
            intent="repositories"
            defaultValue={{ repositories: listed }}
            preventScrollReset
          >
            <RepositoryChecklist scope={scope} choices={choices} />
            <Actions>
              <SubmitButton variant="secondary">Save the list</SubmitButton>
            </Actions>
          </Form>
        </Card>
      )}
      <TransferCard {...settings.transfer} />
      <Card title="Delete" danger>
        <p>
          Nobody can sign any more, and open pull requests stop waiting for it. The signatures are
          kept, and you can restore it.
        </p>
        <Actions>
          <ConfirmButton
            intent="delete"
            question={`Delete the agreement for ${title}?`}
            consequence="The check passes on open pull requests, unless the group's or the account's agreement takes over. If GitHub requires the CLA check, remove that rule afterwards."
            confirmLabel="Delete the agreement"
          >
            Delete…
          </ConfirmButton>
        </Actions>
      </Card>
    </>
  );
}

export function DeletedSettings({ settings }: { settings: SettingsView }): ReactElement {
  const { owner, repo, title, canPurge } = settings;
  return (
    <>
      <DropRequiredCheck />
      <Card title="Restore">
        <p>It applies to its repositories again, and every signature counts as before.</p>
        <Actions>
          <ActionButton intent="restore" variant="primary">
            Restore the agreement
          </ActionButton>
        </Actions>
      </Card>
      <Card title="Purge" danger>
        <p>Only this instance&apos;s admin can destroy the texts and signatures for good.</p>
        {canPurge && (
          <Actions>
            <PurgeButton owner={owner} repo={repo} title={title} />
          </Actions>
        )}
      </Card>
    </>
  );
}
