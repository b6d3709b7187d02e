import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData, useParams } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireActor } from "~/access/actor";
import { addressOf } from "~/agreements/agreement";
import { signingForm } from "~/companies/forms";
import { corporatePath, listPath } from "~/companies/paths";
import { mandateOfManager } from "~/companies/signing/mandate.server";
import { signForCompany } from "~/companies/signing/sign.server";
import { page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import {
  corporateQuery,
  loadCompanyChoice,
  loadCorporateText,
} from "~/signing/company/corporate.server";
import { SigningForm } from "~/signing/company/signing-form";
import { prefillAnswers } from "~/signing/prefill";
import { Checkbox } from "~/ui/forms/fields";
import { alsoAfterRefusal } from "~/ui/forms/revalidation";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Sign for a company", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const query = readQuery(request, corporateQuery);
  const { agreement, company, heldDomains } = await loadCompanyChoice(
    context,
    addressOf(params),
    query,
  );
  const actor = requireActor(context);
  const key = company.id && { companyId: company.id, agreementId: agreement.id };
  if (key && !(await mandateOfManager(context, key, actor))) {
    const send = corporatePath(addressOf(params), "/send", {
      company: company.id,
      pull: query.pull,
    });
    throw await redirectWithNotice(
      send,
      `Managing the list gives no right to sign for ${company.name}. Send it to someone who may.`,
      "info",
    );
  }
  const text = await loadCorporateText(context, agreement);
  const defaults = {
    company: { name: company.name, signatoryName: actor.name, includeMe: !company.id },
    fields: prefillAnswers(text.fields, actor),
  };
  const { login } = actor;
  return {
    title: agreement.title,
    companyId: company.id,
    pull: query.pull,
    text,
    heldDomains,
    defaults,
    login,
  };
});

// A refused form must show the text that has replaced the one that was read.
export const shouldRevalidate = alsoAfterRefusal;

export const action = submit(signingForm, async (input, { context, params, request }) => {
  const { pull } = readQuery(request, corporateQuery);
  const { companyId, agreementId } = await signForCompany(context, addressOf(params), input);
  const next =
    pull || !companyId
      ? corporatePath(addressOf(params), "", { pull })
      : listPath({ companyId, agreementId });
  return redirectWithNotice(next, `${input.company.name} has signed.`);
});

export default function SignForCompany(): ReactElement {
  const { title, pull, login, ...form } = useLoaderData<typeof loader>();
  const address = addressOf(useParams());
  const send = corporatePath(address, "/send", {
    company: form.companyId,
    name: form.defaults.company.name || undefined,
    pull,
  });
  return (
    <Page width="narrow">
      <PageHeader
        title="Sign for a company"
        lead={
          <>
            Sign only if you may bind the company. Otherwise,{" "}
            <Link to={send}>send it to someone who may</Link>.
          </>
        }
        breadcrumbs={[{ label: title, to: corporatePath(address, "", { pull }) }]}
      />
      {form.companyId && form.text.changelog && (
        <Notice title={`What changed in version ${form.text.version}`}>
          <p>{form.text.changelog}</p>
        </Notice>
      )}
      <SigningForm {...form}>
        {login && (
          <Checkbox
            name="company.includeMe"
            label={`Put my own account, ${login}, on the approved list`}
          />
        )}
      </SigningForm>
    </Page>
  );
}
