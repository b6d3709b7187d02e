import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { requireActor } from "~/access/actor";
import { keyOf } from "~/companies/access.server";
import { signingForm } from "~/companies/forms";
import { fetchRules } from "~/companies/lists/rules.server";
import { getMyCompanies } from "~/companies/mine.server";
import { signatoryPath } from "~/companies/paths";
import {
  declineToSign,
  getSignatoryRequest,
  signOnRequest,
} from "~/companies/signing/signatory.server";
import { byIntent, page, readId, submit } from "~/platform/web.server";
import { loadRecord } from "~/signatures/find.server";
import { loadCorporateText } from "~/signing/company/corporate.server";
import { SigningForm } from "~/signing/company/signing-form";
import { prefillAnswers } from "~/signing/prefill";
import { Actions, ButtonLink } from "~/ui/button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { alsoAfterRefusal } from "~/ui/forms/revalidation";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";

export { clientAction } from "~/ui/forms/keep-answers";

const ENTRIES_SHOWN = 20;

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Sign for a company", args.data?.title);

export const loader = page(async ({ context, params }) => {
  const { list, requester, message, domains, state } = await getSignatoryRequest(
    context,
    readId(params.requestId),
  );
  const { agreement, company } = list;
  const about = { title: agreement.title, companyName: company.name, requester, message, state };
  if (state !== "open") {
    const { signed } = await getMyCompanies(context);
    const own = signed.find(
      (one) => one.agreementId === agreement.id && one.companyName === company.name,
    );
    return {
      ...about,
      form: null,
      listed: [],
      signatureId: own?.id,
      needsApproval:
        own !== undefined &&
        (await loadRecord(context, agreement.id, own.id)).approval === "pending",
    };
  }
  const actor = requireActor(context);
  const text = await loadCorporateText(context, agreement);
  const rules = await fetchRules(context, keyOf(list), { limit: ENTRIES_SHOWN });
  const defaults = {
    company: { name: company.name, signatoryName: actor.name, domains: domains.join("\n") },
    fields: prefillAnswers(text.fields, actor),
  };
  const listed = [...rules.items.map(({ value }) => value), ...(rules.next ? ["and more"] : [])];
  return {
    ...about,
    form: { text, defaults },
    listed,
    signatureId: undefined,
    needsApproval: text.needsApproval,
  };
});

// A refused form must show the text that has replaced the one that was read.
export const shouldRevalidate = alsoAfterRefusal;

export const action = byIntent({
  sign: submit(signingForm, async (input, { context, params }) => {
    const id = readId(params.requestId);
    await signOnRequest(context, id, input);
    return redirect(signatoryPath(id), 303);
  }),
  decline: submit(v.object({}), async (_, { context, params }) => {
    const id = readId(params.requestId);
    await declineToSign(context, id);
    return redirect(signatoryPath(id), 303);
  }),
});

export default function SignOnRequest(): ReactElement {
  const {
    title,
    companyName,
    requester,
    message,
    state,
    form,
    listed,
    signatureId,
    needsApproval,
  } = useLoaderData<typeof loader>();
  if (!form) {
    const endings = {
      signed: [
        `${companyName} has signed`,
        `The agreement for ${title} is recorded${needsApproval ? ", and takes effect once a maintainer approves it" : ""}. ${requester} manages who is covered. There is nothing more for you to do.`,
      ],
      declined: ["You declined to sign", `We have told ${requester}. Nothing was signed.`],
      withdrawn: [
        "This request was withdrawn",
        `Nothing was signed. If that is a mistake, ask ${requester} to send it again.`,
      ],
    };
    const [heading, lead] = endings[state === "open" ? "withdrawn" : state];
    return (
      <Page width="narrow">
        <PageHeader title={heading} lead={lead} />
        {state === "signed" && signatureId && (
          <Actions>
            <ButtonLink
              to={`/signatures/${signatureId}/receipt.pdf`}
              reloadDocument
              variant="primary"
              icon="download"
            >
              Download the signed agreement
            </ButtonLink>
          </Actions>
        )}
      </Page>
    );
  }
  return (
    <Page width="narrow">
      <PageHeader
        title={`Sign for ${companyName}`}
        lead={`${requester} asks you to sign the Contributor License Agreement for ${title}. As the company's CLA manager, they will keep the list of the people whom it covers.`}
      />
      {message && (
        <Notice title={`${requester} writes`}>
          <p className="wrap-anywhere whitespace-pre-line">{message}</p>
        </Notice>
      )}
      <SigningForm {...form}>
        {listed.length > 0 && (
          <p className="wrap-anywhere">Already on the list: {listed.join(", ")}.</p>
        )}
      </SigningForm>
      <Actions>
        <ConfirmButton
          intent="decline"
          variant="secondary"
          question="Decline to sign?"
          consequence={`We tell ${requester}, who can ask someone else.`}
          confirmLabel="Decline"
        >
          I will not sign
        </ConfirmButton>
      </Actions>
    </Page>
  );
}
