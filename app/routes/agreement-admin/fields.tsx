import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireManaged } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import {
  addField,
  moveField,
  removeField,
  switchField,
  updateField,
} from "~/agreements/fields/edit-fields.server";
import { FieldCard, FieldInputs } from "~/agreements/fields/field-forms";
import { FIELD_LIMIT, fieldFormSchema } from "~/agreements/fields/schemas";
import { listFields } from "~/agreements/fields/store.server";
import { KindTabs } from "~/agreements/kind-tabs";
import { textKind, versionQuery } from "~/agreements/schemas";
import { getCurrentMajors } from "~/agreements/versions.server";
import { recordId } from "~/platform/schemas";
import {
  byIntent,
  page,
  readQuery,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { Form } from "~/ui/forms/form";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { EmptyState } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const chosen = v.object({ field: recordId });
const addition = v.intersect([fieldFormSchema, v.object({ kind: textKind })]);
const edit = v.intersect([fieldFormSchema, chosen]);
const move = v.object({ ...chosen.entries, direction: v.picklist(["up", "down"]) });
const switching = v.object({ ...chosen.entries, enabled: v.optional(v.boolean(), false) });

export const meta: MetaFunction = (args) => adminTitle(args, "Fields");

export const loader = page(async ({ context, params, request }) => {
  const agreement = await requireManaged(context, addressOf(params));
  const majors = await getCurrentMajors(context, agreement.id);
  const hasBothKinds = Boolean(majors.individual && majors.corporate);
  const wanted = hasBothKinds ? readQuery(request, versionQuery).kind : undefined;
  const kind = wanted ?? (majors.individual ? "individual" : "corporate");
  const fields = await listFields(context, agreement.id, kind);
  return { title: agreement.title, kind, hasBothKinds, fields };
});

function done(
  { params, request }: RouteArgs,
  message: string,
): ReturnType<typeof redirectWithNotice> {
  const { search } = new URL(request.url);
  return redirectWithNotice(`${agreementPath(addressOf(params))}/admin/fields${search}`, message);
}

export const action = byIntent({
  add: submit(addition, async (field, args) => {
    await addField(args.context, addressOf(args.params), field);
    return done(args, `Added “${field.label}”.`);
  }),
  update: submit(edit, async ({ field: id, ...field }, args) => {
    await updateField(args.context, addressOf(args.params), { id, ...field });
    return done(args, `Saved “${field.label}”.`);
  }),
  move: submit(move, async ({ field: id, direction }, args) => {
    await moveField(args.context, addressOf(args.params), { id, direction });
    return done(args, `Moved the field ${direction}.`);
  }),
  switch: submit(switching, async ({ field: id, enabled }, args) => {
    await switchField(args.context, addressOf(args.params), { id, enabled });
    return done(args, `Switched the field ${enabled ? "on" : "off"}.`);
  }),
  remove: submit(chosen, async ({ field: id }, args) => {
    await removeField(args.context, addressOf(args.params), { id });
    return done(args, "Removed the field. Past answers are kept.");
  }),
});

export default function Fields(): ReactElement {
  const { kind, hasBothKinds, fields } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Fields"
        lead="What signers are asked, in this order. Changing a field does not change earlier answers or their labels."
      />
      {hasBothKinds && <KindTabs current={kind} />}
      {fields.length === 0 && (
        <EmptyState title="No fields">
          Signers only give their consent. Add a field to ask for more, such as a legal name.
        </EmptyState>
      )}
      <div className="stack gap-3">
        {fields.map((field, index) => (
          <FieldCard
            key={field.id}
            field={field}
            isFirst={index === 0}
            isLast={index === fields.length - 1}
          />
        ))}
      </div>
      <Section title="Add a field">
        {fields.length >= FIELD_LIMIT && (
          <Notice title={`A text can have ${FIELD_LIMIT} fields. Remove one to add another.`} />
        )}
        <Card>
          <Form
            key={kind}
            id={`add-${kind}`}
            intent="add"
            defaultValue={{ type: "line" }}
            hidden={{ kind }}
            preventScrollReset
          >
            <FieldInputs submitLabel="Add the field" />
          </Form>
        </Card>
      </Section>
    </Page>
  );
}
