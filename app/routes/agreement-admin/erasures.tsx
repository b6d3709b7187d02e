import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { recordId } from "~/platform/schemas";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import {
  declineErasure,
  grantErasure,
  listErasureRequests,
  type ErasureRequest,
} from "~/privacy/erasure-requests.server";
import { declineSchema, erasureQuerySchema } from "~/privacy/own-data";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Page, PageHeader } from "~/ui/page";
import { Card } from "~/ui/section";
import { EmptyState, Pagination } from "~/ui/table";
import { Time } from "~/ui/time";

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

function ErasureRequestCard({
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

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, "Erasure requests");

export const loader = page(({ context, params, request }) =>
  listErasureRequests(context, addressOf(params), readQuery(request, erasureQuerySchema)),
);

export const action = byIntent({
  grant: submit(v.object({ id: recordId }), async ({ id }, { context, params, request }) => {
    await grantErasure(context, addressOf(params), id);
    return redirectWithNotice(new URL(request.url).pathname, "The signer's details are erased.");
  }),
  decline: submit(
    v.object({ id: recordId, ...declineSchema.entries }),
    async ({ id, reason }, { context, params, request }) => {
      await declineErasure(context, addressOf(params), id, { reason });
      return redirectWithNotice(new URL(request.url).pathname, "The request is declined.");
    },
  ),
});

export default function ErasureRequests(): ReactElement {
  const { items, next, previous, canManage } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Erasure requests"
        lead="Erasure removes a signer's name, login, address, answers and IP address. Their numeric GitHub id, the text and the dates when they were covered are kept."
      />
      {items.length === 0 && (
        <EmptyState title="Nobody has asked for erasure" icon="shield">
          Signers ask on their account page. Their requests then wait here for your answer.
        </EmptyState>
      )}
      {items.map((request) => (
        <ErasureRequestCard key={request.id} request={request} canManage={canManage} />
      ))}
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
