import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { decisionForm, idForm, paperSignatureForm } from "~/companies/forms";
import { holdReasons } from "~/companies/labels";
import { decideDomain } from "~/companies/lists/decide-domain.server";
import { listRules, type Rule } from "~/companies/lists/rules.server";
import { appointManager } from "~/companies/managers/appoint.server";
import { fetchListManagers } from "~/companies/managers/managers.server";
import { getListOverview, type ListOverview } from "~/companies/overview.server";
import { ListStateBadge } from "~/companies/pages/badges";
import { PaperForm } from "~/companies/pages/paper-form";
import { requireAdminList } from "~/companies/pages/params.server";
import { RulesTable } from "~/companies/pages/rules-table";
import { SignaturesTable } from "~/companies/pages/signatures-table";
import { adminPath } from "~/companies/paths";
import { appointmentSchema, ruleQuerySchema } from "~/companies/schemas";
import {
  approveCompanySignature,
  recordPaperSignature,
} from "~/companies/signing/maintainer.server";
import {
  byIntent,
  page,
  readId,
  readQuery,
  redirectWithNotice,
  submit,
  type RouteArgs,
} from "~/platform/web.server";
import { ListTabs } from "~/records/contributors-table";
import { revokeSignature } from "~/records/revoke.server";
import { revocationSchema } from "~/signatures/schemas";
import { Account } from "~/ui/account";
import { Disclosure } from "~/ui/disclosure";
import { ActionButton } from "~/ui/forms/action-button";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Checkbox, TextArea, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Section } from "~/ui/section";

export { clientAction } from "~/ui/forms/keep-answers";

const revocationForm = v.object({ ...idForm.entries, ...revocationSchema.entries });

export const meta: MetaFunction<typeof loader> = (args) =>
  adminTitle(args, args.data?.list.companyName);

export const loader = page(async (args) => {
  const { context, request } = args;
  const { key, canManage } = await requireAdminList(args);
  const query = readQuery(request, ruleQuerySchema);
  const [list, rules, managers] = await Promise.all([
    getListOverview(context, key),
    listRules(context, key, query),
    fetchListManagers(context, key),
  ]);
  return {
    list,
    rules,
    canManage,
    isFiltered: Boolean(query.q ?? query.show),
    managers: managers.map(({ id, label, avatarUrl, userId }) => ({
      id,
      label,
      avatarUrl,
      isInvited: userId === null,
    })),
  };
});

function done({ params }: RouteArgs, message: string): ReturnType<typeof redirectWithNotice> {
  return redirectWithNotice(adminPath(addressOf(params), readId(params.companyId)), message);
}

export const action = byIntent({
  approve: submit(idForm, async ({ id }, args) => {
    await approveCompanySignature(args.context, addressOf(args.params), id);
    return done(args, "The signature is approved.");
  }),
  revoke: submit(revocationForm, async ({ id, reason }, args) => {
    await revokeSignature(args.context, addressOf(args.params), id, { reason });
    return done(args, "The signature is revoked.");
  }),
  domain: submit(decisionForm, async ({ id, decision }, args) => {
    const rule = { companyId: readId(args.params.companyId), ruleId: id };
    await decideDomain(args.context, addressOf(args.params), rule, { decision });
    return done(
      args,
      decision === "approve" ? "The domain is approved." : "The domain is refused.",
    );
  }),
  appoint: submit(appointmentSchema, async (input, args) => {
    await appointManager(
      args.context,
      addressOf(args.params),
      readId(args.params.companyId),
      input,
    );
    return done(
      args,
      `Appointed ${input.person}, who can accept at ${args.context.config.appUrl}/companies.`,
    );
  }),
  paper: submit(paperSignatureForm, async (input, args) => {
    await recordPaperSignature(args.context, addressOf(args.params), input);
    return done(args, "The signature is recorded.");
  }),
});

function DomainActions({ rule: { id, value, state } }: { rule: Rule }): ReactElement {
  return (
    <div className="actions sm:justify-end">
      {state === "awaiting_approval" && (
        <ConfirmButton
          intent="domain"
          hidden={{ id, decision: "approve" }}
          size="small"
          variant="primary"
          aria-label={`Approve ${value}`}
          question={`Approve ${value}?`}
          consequence="No signatory or manager of the company has a verified address at this domain, or it overlaps one that was refused. Approving covers everyone with a verified address there."
          confirmLabel="Approve the domain"
        >
          Approve
        </ConfirmButton>
      )}
      <ConfirmButton
        intent="domain"
        hidden={{ id, decision: "refuse" }}
        size="small"
        aria-label={`Refuse ${value}`}
        question={`Refuse ${value}?`}
        consequence="It leaves the list. From then on it, and any domain that overlaps it, needs a maintainer's approval."
        confirmLabel="Refuse the domain"
      >
        Refuse
      </ConfirmButton>
    </div>
  );
}

function Review({ list: { signatureId, signatures } }: { list: ListOverview }): ReactElement {
  const hold = signatures.find(({ id }) => id === signatureId)?.waitsFor;
  return (
    <Notice
      tone={hold ? "warning" : "info"}
      title={
        hold
          ? "This signature waits for your approval"
          : "No maintainer has reviewed this signature"
      }
    >
      <p>
        {hold
          ? `${holdReasons[hold]} It covers nobody until you approve it.`
          : "Anyone can sign under any name. Approve it if you know that it is the company's: everyone on its list is then covered, without having to confirm first."}{" "}
        To refuse it, revoke it.
      </p>
      <ActionButton intent="approve" hidden={{ id: signatureId }} variant="primary">
        Approve the signature
      </ActionButton>
    </Notice>
  );
}

export default function AgreementCompany(): ReactElement {
  const { list, rules, managers, canManage, isFiltered } = useLoaderData<typeof loader>();
  const { agreement, companyId, companyName, state, signatureId } = list;
  const isSigned = state === "in_force" || state === "approval_pending";
  return (
    <Page>
      <PageHeader
        title={companyName}
        breadcrumbs={[{ label: "Companies", to: adminPath(agreement) }]}
        meta={<ListStateBadge state={state} approval={list.approval} />}
      />
      <ListTabs base={adminPath(agreement, companyId)} current="list" />
      {canManage && isSigned && list.approval !== "approved" && <Review list={list} />}
      <SignaturesTable
        signatures={list.signatures}
        empty={<p>The company has not signed yet, so its list covers nobody.</p>}
      />
      {canManage && isSigned && (
        <Disclosure summary="Revoke the signature" formId="revoke">
          <Form id="revoke" intent="revoke" schema={revocationForm} hidden={{ id: signatureId }}>
            <TextArea
              name="reason"
              label="Reason"
              hint="The company's managers see it. The record and the list stay."
              rows={2}
              optional
            />
            <div>
              <SubmitButton variant="danger">Revoke, and block its pull requests</SubmitButton>
            </div>
          </Form>
        </Disclosure>
      )}
      {canManage && !isSigned && <PaperForm company={{ id: companyId, name: companyName }} />}
      <Section
        title="Approved list"
        lead="The company's managers keep it. You approve any domain at which they have no verified address."
      >
        <RulesTable
          rules={rules}
          isFiltered={isFiltered}
          advice="The company's managers can add people."
          actions={(rule) => canManage && rule.type === "domain" && <DomainActions rule={rule} />}
        />
      </Section>
      <Section title="CLA managers">
        {managers.length === 0 && <p>Nobody manages this list. Appoint someone at the company.</p>}
        <ul className="flex flex-wrap gap-x-8 gap-y-3">
          {managers.map(({ id, label, avatarUrl, isInvited }) => (
            <li key={id} className="min-w-0">
              <Account
                name={label}
                avatarUrl={avatarUrl}
                detail={isInvited ? "Invited" : "CLA manager"}
              />
            </li>
          ))}
        </ul>
        {canManage && (
          <Disclosure summary="Appoint a manager" formId="appoint" open={managers.length === 0}>
            <Form id="appoint" intent="appoint" schema={appointmentSchema}>
              <TextField
                name="person"
                label="GitHub login or e-mail address"
                hint="Use this if the company has no manager who can invite one. Any present managers get a mail."
                autoCapitalize="none"
              />
              {managers.length > 0 && (
                <Checkbox
                  name="replace"
                  label="The present managers have all left"
                  hint="They lose this agreement's list at once."
                />
              )}
              <div>
                <SubmitButton>Appoint</SubmitButton>
              </div>
            </Form>
          </Disclosure>
        )}
      </Section>
    </Page>
  );
}
