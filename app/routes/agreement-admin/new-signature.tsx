import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { page, redirectWithNotice, submit } from "~/platform/web.server";
import { addManualSignature } from "~/records/add-manual.server";
import { getManualEntryChoices } from "~/records/pages.server";
import { manualSignatureSchema } from "~/records/schemas";
import { AnswerFields } from "~/signing/answer-fields";
import { Disclosure } from "~/ui/disclosure";
import { Select, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Page, PageHeader } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, "Add a signature");

export const loader = page(async ({ context, params }) => ({
  ...(await getManualEntryChoices(context, addressOf(params))),
  list: `${agreementPath(addressOf(params))}/admin/signatures`,
}));

export const action = submit(manualSignatureSchema, async (input, { context, params }) => {
  const address = addressOf(params);
  const { id } = await addManualSignature(context, address, input);
  return redirectWithNotice(
    `${agreementPath(address)}/admin/signatures/${id}`,
    "Signature recorded.",
  );
});

export default function NewSignature(): ReactElement {
  const { fields, versions, list } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Add a signature"
        lead="Record an agreement that a person signed elsewhere, such as on paper. Give their login, their address or both, and keep the original."
        breadcrumbs={[{ label: "Signatures", to: list }]}
      />
      <Form id="signature" schema={manualSignatureSchema} defaultValue={{ version: versions[0] }}>
        <TextField name="name" label="Signer's name" autoComplete="off" />
        <TextField
          name="login"
          label="GitHub login"
          hint="Covers the account that has this login today, even if it is renamed later."
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          optional
        />
        <TextField
          name="email"
          type="email"
          label="E-mail address"
          hint="Covers commits that carry this address, and the account that has verified it."
          autoComplete="off"
          optional
        />
        <TextField name="signedAt" type="date" label="Date signed" />
        {versions.length > 1 && (
          <Select
            name="version"
            label="Version signed"
            hint="A signature from before the last material change covers nobody."
            options={versions.map((version) => ({ value: version, label: version }))}
          />
        )}
        {fields.length > 0 && (
          <Disclosure summary="Add their answers to the agreement's fields" formId="signature">
            <AnswerFields fields={fields} />
          </Disclosure>
        )}
        <SubmitButton>Record the signature</SubmitButton>
      </Form>
    </Page>
  );
}
