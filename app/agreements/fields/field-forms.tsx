import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import { Actions } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Checkbox, Select, TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Card } from "~/ui/section";
import { fieldTypeLabels, fieldTypes, type Field } from "./schemas";

const typeOptions = fieldTypes.map((value) => ({ value, label: fieldTypeLabels[value] }));

export function FieldInputs({ submitLabel }: { submitLabel: string }): ReactElement {
  return (
    <div className="stack group gap-5">
      <TextField name="label" label="Label" />
      <Select name="type" label="Type" options={typeOptions} />
      {/* The stylesheet alone shows this for a choice, so it needs no JavaScript. */}
      <div className="group-has-[option[value=choice]:not(:checked)]:hidden">
        <TextArea name="options" label="Options" hint="At least two, each on its own line." />
      </div>
      <TextArea
        name="description"
        label="Description"
        hint="Shown under the label."
        rows={2}
        optional
      />
      <Checkbox
        name="required"
        label="Required"
        hint="A required checkbox must be ticked to sign."
      />
      <Actions>
        <SubmitButton>{submitLabel}</SubmitButton>
      </Actions>
    </div>
  );
}

export function FieldCard({
  field,
  isFirst,
  isLast,
}: {
  field: Field;
  isFirst: boolean;
  isLast: boolean;
}): ReactElement {
  const { id, key, label, type, required, enabled, description, options } = field;
  const formId = `field-${id}`;
  const button = (words: string): { size: "small"; "aria-label": string; children: string } => ({
    size: "small",
    "aria-label": `${words}: ${label}`,
    children: words,
  });
  return (
    <Card
      title={label}
      actions={
        <>
          {!isFirst && (
            <ActionButton
              intent="move"
              hidden={{ field: id, direction: "up" }}
              {...button("Move up")}
            />
          )}
          {!isLast && (
            <ActionButton
              intent="move"
              hidden={{ field: id, direction: "down" }}
              {...button("Move down")}
            />
          )}
          <ActionButton
            intent="switch"
            hidden={{ field: id, enabled: enabled ? null : "on" }}
            {...button(enabled ? "Switch off" : "Switch on")}
          />
          <ConfirmButton
            intent="remove"
            hidden={{ field: id }}
            question={`Remove “${label}”?`}
            consequence="Signers are no longer asked. The answers already given stay in their signatures."
            confirmLabel="Remove the field"
            {...button("Remove")}
          />
        </>
      }
    >
      <Actions>
        {!enabled && <Badge tone="warning">Switched off</Badge>}
        <Badge>{fieldTypeLabels[type]}</Badge>
        <Badge tone={required ? "info" : "neutral"}>{required ? "Required" : "Optional"}</Badge>
        <span className="text-muted text-sm wrap-anywhere">
          Key <code>{key}</code>
        </span>
      </Actions>
      {description && <p className="text-muted wrap-anywhere whitespace-pre-line">{description}</p>}
      <Disclosure
        summary={
          <>
            Edit<span className="sr-only"> {label}</span>
          </>
        }
        formId={formId}
      >
        <Form
          key={JSON.stringify(field)}
          id={formId}
          intent="update"
          hidden={{ field: id }}
          defaultValue={{ label, type, description, required, options: options.join("\n") }}
          preventScrollReset
        >
          <FieldInputs submitLabel="Save the field" />
        </Form>
      </Disclosure>
    </Card>
  );
}
