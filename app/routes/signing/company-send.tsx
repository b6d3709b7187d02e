import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireActor } from "~/access/actor";
import { addressOf } from "~/agreements/agreement";
import { signatoryRequestForm } from "~/companies/forms";
import { corporatePath } from "~/companies/paths";
import { askSignatory } from "~/companies/signing/signatory.server";
import { page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { corporateQuery, loadCompanyChoice } from "~/signing/company/corporate.server";
import { DomainsField } from "~/signing/company/signing-form";
import { Checkbox, TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Send it to your signatory", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const query = readQuery(request, corporateQuery);
  const { agreement, company, heldDomains } = await loadCompanyChoice(
    context,
    addressOf(params),
    query,
  );
  const { login } = requireActor(context);
  const hasMail = context.config.mail !== null;
  return { title: agreement.title, pull: query.pull, company, heldDomains, login, hasMail };
});

export const action = submit(signatoryRequestForm, async (input, { context, params, request }) => {
  const { pull } = readQuery(request, corporateQuery);
  await askSignatory(context, addressOf(params), input);
  return redirectWithNotice(
    corporatePath(addressOf(params), "", { pull }),
    `The request is on its way to ${input.email}. You get a mail when they have signed.`,
  );
});

export default function SendToSignatory(): ReactElement {
  const { title, pull, company, heldDomains, login, hasMail } = useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  return (
    <Page width="narrow">
      <PageHeader
        title="Send it to your signatory"
        lead="They get a link by e-mail, read the agreement and sign it. They need no GitHub account."
        breadcrumbs={[{ label: title, to: corporatePath(address, "", { pull }) }]}
      />
      {hasMail ? (
        <Form
          id="send"
          schema={signatoryRequestForm}
          defaultValue={{ company: { name: company.name, includeMe: !company.id } }}
          hidden={{ "company.id": company.id }}
        >
          <TextField name="company.name" label="Company's legal name" autoComplete="organization" />
          <TextField
            name="email"
            type="email"
            label="Signatory's e-mail address"
            hint="Someone with the authority to bind the company, often in its legal team."
            autoComplete="off"
          />
          <TextArea
            name="message"
            label="Message"
            hint="Say what you want to contribute."
            rows={3}
            optional
          />
          <DomainsField held={heldDomains} />
          {login && (
            <Checkbox
              name="company.includeMe"
              label={`Put my own account, ${login}, on the approved list`}
            />
          )}
          <div>
            <SubmitButton icon="mail">Send the request</SubmitButton>
          </div>
        </Form>
      ) : (
        <Notice tone="warning" title="Mail is off on this instance">
          <p>
            No request can be sent. Your signatory can sign in with GitHub and{" "}
            <Link to={corporatePath(address, "/sign", { company: company.id, pull })}>
              sign here
            </Link>
            , or sign on paper and send that to the project's maintainers, who can record it.
          </p>
        </Notice>
      )}
    </Page>
  );
}
