import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireActor } from "~/access/actor";
import { addressOf } from "~/agreements/agreement";
import { corporatePath } from "~/companies/paths";
import { askCompany } from "~/companies/requests/requests.server";
import { companyRequestSchema } from "~/companies/schemas";
import { getFindableCompany } from "~/companies/search.server";
import { requireCorporateAgreement } from "~/companies/signing/access.server";
import { page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { corporateQuery } from "~/signing/company/corporate.server";
import { RadioGroup, TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const options = {
  listing: {
    value: "listing",
    label: "Add me to the approved list",
    hint: "The company's signature then covers your contributions.",
  },
  signature: {
    value: "signature",
    label: "Sign this agreement, and put me on the list",
    hint: "The company has signed for other projects, but not for this one.",
  },
  manager: {
    value: "manager",
    label: "Make me a CLA manager",
    hint: "Managers decide who is on the list.",
  },
};

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Ask a company", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const { company: id, pull } = readQuery(request, corporateQuery);
  const agreement = await requireCorporateAgreement(context, addressOf(params));
  if (!id) throw redirect(corporatePath(addressOf(params), "", { pull }));
  const company = await getFindableCompany(context, agreement, id);
  return {
    title: agreement.title,
    company,
    pull,
    hasGitHubAccount: requireActor(context).accountId !== null,
  };
});

export const action = submit(companyRequestSchema, async (input, { context, params, request }) => {
  const { pull } = readQuery(request, corporateQuery);
  await askCompany(context, addressOf(params), input);
  const message = context.config.mail
    ? "Your request was sent to the company's CLA managers. You get a mail when they answer."
    : "Your request is recorded. Mail is off here, so tell the company's CLA managers yourself.";
  return redirectWithNotice(corporatePath(addressOf(params), "", { pull }), message);
});

export default function AskCompany(): ReactElement {
  const { title, company, pull, hasGitHubAccount } = useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  const first = company.hasSigned ? options.listing : options.signature;
  const offered = hasGitHubAccount ? [first, options.manager] : [options.manager];
  return (
    <Page width="narrow">
      <PageHeader
        title={`Ask ${company.name}`}
        lead="Its CLA managers see your login, name, verified e-mail address and message."
        breadcrumbs={[{ label: title, to: corporatePath(address, "", { pull }) }]}
        meta={company.provenDomains.length > 0 && `Verified at ${company.provenDomains.join(", ")}`}
      />
      {company.provenDomains.length === 0 && (
        <Notice tone="warning" title="This company has no verified domain">
          <p>
            Anyone can enter any name. Check with a colleague that this record is your employer's.
          </p>
        </Notice>
      )}
      <Form
        id="ask"
        schema={companyRequestSchema}
        defaultValue={{ kind: offered[0]?.value }}
        hidden={{ companyId: company.id }}
      >
        <RadioGroup name="kind" label="What do you ask for?" options={offered} />
        <TextArea
          name="message"
          label="Message"
          hint="Your team, or whatever helps them to recognise you."
          rows={3}
          optional
        />
        <div>
          <SubmitButton>Send the request</SubmitButton>
        </div>
      </Form>
    </Page>
  );
}
