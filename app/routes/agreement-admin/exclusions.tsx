import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireRecords } from "~/agreements/access.server";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import {
  AutomaticExemptionsForm,
  ExclusionTable,
  NewExclusionForm,
} from "~/agreements/exclusions/cards";
import {
  addExclusion,
  listExclusions,
  removeExclusion,
} from "~/agreements/exclusions/manage.server";
import { automaticExemptionsForm, newExclusionSchema } from "~/agreements/exclusions/schemas";
import { settingsOf } from "~/agreements/settings";
import { updateSettings } from "~/agreements/settings.server";
import { pageEntries } from "~/platform/paging";
import { recordId } from "~/platform/schemas";
import {
  byIntent,
  page,
  readQuery,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { DescriptionList } from "~/ui/description-list";
import { Page, PageHeader } from "~/ui/page";
import { Section } from "~/ui/section";
import { Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, "Exclusions");

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const { agreement, canManage } = await requireRecords(context, address);
  const { owner, deletedAt } = agreement;
  return {
    owner,
    canChange: canManage && !deletedAt,
    automatic: settingsOf(agreement),
    exclusions: await listExclusions(context, address, readQuery(request, v.object(pageEntries))),
  };
});

const here = ({ params }: RouteArgs): string =>
  `${agreementPath(addressOf(params))}/admin/exclusions`;

export const action = byIntent({
  add: submit(newExclusionSchema, async (input, args) => {
    const { value } = await addExclusion(args.context, addressOf(args.params), input);
    const who = input.type === "members" ? `every member of ${value}` : value;
    return redirectWithNotice(
      here(args),
      `Excluded ${who}. Open pull requests are being re-checked.`,
    );
  }),
  remove: submit(v.object({ id: recordId }), async ({ id }, args) => {
    await removeExclusion(args.context, addressOf(args.params), id);
    return redirectWithNotice(
      here(args),
      "Removed the exclusion. Open pull requests are being re-checked.",
    );
  }),
  automatic: submit(automaticExemptionsForm, async (settings, args) => {
    await updateSettings(args.context, addressOf(args.params), settings);
    return redirectWithNotice(here(args), "Saved the automatic exemptions.");
  }),
});

export default function Exclusions(): ReactElement {
  const { owner, canChange, automatic, exclusions } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Exclusions"
        lead="People and bots whose contributions need no signature."
      />
      <ExclusionTable exclusions={exclusions.items} canChange={canChange} />
      <Pagination previous={exclusions.previous} next={exclusions.next} />
      {canChange && (
        <Section title="Add an exclusion">
          <NewExclusionForm owner={owner} />
        </Section>
      )}
      <Section title="Bots and AI tools">
        {canChange ? (
          <AutomaticExemptionsForm settings={automatic} />
        ) : (
          <DescriptionList
            items={[
              ["Bots", automatic.exemptBots ? "All are exempt" : "Exempt only if excluded above"],
              ["AI tools", automatic.aiToolEmails.join(", ") || "None"],
              [
                "AI tools are exempt as",
                automatic.allowAiAuthors ? "Authors and co-authors" : "Co-authors only",
              ],
            ]}
          />
        )}
      </Section>
    </Page>
  );
}
