import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireCompany } from "~/companies/access.server";
import { idForm } from "~/companies/forms";
import { inviteManager, listManagers, removeManager } from "~/companies/managers/managers.server";
import { getAgreementTitles } from "~/companies/overview.server";
import { companyPath } from "~/companies/paths";
import { newManagerSchema } from "~/companies/schemas";
import { byIntent, page, readId, redirectWithNotice, submit } from "~/platform/web.server";
import { Account } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "CLA managers");

export const loader = page(async ({ context, params }) => {
  const companyId = readId(params.companyId);
  const { isWhole } = await requireCompany(context, companyId);
  const managers = await listManagers(context, companyId);
  const titles = await getAgreementTitles(context, managers);
  const accepted = managers.filter(({ userId }) => userId !== null).length;
  return {
    hasMail: context.config.mail !== null,
    managers: managers.map(({ userId, agreementId, ...manager }) => ({
      ...manager,
      isInvited: userId === null,
      isMe: userId === context.actor?.userId,
      only: titles.get(agreementId),
      isRemovable: (userId === null || accepted > 1) && (isWhole || agreementId !== null),
    })),
  };
});

export const action = byIntent({
  invite: submit(newManagerSchema, async (input, { context, params }) => {
    const companyId = readId(params.companyId);
    await inviteManager(context, companyId, input);
    const { mail, appUrl } = context.config;
    const isMailed = mail !== null && input.person.lastIndexOf("@") > 0;
    return redirectWithNotice(
      `${companyPath(companyId)}/managers`,
      `Invited ${input.person}${isMailed ? " by mail" : `, who can accept at ${appUrl}/companies`}.`,
    );
  }),
  remove: submit(idForm, async ({ id }, { context, params }) => {
    const companyId = readId(params.companyId);
    const removed = (await listManagers(context, companyId)).find((manager) => manager.id === id);
    await removeManager(context, companyId, id);
    const hasLeft = removed?.userId === context.actor?.userId;
    return redirectWithNotice(
      hasLeft ? "/companies" : `${companyPath(companyId)}/managers`,
      `Removed ${removed?.label}.`,
    );
  }),
});

export default function Managers(): ReactElement {
  const { managers, hasMail } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="CLA managers"
        lead="Managers keep the lists and answer requests. Have at least two, in case one leaves."
      />
      <Table
        caption="CLA managers"
        rows={managers}
        rowKey={({ id }) => id}
        columns={[
          {
            header: "Manager",
            cell: ({ label, avatarUrl, isMe }) => (
              <Account name={isMe ? `${label} (you)` : label} avatarUrl={avatarUrl} />
            ),
          },
          { header: "Manages", cell: ({ only }) => only ?? "The whole company" },
          {
            header: "Since",
            cell: ({ isInvited, createdAt }) =>
              isInvited ? <Badge icon="clock">Invited</Badge> : <Time value={createdAt} />,
          },
          {
            header: "Actions",
            hideHeader: true,
            align: "end",
            cell: ({ id, label, isRemovable }) =>
              isRemovable && (
                <ConfirmButton
                  intent="remove"
                  hidden={{ id }}
                  size="small"
                  aria-label={`Remove ${label}`}
                  question={`Remove ${label} as a manager?`}
                  consequence="This does not take them off any approved list."
                  confirmLabel="Remove manager"
                >
                  Remove
                </ConfirmButton>
              ),
          },
        ]}
      />
      <Section title="Invite a manager">
        <Form id="invite" intent="invite" schema={newManagerSchema}>
          <TextField
            name="person"
            label="GitHub login or e-mail address"
            hint={
              hasMail
                ? "Someone invited by address needs no GitHub account."
                : "Mail is off here: tell them to sign in with GitHub and open Companies."
            }
            autoCapitalize="none"
            autoComplete="off"
          />
          <div>
            <SubmitButton>Invite</SubmitButton>
          </div>
        </Form>
      </Section>
    </Page>
  );
}
