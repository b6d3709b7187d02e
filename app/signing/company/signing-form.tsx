import type { ReactElement, ReactNode } from "react";
import { signingForm } from "~/companies/forms";
import { AUTHORITY_STATEMENT } from "~/companies/labels";
import { Muted } from "~/ui/account";
import { useActionResult } from "~/ui/forms/action-result";
import { Checkbox, TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Card } from "~/ui/section";
import { AnswerFields } from "../answer-fields";
import { TextToSign } from "../text-to-sign";
import type { CorporateText } from "./corporate.server";

export function DomainsField({ held }: { held?: string[] }): ReactElement {
  const proof = held?.length
    ? `You have a verified address at ${held.join(", ")}, so that domain needs no further proof.`
    : "A domain needs no further proof if the signatory or a manager has a verified address there.";
  return (
    <TextArea
      name="company.domains"
      label="E-mail domains to cover"
      hint={`One a line; *.acme.example includes subdomains. ${proof} Others wait for a maintainer.`}
      rows={2}
      autoCapitalize="none"
      spellCheck={false}
      optional
    />
  );
}

interface SigningFormProps {
  text: CorporateText;
  companyId?: number;
  heldDomains?: string[];
  defaults: { company: object; fields: object };
  /** Further things about the list, shown under the domains. */
  children?: ReactNode;
}

/** The text and the form are one, so that an error's summary opens the page. */
export function SigningForm({
  text,
  companyId,
  heldDomains,
  defaults,
  children,
}: SigningFormProps): ReactElement {
  // Consent to one text must never arrive already given for another.
  const isNewText = useActionResult()?.initialValue?.version !== text.version;
  return (
    <Form
      id="sign"
      intent="sign"
      schema={signingForm}
      defaultValue={defaults}
      hidden={{ version: text.version, sha256: text.sha256, "company.id": companyId }}
    >
      <TextToSign text={text} />
      <div className="print:hidden">
        <Card title={`Sign version ${text.version}`}>
          <TextField name="company.name" label="Company's legal name" autoComplete="organization" />
          <TextField name="company.signatoryName" label="Your full name" autoComplete="name" />
          <TextField
            name="company.title"
            label="Your title"
            hint="Your position in the company, such as General Counsel."
            autoComplete="organization-title"
          />
          <AnswerFields fields={text.fields} />
          <DomainsField held={heldDomains} />
          {children}
          <Checkbox name="authority" label={AUTHORITY_STATEMENT} />
          <Checkbox
            key={text.version}
            startsEmpty={isNewText}
            name="agree"
            label="The company agrees to the text above"
          />
          <div>
            <SubmitButton size="large" icon="pen">
              Sign for the company
            </SubmitButton>
          </div>
          <Muted>
            We record your answers, the time and your IP address with the exact text.
            {text.needsApproval && " The signature takes effect once a maintainer approves it."}
          </Muted>
        </Card>
      </div>
    </Form>
  );
}
