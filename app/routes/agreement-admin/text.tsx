import type { MetaFunction } from "@remix-run/node";
import { useActionData, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireManaged } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath, versionLabel } from "~/agreements/agreement";
import { starterFields } from "~/agreements/fields/schemas";
import { KindTabs } from "~/agreements/kind-tabs";
import { publishVersion, reviewVersion } from "~/agreements/publish-version.server";
import { newVersionSchema, versionQuery } from "~/agreements/schemas";
import { keepDraft, withTemplates } from "~/agreements/templates/with-templates.server";
import { startEditing } from "~/checks/resigning.server";
import {
  byIntent,
  page,
  readForm,
  readQuery,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { TextEditor, TextReview } from "~/records/versions/forms";
import { ButtonLink } from "~/ui/button";
import { alsoAfterRefusal } from "~/ui/forms/revalidation";
import { withPreview } from "~/ui/forms/with-preview.server";
import { Page, PageHeader } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const formSchema = v.object({
  ...v.omit(newVersionSchema, ["requireResign"]).entries,
  companiesNeedApproval: v.optional(v.boolean(), false),
  change: v.picklist(
    ["editorial", "material"],
    "Choose whether the change is editorial or material.",
  ),
});

export const meta: MetaFunction = (args) => adminTitle(args, "Text");

// Also after a refusal: the editor must learn of the version that overtook it.
export const shouldRevalidate = alsoAfterRefusal;

export const loader = page(({ context, params, request }) =>
  startEditing(context, addressOf(params), readQuery(request, versionQuery).kind),
);

async function nameProject({ context, params }: RouteArgs): Promise<string> {
  const { title, owner } = await requireManaged(context, addressOf(params));
  return title.replace(`${owner}/`, "");
}

export const action = withPreview(
  withTemplates(
    nameProject,
    byIntent({
      edit: async ({ request }) => keepDraft(await readForm(request)),
      review: submit(formSchema, async ({ change, ...form }, { context, params, request }) => {
        const input = { ...form, requireResign: change === "material" };
        const review = await reviewVersion(context, addressOf(params), input);
        return { ...keepDraft(await readForm(request)), review };
      }),
      publish: submit(
        formSchema,
        async ({ change, companiesNeedApproval, ...form }, { context, params }) => {
          const address = addressOf(params);
          const input = { ...form, requireResign: change === "material" };
          // A company's form asks for its signatory's name by itself.
          const fields = form.kind === "corporate" ? [] : starterFields;
          const version = await publishVersion(context, address, input, {
            fields,
            companiesNeedApproval,
          });
          const message = `Version ${versionLabel(version)} of the ${version.kind} text is published.`;
          return redirectWithNotice(`${agreementPath(address)}/admin`, message);
        },
      ),
    }),
  ),
);

export default function EditText(): ReactElement {
  const editing = useLoaderData<typeof loader>();
  const reply = useActionData<typeof action>();
  const { path, kind, current } = editing;
  if (reply && "review" in reply) {
    return (
      <Page>
        <PageHeader title={`Review the ${kind} text`} lead="Nothing is published yet." />
        <TextReview editing={editing} review={reply.review} />
      </Page>
    );
  }
  return (
    <Page>
      <PageHeader
        title="Text"
        lead={
          current
            ? `Version ${current.version} is in force. Your edit becomes a new version; the old ones stay as they were signed.`
            : `This agreement has no ${kind} text yet. Start from a template, or write your own.`
        }
        actions={
          current && (
            <ButtonLink to={`${path}/history?kind=${kind}`} icon="clock">
              History
            </ButtonLink>
          )
        }
      />
      <KindTabs current={kind} />
      <TextEditor editing={editing} />
    </Page>
  );
}
