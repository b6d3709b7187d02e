import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { RepositoryChecklist } from "~/agreements/repository-checklist";
import { ApprovalBox } from "~/agreements/settings-fields";
import {
  NoImplicitSubmit,
  TemplateButtons,
  useDraft,
} from "~/agreements/templates/template-buttons";
import { Actions, ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { MarkdownEditor } from "~/ui/forms/markdown-editor";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Section } from "~/ui/section";
import type { Destination } from "./picker.server";

export function NewAgreementForm({ destination }: { destination: Destination }): ReactElement {
  const { owner, repo, scope, existing, choices } = destination;
  const { id, sent } = useDraft("agreement");
  return (
    <Form
      key={id}
      id={id}
      defaultValue={{ companiesNeedApproval: true }}
      hidden={{ owner, repo: scope === "group" ? null : repo }}
    >
      <NoImplicitSubmit />
      {existing && (
        <Notice tone={existing.isInTheWay ? "warning" : "info"}>
          <p>
            <Link to={`${existing.path}/admin`}>The agreement for {existing.title}</Link>{" "}
            {existing.isInTheWay
              ? "exists already. Edit that one, or delete it first."
              : "applies to this repository now. If you publish one here, it replaces that one for this repository, and contributors must sign again."}
          </p>
        </Notice>
      )}
      {scope === "group" && (
        <TextField
          name="name"
          label="Name of the group"
          hint="The agreement's address is made from it."
        />
      )}
      {scope !== "repository" && choices && <RepositoryChecklist scope={scope} choices={choices} />}
      <Section title="For individuals" lead="Start from a template, or write your own.">
        <TemplateButtons kind="individual" field="text" />
        <MarkdownEditor name="text" label="Agreement text" />
      </Section>
      <Section
        title="For companies"
        lead="With a corporate text, a company can sign once for its employees. You can add it later, or publish it alone."
      >
        <Disclosure summary="Add a corporate text" open={Boolean(sent.corporateText)}>
          <TemplateButtons kind="corporate" field="corporateText" />
          <MarkdownEditor name="corporateText" label="Corporate text" optional />
          <ApprovalBox />
        </Disclosure>
      </Section>
      <p className="text-muted">
        Signers are asked for their full name and e-mail address; you can change those fields
        afterwards. Publishing checks every open pull request.
      </p>
      <Actions>
        <SubmitButton>Publish the agreement</SubmitButton>
        <ButtonLink to="/agreements" variant="quiet">
          Cancel
        </ButtonLink>
      </Actions>
    </Form>
  );
}
