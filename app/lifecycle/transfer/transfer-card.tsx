import type { ReactElement } from "react";
import { Actions } from "~/ui/button";
import { Card } from "~/ui/card";
import { ActionButton } from "~/ui/forms/action-button";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { TextField } from "~/ui/forms/text-field";
import { Notice } from "~/ui/notice";
import { Time } from "~/ui/time";
import type { TransferView } from "./read-offer.server";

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

export function TransferCard({ owner, canOffer, offer }: TransferView): ReactElement {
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
