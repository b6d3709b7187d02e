import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import {
  ACCOUNT_WIDE,
  agreementPath,
  groupAddress,
  kindLabels,
  scopeLabels,
} from "~/agreements/agreement";
import {
  checklistEntries,
  namesChosen,
  RepositoryChecklist,
} from "~/agreements/repository-checklist";
import { transferAcceptanceSchema } from "~/agreements/schemas";
import { readOffer } from "~/lifecycle/transfer/read-offer.server";
import { acceptTransfer, declineTransfer } from "~/lifecycle/transfer/transfer.server";
import { invalidField, Refusal } from "~/platform/refusal";
import {
  byIntent,
  page,
  readId,
  readQuery,
  redirectWithNotice,
  submit,
} from "~/platform/web.server";
import { Actions } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { plural } from "~/ui/format";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { LegalText } from "~/ui/legal-text";
import { renderMarkdown } from "~/ui/markdown.server";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { Tabs } from "~/ui/tabs";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const scopes = ["repository", "account", "group"] as const;
const query = v.object({ scope: v.optional(v.picklist(scopes)) });
const { repo, name } = transferAcceptanceSchema.entries;

const formSchema = v.object({
  scope: v.picklist(scopes),
  repo: v.optional(
    v.pipe(
      v.string(),
      v.trim(),
      v.transform((text) => text.replace(/^[\w-]+\//, "")),
      repo,
    ),
  ),
  name,
  ...checklistEntries,
});

export const meta: MetaFunction = (args) => pageTitle(args, "Transfer offer");

export const loader = page(async ({ context, params, request }) => {
  const { texts, scope, ...offer } = await readOffer(context, readId(params.id));
  return {
    ...offer,
    scope: readQuery(request, query).scope ?? scope,
    texts: texts.map(({ text, ...rest }) => ({ ...rest, html: renderMarkdown(text) })),
  };
});

function addressChosen(form: v.InferOutput<typeof formSchema>): string {
  if (form.scope === "account") return ACCOUNT_WIDE;
  if (form.scope === "repository" && form.repo) return form.repo;
  if (form.scope === "group" && form.name) return groupAddress(form.name);
  throw form.scope === "group"
    ? invalidField("name", "Enter a name for the group.")
    : invalidField("repo", "Enter the repository's name.");
}

export const action = byIntent({
  accept: submit(formSchema, async (form, { context, params }) => {
    const input = { repo: addressChosen(form), name: form.name, repositories: namesChosen(form) };
    if (form.scope === "group" && input.repositories.length === 0) {
      throw invalidField("repositories", "Choose at least one repository for the group.");
    }
    const agreement = await acceptTransfer(context, readId(params.id), input).catch(
      (error: unknown) => {
        // Only one of the three forms has a field for the address.
        const hasNoField = error instanceof Refusal && error.fields?.repo && !form.repo;
        throw hasNoField ? new Refusal(error.code, error.message) : error;
      },
    );
    return redirectWithNotice(
      `${agreementPath(agreement)}/admin`,
      `The agreement now belongs to ${agreement.owner}. Open pull requests are being checked.`,
    );
  }),
  decline: submit(v.object({}), async (_, { context, params }) => {
    await declineTransfer(context, readId(params.id));
    return redirectWithNotice("/agreements", "Declined the offer.");
  }),
});

export default function TransferOffer(): ReactElement {
  const { title, from, to, offeredBy, createdAt, scope, texts, choices } =
    useLoaderData<typeof loader>();
  return (
    <Page width="narrow">
      <PageHeader
        title={`Take over the agreement for ${title}`}
        breadcrumbs={[{ label: "Agreements", to: "/agreements" }]}
        lead={
          <>
            {offeredBy} offered it from {from} to {to} on <Time value={createdAt} />. Its
            signatures, versions, fields and history come with it. Exclusions of {from}&apos;s teams
            and members stop applying, and {from} can still read the signatures made until you
            accept.
          </>
        }
      />
      <Card>
        {texts.map(({ kind, version, signers, html }) => (
          <Disclosure
            key={kind}
            summary={`${kindLabels[kind]} text, version ${version}: ${plural(signers, "signature")}`}
          >
            <LegalText html={html} />
          </Disclosure>
        ))}
      </Card>
      <Section title={`Which repositories in ${to} should use it?`}>
        <Tabs
          label="Scope"
          tabs={scopes.map((one) => ({
            label: scopeLabels[one],
            to: `?scope=${one}`,
            current: one === scope,
          }))}
        />
        <Form
          key={scope}
          id={`accept-${scope}`}
          intent="accept"
          hidden={{ scope }}
          defaultValue={{ name: title }}
        >
          {scope === "repository" && (
            <>
              <TextField
                name="repo"
                label="Repository"
                hint={`Its name in ${to}.`}
                list="repositories"
                autoComplete="off"
              />
              <datalist id="repositories">
                {choices.shown
                  .filter(({ hasOwnAgreement }) => !hasOwnAgreement)
                  .map((repository) => (
                    <option key={repository.name} value={repository.name} />
                  ))}
              </datalist>
            </>
          )}
          {scope === "group" && <TextField name="name" label="Name of the group" />}
          {scope !== "repository" && <RepositoryChecklist scope={scope} choices={choices} />}
          <Actions>
            <SubmitButton>Accept the agreement</SubmitButton>
          </Actions>
        </Form>
      </Section>
      <Actions>
        <ConfirmButton
          intent="decline"
          variant="secondary"
          question="Decline the offer?"
          consequence={`The agreement stays with ${from}, who can offer it again.`}
          confirmLabel="Decline"
        >
          Decline the offer
        </ConfirmButton>
      </Actions>
    </Page>
  );
}
