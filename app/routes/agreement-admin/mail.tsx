import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { page, redirectWithNotice, submit } from "~/platform/web.server";
import { chooseMail, getMailSettings } from "~/signatures/mail/subscriptions.server";
import { mailChoiceSchema } from "~/signatures/schemas";
import { Actions } from "~/ui/button";
import { Checkbox, RadioGroup } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const frequencies = [
  { value: "off", label: "Off" },
  { value: "each", label: "Each signature", hint: "One mail, as soon as someone signs." },
  { value: "daily", label: "Daily digest", hint: "At 08:00 UTC, if anyone has signed." },
  {
    value: "weekly",
    label: "Weekly digest",
    hint: "On Mondays at 08:00 UTC, if anyone has signed.",
  },
];

export const meta: MetaFunction = (args) => adminTitle(args, "Mail");

export const loader = page(({ context, params }) => getMailSettings(context, addressOf(params)));

export const action = submit(mailChoiceSchema, async (choice, { context, params, request }) => {
  await chooseMail(context, addressOf(params), choice);
  return redirectWithNotice(new URL(request.url).pathname, "Your choice of mail is saved.");
});

export default function Mail(): ReactElement {
  const { frequency, attachCsv, isMailOn, address } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Mail"
        lead={`Get a mail about new signatures${address ? ` at ${address}` : ""}. Each maintainer chooses for themselves.`}
      />
      {!isMailOn && (
        <Notice tone="warning" title="Mail is off on this site">
          <p>
            Nothing is sent, to you or to signers, until its operator sets <code>SMTP_URL</code>.
            Your choice is kept for then.
          </p>
        </Notice>
      )}
      {isMailOn && !address && (
        <Notice tone="warning" title="We have no e-mail address for you">
          <p>Verify an e-mail address on GitHub, then sign out and in again.</p>
        </Notice>
      )}
      <Form id="mail" defaultValue={{ frequency, attachCsv }}>
        <RadioGroup name="frequency" label="How often" options={frequencies} />
        <Checkbox
          name="attachCsv"
          label="Attach the list of all signers as CSV"
          hint="It holds personal data, and an erasure cannot reach a copy in your mailbox."
        />
        <Actions>
          <SubmitButton>Save your choice</SubmitButton>
        </Actions>
      </Form>
    </Page>
  );
}
