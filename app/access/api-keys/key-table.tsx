import type { ReactElement } from "react";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { RadioGroup, Select, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { EmptyState, Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { newKeySchema, type ApiKey } from "./schemas";

const accessOptions = [
  { value: "read", label: "Read only", hint: "Checks, lists and exports." },
  { value: "write", label: "Read and write", hint: "Also changes things, and signs in your name." },
];

const lifetimes = [
  { value: "7", label: "In 7 days" },
  { value: "30", label: "In 30 days" },
  { value: "90", label: "In 90 days" },
  { value: "365", label: "In a year" },
  { value: "", label: "Never" },
];

export function NewKeyForm({ organizations }: { organizations: string[] }): ReactElement {
  return (
    <Form
      id="new-key"
      intent="create"
      schema={newKeySchema}
      defaultValue={{ access: "read", expiresInDays: "90" }}
    >
      <TextField
        name="name"
        label="Name"
        hint="What will use it, such as “Release script”."
        autoComplete="off"
      />
      <RadioGroup name="access" label="Access" options={accessOptions} />
      {organizations.length > 0 && (
        <Select
          name="organization"
          label="Organisations"
          options={[
            { value: "", label: "All that you can access" },
            ...organizations.map((login) => ({ value: login, label: `Only ${login}` })),
          ]}
        />
      )}
      <Select name="expiresInDays" label="Expires" options={lifetimes} />
      <SubmitButton>Make the key</SubmitButton>
    </Form>
  );
}

function Expiry({ state, expiresAt }: ApiKey): ReactElement {
  if (state === "revoked") return <Badge>Revoked</Badge>;
  if (state === "expired") return <Badge tone="warning">Expired</Badge>;
  return expiresAt ? <Time value={expiresAt} /> : <>Never</>;
}

export function KeyTable({ keys }: { keys: ApiKey[] }): ReactElement {
  return (
    <Table
      caption="Your API keys"
      rows={keys}
      rowKey={({ id }) => id}
      empty={
        <EmptyState title="You have no keys" icon="key">
          Make one below for each script, so that you can revoke it without affecting the others.
        </EmptyState>
      }
      columns={[
        {
          header: "Name",
          cell: ({ name, prefix }) => (
            <>
              <span className="font-medium wrap-anywhere">{name}</span>
              <Muted>
                <code>{prefix}…</code>
              </Muted>
            </>
          ),
        },
        {
          header: "Access",
          cell: ({ access, organization }) => (
            <>
              {access === "read" ? "Read only" : "Read and write"}
              <Muted>{organization ? `Only ${organization}` : "All that you can access"}</Muted>
            </>
          ),
        },
        {
          header: "Last used",
          cell: ({ lastUsedAt }) =>
            lastUsedAt ? <Time value={lastUsedAt} format="age" /> : "Never",
        },
        { header: "Expires", cell: (key) => <Expiry {...key} /> },
        {
          header: "Action",
          cell: ({ id, name, state }) =>
            state === "active" && (
              <ConfirmButton
                intent="revoke"
                hidden={{ id }}
                size="small"
                question={`Revoke “${name}”?`}
                consequence="Scripts that use it stop working at once. This cannot be undone."
                confirmLabel="Revoke the key"
              >
                Revoke
              </ConfirmButton>
            ),
        },
      ]}
    />
  );
}
