import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { requireActor } from "~/access/actor";
import { idForm, rulesForm } from "~/companies/forms";
import { addRules, listRules, removeRule, type Rule } from "~/companies/lists/rules.server";
import { getListOverview } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { listKeyOf } from "~/companies/pages/params.server";
import { RulesTable } from "~/companies/pages/rules-table";
import { SignaturesTable } from "~/companies/pages/signatures-table";
import { companyPath, corporatePath, listPath } from "~/companies/paths";
import { ENTRIES_AT_ONCE, ruleQuerySchema } from "~/companies/schemas";
import { mandateOfManager } from "~/companies/signing/mandate.server";
import { withdrawSignatoryRequest } from "~/companies/signing/signatory.server";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { ListTabs } from "~/records/contributors-table";
import { WaysToSign } from "~/signing/company/involvement";
import { Badge } from "~/ui/badge";
import { Actions, ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { plural } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Select, TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const kinds = [
  { value: "user", label: "GitHub users" },
  { value: "email", label: "E-mail addresses" },
  { value: "domain", label: "E-mail domains" },
  { value: "organization", label: "GitHub organisations" },
  { value: "shut_out", label: "GitHub users to shut out" },
];

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, args.data?.list.agreement.title, args.data?.list.companyName);

export const loader = page(async ({ context, params, request }) => {
  const key = listKeyOf(params);
  const query = readQuery(request, ruleQuerySchema);
  const [list, rules] = await Promise.all([
    getListOverview(context, key),
    listRules(context, key, query),
  ]);
  const maySign = (await mandateOfManager(context, key, requireActor(context))) !== null;
  return { list, rules, maySign, isFiltered: Boolean(query.q ?? query.show) };
});

function describeAdded(rules: Rule[]): string {
  if (rules.length === 0) return "The list already has all of those.";
  const waiting = rules.filter(({ state }) => state === "awaiting_approval").length;
  return [
    `Added ${plural(rules.length, "entry", "entries")}.`,
    waiting > 0 && `${plural(waiting, "domain")} must first be approved by a maintainer.`,
    rules.some(({ state }) => state === "looking_up") &&
      "The logins are being looked up; any that GitHub does not know will show under “Removed”.",
  ]
    .filter(Boolean)
    .join(" ");
}

export const action = byIntent({
  add: submit(rulesForm, async (input, { context, params }) => {
    const key = listKeyOf(params);
    return redirectWithNotice(listPath(key), describeAdded(await addRules(context, key, input)));
  }),
  remove: submit(idForm, async ({ id }, { context, params }) => {
    await removeRule(context, listKeyOf(params), id);
    return redirectWithNotice(listPath(listKeyOf(params)), "Removed from the list.");
  }),
  withdraw: submit(idForm, async ({ id }, { context, params }) => {
    await withdrawSignatoryRequest(context, listKeyOf(params), id);
    return redirectWithNotice(listPath(listKeyOf(params)), "The request is withdrawn.");
  }),
});

const reasonsToSign = {
  unsigned: "The company has not signed yet",
  outdated: "The text has changed, so the company must sign again",
  revoked: "The company's signature was revoked",
};

export default function ApprovedList(): ReactElement {
  const { list, rules, maySign, isFiltered } = useLoaderData<typeof loader>();
  const { agreement, state, companyId } = list;
  const isLive = !agreement.isDeleted;
  const canSign = isLive && !agreement.isHidden;
  return (
    <Page>
      <PageHeader
        title={agreement.title}
        breadcrumbs={[{ label: "Agreements", to: companyPath(companyId) }]}
        meta={
          isLive ? (
            <ListStateBadge state={state} approval={list.approval} />
          ) : (
            <Badge>Deleted by its maintainers</Badge>
          )
        }
        actions={canSign && <ButtonLink to={corporatePath(agreement)}>Signing page</ButtonLink>}
      />
      {agreement.isHidden ? (
        <Notice title="This project is private, and you have no access to it">
          <p>
            You can keep the list, but not read or sign the agreement. That changes when someone
            with access asks the company to sign, or a maintainer appoints you.
          </p>
        </Notice>
      ) : (
        <ListTabs base={listPath(list)} current="list" />
      )}
      {canSign && state !== "in_force" && state !== "approval_pending" && (
        <Notice tone="warning" title={reasonsToSign[state]}>
          <p>Until it signs, the list covers nobody.</p>
          <Actions>
            <WaysToSign address={agreement} query={{ company: companyId }} maySign={maySign} />
          </Actions>
        </Notice>
      )}
      {isLive && state === "in_force" && list.approval === "unreviewed" && (
        <Notice>
          <p>
            People with a verified address at one of your listed domains are covered. Everyone else
            on the list is asked to confirm the company once, until a maintainer of the project
            approves your signature.
          </p>
        </Notice>
      )}
      {isLive &&
        list.signatoryRequests.map(({ id, email, createdAt }) => (
          <Notice key={id} title={`Waiting for ${email} to sign`}>
            <p>
              Asked on <Time value={createdAt} />. To send a fresh link, send the request again.
            </p>
            <ActionButton intent="withdraw" hidden={{ id }} size="small">
              Withdraw the request
            </ActionButton>
          </Notice>
        ))}
      <SignaturesTable signatures={list.signatures} />
      <Section
        title="Approved list"
        lead="Addresses and domains match only what GitHub has verified for an account, never what a commit says."
      >
        {isLive && (
          <Disclosure summary="Add people" formId="add" open={list.entries === 0}>
            <Form id="add" intent="add" schema={rulesForm} defaultValue={{ type: "user" }}>
              <Select name="type" label="Kind of entry" options={kinds} />
              <TextArea
                name="values"
                label="Entries"
                hint={`Paste up to ${ENTRIES_AT_ONCE}, one a line or with commas. *.acme.example includes subdomains.`}
                autoCapitalize="none"
                spellCheck={false}
                monospace
              />
              <div>
                <SubmitButton icon="plus">Add to the list</SubmitButton>
              </div>
            </Form>
          </Disclosure>
        )}
        <RulesTable
          rules={rules}
          isFiltered={isFiltered}
          advice="Add the people who may contribute for the company."
          actions={({ id, type, value }) =>
            isLive && (
              <ConfirmButton
                intent="remove"
                hidden={{ id }}
                size="small"
                aria-label={`Remove ${value}`}
                question={`Remove ${value}?`}
                consequence={
                  type === "shut_out"
                    ? "They are covered again if another entry matches them."
                    : "Their open pull requests will be blocked, unless another entry also matches them."
                }
                confirmLabel="Remove from the list"
              >
                Remove
              </ConfirmButton>
            )
          }
        />
      </Section>
    </Page>
  );
}
