import type { ReactElement } from "react";
import { Actions } from "~/ui/button";
import { Card } from "~/ui/card";
import { ActionButton } from "~/ui/forms/action-button";
import { Checkbox } from "~/ui/forms/checkbox";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { TextField } from "~/ui/forms/text-field";
import { DropRequiredCheck } from "./drop-required-check";
import { PurgeButton } from "./purge-button";
import { RepositoryChecklist } from "./repository-checklist";
import type { SettingsView } from "./settings.server";
import { TransferCard } from "./transfer/transfer-card";

const nameHints = {
  repository: "Shown in lists and on PDFs. Left empty, it follows the repository's name.",
  account: "Shown in lists and on PDFs. Left empty, it follows the account's name.",
  group: "Shown in lists and on PDFs. The address stays the same, so links keep working.",
};

export function LiveSettings({ settings }: { settings: SettingsView }): ReactElement {
  const { title, scope, name, commentsEnabled, listed, choices } = settings;
  return (
    <>
      <Card title="General">
        <Form
          key={`${name} ${commentsEnabled}`}
          id="general"
          intent="general"
          defaultValue={{ name, commentsEnabled }}
        >
          <TextField
            name="name"
            label="Name"
            hint={nameHints[scope]}
            optional={scope !== "group"}
          />
          <Checkbox
            name="commentsEnabled"
            label="Comment on blocked pull requests"
            hint="One comment says who must sign, and is kept up to date. The check says the same either way."
          />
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
            consequence="Its open checks pass, unless a wider agreement takes over. If GitHub requires the CLA check, you must drop that rule afterwards."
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
        <p>It governs its repositories again, and every signature counts as before.</p>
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
