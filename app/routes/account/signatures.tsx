import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { recordId } from "~/platform/schemas";
import { byIntent, page, redirectWithNotice, submit } from "~/platform/web.server";
import { AgreementCard } from "~/privacy/agreement-card";
import { requestErasure } from "~/privacy/erasure-requests.server";
import { getOwnData } from "~/privacy/own-data.server";
import { withdrawSignatures } from "~/privacy/withdraw.server";
import { ButtonLink } from "~/ui/button";
import { DescriptionList } from "~/ui/description-list";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { EmptyState } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const oneAgreement = v.object({ agreementId: recordId });

export const meta: MetaFunction = (args) => pageTitle(args, "Your account");

export const loader = page(({ context }) => getOwnData(context));

export const action = byIntent({
  withdraw: submit(oneAgreement, async ({ agreementId }, { context }) => {
    await withdrawSignatures(context, agreementId);
    return redirectWithNotice("/account", "You have withdrawn your signature.");
  }),
  erase: submit(oneAgreement, async ({ agreementId }, { context }) => {
    await requestErasure(context, agreementId);
    return redirectWithNotice("/account", "Your request was sent to the maintainers.");
  }),
});

export default function Account(): ReactElement {
  const { profile, agreements } = useLoaderData<typeof loader>();
  const { login, accountId, name, email, verifiedEmails } = profile;
  return (
    <Page width="narrow">
      <PageHeader
        title="Your account"
        lead={
          <>
            What this site holds about you. The <Link to="/privacy">privacy page</Link> says who
            sees it.
          </>
        }
        actions={
          <>
            <ButtonLink to="/account/data.json" reloadDocument icon="download">
              Download your data
            </ButtonLink>
            <ButtonLink to="/account/keys" icon="key">
              API keys
            </ButtonLink>
          </>
        }
      />
      <Section
        title="Your signatures"
        lead={
          agreements.length > 0 && (
            <>
              A receipt proves a signature to anyone: they can{" "}
              <Link to="/verify">check it here</Link>.
            </>
          )
        }
      >
        {agreements.length === 0 && (
          <EmptyState title="You have signed nothing here" icon="pen">
            When a pull request of yours needs a signature, its CLA check links to the agreement.
          </EmptyState>
        )}
        {agreements.map((agreement) => (
          <AgreementCard key={agreement.id} agreement={agreement} />
        ))}
      </Section>
      <Section title="Profile" lead={login && "It is read from GitHub each time you sign in."}>
        <Card>
          <DescriptionList
            items={[
              ["GitHub account", login && `${login} (id ${accountId})`],
              ["Name", name],
              ["Mail goes to", email],
              ["Verified addresses", login && (verifiedEmails.join("\n") || "None")],
            ]}
          />
        </Card>
      </Section>
    </Page>
  );
}
