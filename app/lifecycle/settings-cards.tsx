import type { ReactElement } from "react";
import { RepositoryChecklist } from "~/agreements/repository-checklist";
import { sectionValues, SettingsFields } from "~/agreements/settings-fields";
import { Actions } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Card } from "~/ui/section";
import { Time } from "~/ui/time";
import { DropRequiredCheck, PurgeButton } from "./deleted-notices";
import type { SettingsView } from "./read-settings.server";
import type { TransferView } from "./transfer/read-offer.server";

function OfferForm({ owner }: Pick<TransferView, "owner">): ReactElement {
  return (
    <>
      <p>
        Offer the agreement, with its signatures and the signers&apos; personal data, to another
        user or organisation. Once they accept, it stops applying to your repositories, and {owner}{" "}
        keeps the signatures made until then, read-only. If you move a repository on GitHub, its own
        agreement moves with it, and you need no offer.
      </p>
      <Form id="transfer" intent="offer-transfer" preventScrollReset>
        <TextField
          name="to"
          label="Receiving account"
          hint="Its GitHub login. The App must be installed there."
          autoComplete="off"
        />
        <Actions>
          <SubmitButton variant="secondary">Offer the agreement</SubmitButton>
        </Actions>
      </Form>
    </>
  );
}

function TransferCard({ owner, canOffer, offer }: TransferView): ReactElement {
  if (offer && !offer.hasLapsed) {
    return (
      <Card title="Transfer">
        <p>
          {offer.offeredBy} offered this agreement to <strong>{offer.to}</strong> on{" "}
          <Time value={offer.createdAt} />. An owner or admin there can accept it on their
          Agreements page; until then nothing changes.
        </p>
        <Actions>
          <ActionButton intent="cancel-transfer">Cancel the offer</ActionButton>
        </Actions>
      </Card>
    );
  }
  return (
    <Card title="Transfer">
      {offer && (
        <Notice tone="warning" title={`The offer to ${offer.to} can no longer be accepted`}>
          <p>
            {offer.offeredBy}, who made it, is not an owner of {owner}, so nobody can accept it.
          </p>
          <ActionButton intent="cancel-transfer" size="small">
            Cancel the offer
          </ActionButton>
        </Notice>
      )}
      {canOffer ? (
        <OfferForm owner={owner} />
      ) : (
        <p>Only an owner of {owner} can offer this agreement to another account.</p>
      )}
    </Card>
  );
}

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
