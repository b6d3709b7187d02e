import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { byIntent, page, readId, redirectWithNotice, submit } from "~/platform/web.server";
import { getSignature } from "~/records/details.server";
import { StateBadge } from "~/records/labels";
import { getRecordChoices } from "~/records/pages.server";
import { reinstateSignature, revokeSignature } from "~/records/revoke.server";
import { Moment, SignatureFacts } from "~/records/signature-facts";
import { signerLabel } from "~/signatures/record";
import { revocationSchema } from "~/signatures/schemas";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { ActionButton } from "~/ui/forms/action-button";
import { TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, `Signature ${args.params.id}`);

function listPath(params: Record<string, string | undefined>): string {
  return `${agreementPath(addressOf(params))}/admin/signatures`;
}

export const loader = page(async ({ context, params }) => ({
  signature: await getSignature(context, addressOf(params), readId(params.id)),
  canChange: (await getRecordChoices(context, addressOf(params))).canChange,
  list: listPath(params),
}));

export const action = byIntent({
  revoke: submit(revocationSchema, async (input, { context, params }) => {
    await revokeSignature(context, addressOf(params), readId(params.id), input);
    return redirectWithNotice(`${listPath(params)}/${params.id}`, "Signature revoked.");
  }),
  reinstate: submit(v.object({}), async (_, { context, params }) => {
    await reinstateSignature(context, addressOf(params), readId(params.id));
    return redirectWithNotice(`${listPath(params)}/${params.id}`, "Revocation undone.");
  }),
});

export default function Signature(): ReactElement {
  const { signature, canChange, list } = useLoaderData<typeof loader>();
  const { id, state, revokedAt, revokedBy, revocationStands, erasedAt } = signature;
  return (
    <Page>
      <PageHeader
        title={signerLabel(signature)}
        breadcrumbs={[{ label: "Signatures", to: list }]}
        meta={
          <>
            <StateBadge {...signature} />
            {signature.company && <Badge icon="company">Corporate</Badge>}
            <span>Signature {id}</span>
          </>
        }
        actions={
          signature.version && (
            <>
              <ButtonLink to={`/signatures/${id}/receipt.pdf`} reloadDocument icon="download">
                PDF
              </ButtonLink>
              {!erasedAt && (
                <ButtonLink to={`/signatures/${id}/receipt.jws`} reloadDocument icon="download">
                  Receipt
                </ButtonLink>
              )}
            </>
          )
        }
      />
      {erasedAt && (
        <Notice
          title={
            <>
              Personal details were erased on <Time value={erasedAt} />
            </>
          }
        >
          <p>The record still shows that there was a signature, and the dates when it counted.</p>
        </Notice>
      )}
      {revokedAt && (
        <Notice
          tone="warning"
          title={
            <>
              Revoked on <Moment value={revokedAt} />
              {revokedBy && ` by ${revokedBy}`}
            </>
          }
        >
          {signature.revokeReason && (
            <p className="whitespace-pre-line wrap-anywhere">Reason: {signature.revokeReason}</p>
          )}
          {revocationStands && !erasedAt && <p>{revocationStands}</p>}
          {canChange && !revocationStands && (
            <ActionButton intent="reinstate" size="small">
              Undo the revocation
            </ActionButton>
          )}
        </Notice>
      )}
      {state === "outdated" && (
        <Notice title="This signature covers no new contributions">
          <p>A later version of the text asked everyone to sign again.</p>
        </Notice>
      )}
      <SignatureFacts signature={signature} />
      {canChange && !revokedAt && (
        <Disclosure summary="Revoke this signature" formId="revoke">
          <Form id="revoke" intent="revoke" schema={revocationSchema}>
            <p>
              The record stays, but the open pull requests that rely on it will fail their check.
            </p>
            <TextArea
              name="reason"
              label="Reason"
              hint="Kept with the record and in the audit log."
              optional
              rows={3}
            />
            <SubmitButton variant="danger">Revoke the signature</SubmitButton>
          </Form>
        </Disclosure>
      )}
    </Page>
  );
}
