import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { setRepositories } from "~/agreements/listed-repositories.server";
import { checklistEntries, namesChosen } from "~/agreements/repository-checklist";
import { agreementName, transferOfferSchema } from "~/agreements/schemas";
import { sectionEntries } from "~/agreements/settings";
import { updateSettings } from "~/agreements/settings.server";
import { deleteAgreement } from "~/lifecycle/delete.server";
import { readSettings } from "~/lifecycle/read-settings.server";
import { restoreAndShow } from "~/lifecycle/restore-action.server";
import { DeletedSettings, LiveSettings } from "~/lifecycle/settings-cards";
import { cancelTransfer, offerTransfer } from "~/lifecycle/transfer/transfer.server";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { Page, PageHeader } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const general = v.object({
  name: v.optional(agreementName),
  ...sectionEntries("general"),
});
const nothing = v.object({});

export const meta: MetaFunction = (args) => adminTitle(args, "Settings");

export const loader = page(({ context, params }) => readSettings(context, addressOf(params)));

function done(
  at: Parameters<typeof addressOf>[0],
  message: string,
): ReturnType<typeof redirectWithNotice> {
  return redirectWithNotice(`${agreementPath(addressOf(at))}/admin/settings`, message);
}

export const action = byIntent({
  general: submit(general, async ({ name = null, ...settings }, { context, params }) => {
    await updateSettings(context, addressOf(params), { name, ...settings });
    return done(params, "Saved the settings.");
  }),
  repositories: submit(v.object(checklistEntries), async (form, { context, params }) => {
    await setRepositories(context, addressOf(params), { repositories: namesChosen(form) });
    return done(
      params,
      "Saved the list. The pull requests that it affects are being checked again.",
    );
  }),
  "offer-transfer": submit(transferOfferSchema, async (offer, { context, params }) => {
    await offerTransfer(context, addressOf(params), offer);
    return done(params, `Offered to ${offer.to}. Nothing changes until they accept.`);
  }),
  "cancel-transfer": submit(nothing, async (_, { context, params }) => {
    await cancelTransfer(context, addressOf(params));
    return done(params, "Cancelled the offer.");
  }),
  delete: submit(nothing, async (_, { context, params }) => {
    const { owner, repo } = await deleteAgreement(context, addressOf(params));
    return done(
      { owner, repo },
      "Deleted. Open pull requests will stop waiting for it in a moment.",
    );
  }),
  restore: submit(nothing, (_, { context, params }) => restoreAndShow(context, addressOf(params))),
});

export default function AgreementSettings(): ReactElement {
  const settings = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader title="Settings" />
      {settings.isDeleted ? (
        <DeletedSettings settings={settings} />
      ) : (
        <LiveSettings settings={settings} />
      )}
    </Page>
  );
}
