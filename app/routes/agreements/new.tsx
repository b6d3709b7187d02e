import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireActor } from "~/access/actor";
import { ACCOUNT_WIDE, agreementPath, groupAddress } from "~/agreements/agreement";
import { starterFields } from "~/agreements/fields/schemas";
import { checklistEntries, namesChosen } from "~/agreements/repository-checklist";
import { newAgreementSchema } from "~/agreements/schemas";
import { withTemplates } from "~/agreements/templates/with-templates.server";
import { describeApp } from "~/github/installations.server";
import { createAgreement } from "~/lifecycle/create-agreement.server";
import { NewAgreementForm } from "~/lifecycle/new/new-agreement-form";
import { RepositoryPicker } from "~/lifecycle/new/picker";
import { describeDestination, listPickable } from "~/lifecycle/new/picker.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { page, readQuery, redirectWithNotice, submit, type RouteArgs } from "~/platform/web.server";
import { withPreview } from "~/ui/forms/with-preview.server";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Steps } from "~/ui/steps";

export { clientAction } from "~/ui/forms/keep-answers";

const words = v.optional(
  v.pipe(
    v.string(),
    v.maxLength(200, "Use at most 200 characters."),
    v.transform((text) => text.replace(/\p{Cc}/gu, "").trim()),
  ),
);

const querySchema = v.object({
  owner: words,
  repo: words,
  scope: words,
  typed: words,
  q: words,
  after: words,
  install: words,
});

const formSchema = v.object({
  ...v.pick(newAgreementSchema, ["owner", "name", "text", "corporateText", "companiesNeedApproval"])
    .entries,
  /** Absent for a group, whose address comes from its name. */
  repo: v.optional(newAgreementSchema.entries.repo),
  ...checklistEntries,
});

/** `owner/name`, alone or at the end of a repository's web or clone address. */
const fullName = /^(?:.*[/:])?([\w-]{1,39})\/([\w.-]{1,100}?)(?:\.git)?\/?$/;

export const meta: MetaFunction = (args) => pageTitle(args, "New agreement");

export const loader = page(async ({ context, request }) => {
  requireActor(context);
  const query = readQuery(request, querySchema);
  if (query.install) throw redirect(`${(await describeApp(context)).url}/installations/new`);
  const typed = fullName.exec(query.typed ?? "");
  const owner = typed?.[1] ?? query.owner;
  const repo = typed?.[2] ?? (query.scope === "group" ? "~" : query.repo);
  let problem = query.typed && !typed ? "Enter the repository as owner/name." : null;
  if (owner && repo) {
    try {
      return { destination: await describeDestination(context, { owner, repo }) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problem = error.message;
      // While GitHub is silent the form must stay, or a draft on it would be lost.
      if (error.code === "github_unavailable") {
        const scope =
          repo === ACCOUNT_WIDE ? "account" : repo.startsWith("~") ? "group" : "repository";
        return {
          problem,
          destination: { owner, repo, scope, existing: null, choices: null } as const,
        };
      }
    }
  }
  const q = query.q ?? (owner && !repo ? `${owner}/` : undefined);
  return { problem, picker: await listPickable(context, { q, after: query.after }) };
});

function nameProject(_: RouteArgs, form: FormData): string {
  const repo = form.get("repo");
  return String(form.get("name") || (repo && repo !== ACCOUNT_WIDE ? repo : form.get("owner")));
}

const publish = submit(formSchema, async (form, { context }) => {
  const repo = form.repo ?? (form.name && groupAddress(form.name));
  if (!repo) throw invalidField("name", "Enter a name for the group.");
  const repositories = namesChosen(form);
  if (!form.repo && repositories.length === 0) {
    throw invalidField("repositories", "Choose at least one repository for the group.");
  }
  const agreement = await createAgreement(context, {
    ...form,
    fields: starterFields,
    repo,
    repositories,
  }).catch((error: unknown) => {
    // An error page would lose the text, and the address has no field to show an error on.
    if (!(error instanceof Refusal) || error.code === "invalid") throw error;
    const isNameTaken = error.code === "conflict" && !form.repo;
    if (isNameTaken)
      throw invalidField("name", "A group has this name, or one like it. Choose another.");
    const code = error.code === "not_found" || error.code === "forbidden" ? "invalid" : error.code;
    throw new Refusal(code, error.message);
  });
  return redirectWithNotice(
    `${agreementPath(agreement)}/admin`,
    "Published. The open pull requests are being checked.",
  );
});

export const action = withPreview(withTemplates(nameProject, publish));

export default function NewAgreement(): ReactElement {
  const { destination, picker, problem } = useLoaderData<typeof loader>();
  const place =
    destination &&
    {
      repository: `${destination.owner}/${destination.repo}`,
      account: `every repository of ${destination.owner}`,
      group: `a group of repositories in ${destination.owner}`,
    }[destination.scope];
  return (
    <Page width={destination ? "wide" : "narrow"}>
      <PageHeader
        title="New agreement"
        breadcrumbs={[{ label: "Agreements", to: "/agreements" }]}
        lead={
          place ? (
            <>
              For {place}. <Link to="/agreements/new">Change</Link>
            </>
          ) : (
            "Choose where contributors must sign it."
          )
        }
      />
      <Steps steps={["Choose repositories", "Write the text"]} current={destination ? 1 : 0} />
      {problem && <Notice tone="error" title={problem} />}
      {destination && <NewAgreementForm destination={destination} />}
      {picker && <RepositoryPicker picker={picker} />}
    </Page>
  );
}
