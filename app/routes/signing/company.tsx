import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { Blockers } from "~/checks/blockers";
import { idForm } from "~/companies/forms";
import { corporatePath } from "~/companies/paths";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { acknowledge } from "~/signing/company/acknowledge.server";
import { corporateQuery, loadCorporateStart } from "~/signing/company/corporate.server";
import { CompanyStatus, FindCompany, OwnCompanies } from "~/signing/company/involvement";
import { WhoSigns } from "~/signing/who-signs";
import { Actions, ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { LegalText } from "~/ui/legal-text";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { useGitHubSignInAddress } from "~/ui/shell/sign-in-address";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Contribute for a company", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const query = readQuery(request, corporateQuery);
  const start = await loadCorporateStart(context, addressOf(params), query);
  return { ...start, pull: query.pull, search: query.q };
});

export const action = byIntent({
  acknowledge: submit(idForm, async ({ id }, { context, params, request }) => {
    const { pull } = readQuery(request, corporateQuery);
    await acknowledge(context, addressOf(params), id);
    return redirectWithNotice(
      corporatePath(addressOf(params), "", { pull }),
      "Your confirmation is recorded.",
    );
  }),
});

export default function CorporateStart(): ReactElement {
  const { agreementId, hasIndividualText, title, text, status, involvement, pull, search } =
    useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  const query = pull ? `?pull=${pull}` : "";
  const signInLink = useGitHubSignInAddress();
  return (
    <Page width="narrow">
      <PageHeader
        title="Contribute for a company"
        lead={`A company signs once for ${title}, and keeps a list of the people whom that covers.`}
        breadcrumbs={[{ label: title, to: agreementPath(address) + query }]}
      />
      {hasIndividualText && (
        <WhoSigns
          current="corporate"
          individual={agreementPath(address) + query}
          corporate={corporatePath(address) + query}
        />
      )}
      {involvement && <CompanyStatus involvement={involvement} address={address} pull={pull} />}
      {status?.verdict === "success" && (
        <Actions>
          <ButtonLink to={status.url} variant="primary" icon="check">
            Back to pull request #{status.number}, which passes
          </ButtonLink>
        </Actions>
      )}
      {involvement ? (
        <>
          <OwnCompanies
            involvement={involvement}
            address={address}
            pull={pull}
            agreementId={agreementId}
          />
          <FindCompany involvement={involvement} address={address} pull={pull} search={search} />
        </>
      ) : (
        <Card title="Sign in first">
          <p>
            If your employer has already signed, you may only need to sign in. We compare the
            verified e-mail addresses of your GitHub account with its list.
          </p>
          <Actions>
            <ButtonLink to={signInLink} reloadDocument variant="primary">
              Sign in with GitHub
            </ButtonLink>
          </Actions>
        </Card>
      )}
      {status?.verdict === "failure" && (
        <Section
          title={`Pull request #${status.number} is blocked`}
          actions={<Link to={status.url}>See it on GitHub</Link>}
        >
          <Blockers status={status} />
        </Section>
      )}
      <Disclosure
        summary={`Read the corporate agreement, version ${text.version}`}
        open={!involvement}
      >
        <LegalText html={text.html} />
      </Disclosure>
    </Page>
  );
}
