import type { ReactElement } from "react";
import { Disclosure } from "~/ui/disclosure";
import { TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import type { Company } from "../access.server";
import { paperSignatureForm } from "../forms";

/** With `company`, for one that is known already; without, for a new one. */
export function PaperForm({ company }: { company?: Company }): ReactElement {
  return (
    <Disclosure summary="Record a signature made on paper" formId="paper">
      <Form
        id="paper"
        intent="paper"
        schema={paperSignatureForm}
        hidden={{ "company.id": company?.id, "company.name": company?.name }}
      >
        {!company && (
          <TextField
            name="company.name"
            label="Company's legal name"
            hint="If the company is in the table above, record the signature on its own page."
          />
        )}
        <TextField name="company.signatoryName" label="Signatory's name" />
        <TextField name="company.title" label="Signatory's title" />
        <TextField
          name="signedOn"
          type="date"
          label="Date signed"
          hint="It is recorded against the current version."
        />
        <TextArea
          name="company.domains"
          label="E-mail domains to cover"
          hint="One a line. They take effect at once."
          rows={2}
          optional
        />
        {!company && (
          <TextField
            name="manager"
            label="First CLA manager"
            hint="A GitHub login or an e-mail address. They get an invitation."
            optional
          />
        )}
        <div>
          <SubmitButton>Record the signature</SubmitButton>
        </div>
      </Form>
    </Disclosure>
  );
}
