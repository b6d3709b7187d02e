import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import { Actions } from "~/ui/button";
import { Card } from "~/ui/card";
import { Disclosure } from "~/ui/disclosure";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { TextArea } from "~/ui/forms/text-area";
import { Muted } from "~/ui/muted";
import { Time } from "~/ui/time";
import type { ErasureRequest } from "./erasure-requests.server";

const badges = {
  open: (
    <Badge tone="warning" icon="clock">
      Waiting
    </Badge>
  ),
  granted: <Badge tone="success">Granted</Badge>,
  declined: <Badge>Declined</Badge>,
};

function Decision({ id, requester }: ErasureRequest): ReactElement {
  const formId = `decline-${id}`;
  return (
    <>
      <Actions>
        <ConfirmButton
          intent="grant"
          hidden={{ id }}
          aria-label={`Erase the details of ${requester}`}
          question={`Erase the details of ${requester}?`}
          consequence="This cannot be undone. Their own signature ends, so their open pull requests are blocked until they sign again. A signature that they gave for a company stays in force. Stored import files and previews are discarded."
          confirmLabel="Erase for good"
        >
          Erase the details
        </ConfirmButton>
      </Actions>
      <Disclosure summary="Decline instead" formId={formId}>
        <Form id={formId} intent="decline" hidden={{ id }}>
          <TextArea name="reason" label="Reason" hint="The signer will read this." />
          <Actions>
            <SubmitButton variant="secondary">Decline the request</SubmitButton>
          </Actions>
        </Form>
      </Disclosure>
    </>
  );
}

export function ErasureRequestCard({
  request,
  canManage,
}: {
  request: ErasureRequest;
  canManage: boolean;
}): ReactElement {
  const { requester, state, requestedAt, decidedAt, declineReason } = request;
  return (
    <Card title={requester ?? "An erased signer"} actions={badges[state]}>
      <Muted>
        Asked on <Time value={requestedAt} />
        {decidedAt && (
          <>
            , {state} on <Time value={decidedAt} />
          </>
        )}
      </Muted>
      {declineReason && <p className="wrap-anywhere whitespace-pre-line">{declineReason}</p>}
      {state === "open" && canManage && <Decision {...request} />}
    </Card>
  );
}
