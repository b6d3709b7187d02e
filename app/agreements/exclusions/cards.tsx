import type { ReactElement } from "react";
import { plural } from "~/ui/format";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { RadioGroup, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { EmptyState, Table, type Column } from "~/ui/table";
import { Time } from "~/ui/time";
import type { AgreementSettings } from "../settings";
import { sectionValues, SettingsFields } from "../settings-fields";
import { automaticExemptionsForm, newExclusionSchema, type Exclusion } from "./schemas";

function kindOf({ type, memberCount }: Exclusion): string {
  if (type === "user") return "Account";
  if (type === "pattern") return "Pattern";
  const kind = type === "team" ? "Team" : "Organisation";
  if (memberCount === null) return `${kind} of a former owner; it no longer applies`;
  return `${kind} of ${plural(memberCount, "member")}`;
}

const columns: Column<Exclusion>[] = [
  { header: "Excluded", cell: ({ value }) => value },
  { header: "Kind", cell: kindOf },
  { header: "Added", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

const removal: Column<Exclusion> = {
  header: "Remove",
  hideHeader: true,
  align: "end",
  cell: ({ id, value }) => (
    <ConfirmButton
      intent="remove"
      hidden={{ id }}
      size="small"
      aria-label={`Remove ${value}`}
      question={`Stop excluding ${value}?`}
      consequence="Their open pull requests are blocked again unless they have signed."
      confirmLabel="Remove the exclusion"
    >
      Remove
    </ConfirmButton>
  ),
};

export function ExclusionTable({
  exclusions,
  canChange,
}: {
  exclusions: Exclusion[];
  canChange: boolean;
}): ReactElement {
  return (
    <Table
      caption="Exclusions"
      rows={exclusions}
      rowKey={({ id }) => id}
      columns={canChange ? [...columns, removal] : columns}
      empty={
        <EmptyState title="Nobody is excluded">
          Every person must sign. A maintainer can exclude staff whose employment already covers
          their work.
        </EmptyState>
      }
    />
  );
}

export function NewExclusionForm({ owner }: { owner: string }): ReactElement {
  const kinds = [
    { value: "user", label: "One account", hint: "It stays excluded if it is renamed." },
    { value: "team", label: "A team", hint: "With its child teams, as people join and leave." },
    { value: "members", label: `Every member of ${owner}`, hint: "Private members too." },
    {
      value: "pattern",
      label: "A pattern for bots' logins",
      hint: "Such as acme-ci-*. Anyone can register a login that matches, so keep it narrow.",
    },
  ];
  return (
    <Form
      id="add-exclusion"
      intent="add"
      schema={newExclusionSchema}
      defaultValue={{ type: "user" }}
    >
      <RadioGroup name="type" label="Who need not sign" options={kinds} />
      <div className="[form:has([value=members]:checked)_&]:hidden">
        {" "}
        <TextField
          name="value"
          label="Login, team or pattern"
          autoCapitalize="none"
          spellCheck={false}
        />
      </div>
      <SubmitButton>Add the exclusion</SubmitButton>
    </Form>
  );
}

export function AutomaticExemptionsForm({
  settings,
}: {
  settings: AgreementSettings;
}): ReactElement {
  return (
    <Form
      id="automatic-exemptions"
      intent="automatic"
      schema={automaticExemptionsForm}
      defaultValue={sectionValues("exemptions", settings)}
    >
      <SettingsFields section="exemptions" />
      <SubmitButton variant="secondary">Save the exemptions</SubmitButton>
    </Form>
  );
}
