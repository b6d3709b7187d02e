import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { idForm } from "~/companies/forms";
import { answerInvitation } from "~/companies/managers/managers.server";
import { getMyCompanies } from "~/companies/mine.server";
import { confirmedColumn, copyColumn } from "~/companies/pages/columns";
import { companyPath, signatoryPath } from "~/companies/paths";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { Account } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { EmptyState, Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => pageTitle(args, "Companies");

export const loader = page(({ context }) => getMyCompanies(context));

export const action = byIntent({
  accept: submit(idForm, async ({ id }, { context }) =>
    redirectWithNotice(
      companyPath(await answerInvitation(context, id, true)),
      "You are now a CLA manager.",
    ),
  ),
  decline: submit(idForm, async ({ id }, { context }) => {
    await answerInvitation(context, id, false);
    return redirectWithNotice("/companies", "You declined the invitation.");
  }),
});

export default function Companies(): ReactElement {
  const { managed, invitations, toSign, signed, employments } = useLoaderData<typeof loader>();
  const isEmpty = [managed, invitations, toSign, signed, employments].every(
    ({ length }) => length === 0,
  );
  return (
    <Page>
      <PageHeader
        title="Companies"
        lead="The companies that you manage, sign for or contribute for."
      />
      {isEmpty && (
        <EmptyState icon="company" title="No company yet">
          To sign for a company, or to join one, follow the CLA check on your pull request and
          choose to contribute for a company.
        </EmptyState>
      )}
      {toSign.map(({ id, companyName, agreementTitle }) => (
        <Notice key={id} title={`You are asked to sign for ${companyName}`}>
          <p>
            <Link to={signatoryPath(id)}>Read the agreement for {agreementTitle}</Link>
          </p>
        </Notice>
      ))}
      {invitations.map(({ id, companyName, agreementTitle }) => (
        <Notice key={id} title={`You are invited to be a CLA manager of ${companyName}`}>
          <p>
            You would decide who contributes for it{agreementTitle && ` to ${agreementTitle}`}. It
            could then cover everyone at the domains of your verified e-mail addresses, so accept
            only if you know the company.
          </p>
          <Actions>
            <ActionButton intent="accept" hidden={{ id }} variant="primary">
              Accept
            </ActionButton>
            <ActionButton intent="decline" hidden={{ id }}>
              Decline
            </ActionButton>
          </Actions>
        </Notice>
      ))}
      {managed.length > 0 && (
        <Section title="You manage">
          <Table
            caption="Companies that you manage"
            rows={managed}
            rowKey={({ id }) => id}
            columns={[
              {
                header: "Company",
                cell: ({ id, name }) => <Account name={name} to={companyPath(id)} />,
              },
              { header: "Agreements", cell: ({ agreements }) => agreements },
              {
                header: "Requests",
                cell: ({ id, openRequests }) =>
                  openRequests > 0 ? (
                    <Link to={`${companyPath(id)}/requests`}>{openRequests} waiting</Link>
                  ) : (
                    "None waiting"
                  ),
              },
            ]}
          />
        </Section>
      )}
      {signed.length > 0 && (
        <Section title="You signed for">
          <Table
            caption="Your signatures for companies"
            rows={signed.map((one) => ({ ...one, signatureId: one.id }))}
            rowKey={({ id }) => id}
            columns={[
              { header: "Company", cell: ({ companyName }) => companyName },
              { header: "Agreement", cell: ({ agreementTitle }) => agreementTitle },
              {
                header: "Signed",
                cell: ({ signedAt, revokedAt }) => (
                  <>
                    <Time value={signedAt} /> {revokedAt && <Badge tone="error">Revoked</Badge>}
                  </>
                ),
              },
              copyColumn,
            ]}
          />
        </Section>
      )}
      {employments.length > 0 && (
        <Section title="Lists that you are or were on">
          <Table
            caption="Lists that you are or were on"
            rows={employments}
            rowKey={(_, index) => index}
            columns={[
              { header: "Company", cell: ({ companyName }) => companyName },
              { header: "Agreement", cell: ({ agreementTitle }) => agreementTitle },
              {
                header: "From",
                cell: ({ since }) => (since ? <Time value={since} /> : "Not known"),
              },
              {
                header: "Until",
                cell: ({ since, until }) =>
                  until ? <Time value={until} /> : since ? "Still listed" : "No longer matched",
              },
              ...confirmedColumn(employments),
            ]}
          />
        </Section>
      )}
    </Page>
  );
}
