import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { decisionForm } from "~/companies/forms";
import { requestLabels } from "~/companies/labels";
import { companyPath, listPath } from "~/companies/paths";
import { decideRequest, listRequests } from "~/companies/requests/requests.server";
import { pageEntries } from "~/platform/paging";
import { page, readId, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { Account, Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ActionButton } from "~/ui/forms/action-button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Tabs } from "~/ui/tabs";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const query = v.object({ ...pageEntries, show: v.optional(v.literal("decided")) });

export const meta: MetaFunction = (args) => pageTitle(args, "Requests");

export const loader = page(async ({ context, params, request }) => {
  const { show, ...paging } = readQuery(request, query);
  const decided = show === "decided";
  return {
    decided,
    requests: await listRequests(context, readId(params.companyId), { ...paging, decided }),
  };
});

export const action = submit(decisionForm, async ({ id, decision }, { context, params }) => {
  const companyId = readId(params.companyId);
  const { kind, agreementId } = await decideRequest(context, companyId, id, { decision });
  if (kind === "signature" && decision === "approve") {
    return redirectWithNotice(
      listPath({ companyId, agreementId }),
      "Approved. Now have the agreement signed.",
    );
  }
  return redirectWithNotice(
    `${companyPath(companyId)}/requests`,
    decision === "approve" ? "Approved." : "Refused.",
  );
});

export default function Requests(): ReactElement {
  const { decided, requests } = useLoaderData<typeof loader>();
  const tabs = [
    { label: "Waiting", to: "?", current: !decided },
    { label: "Decided", to: "?show=decided", current: decided },
  ];
  return (
    <Page>
      <PageHeader
        title="Requests"
        lead="Anyone can ask. Approve only people whom you know to work for the company."
      />
      <Tabs label="Requests" tabs={tabs} />
      <Table
        caption="Requests"
        rows={requests.items}
        rowKey={({ id }) => id}
        empty={
          <EmptyState icon="mail" title={decided ? "Nothing decided yet" : "No request is waiting"}>
            Colleagues ask from a project's signing page, by searching for the company.
          </EmptyState>
        }
        columns={[
          {
            header: "Who",
            cell: ({ who, name, email, avatarUrl }) => (
              <Account
                name={who}
                avatarUrl={avatarUrl}
                detail={[name, email].filter((part) => part && part !== who).join(", ")}
              />
            ),
          },
          {
            header: "Asks",
            cell: ({ kind, agreementTitle, message, createdAt }) => (
              <>
                {requestLabels[kind]}
                <Muted>
                  {agreementTitle}, <Time value={createdAt} />
                </Muted>
                {message && <p className="mt-1 wrap-anywhere whitespace-pre-line">“{message}”</p>}
              </>
            ),
          },
          {
            header: "Decision",
            align: "end",
            cell: ({ id, who, state }) =>
              state === "open" ? (
                <div className="actions sm:justify-end">
                  <ActionButton
                    hidden={{ id, decision: "approve" }}
                    size="small"
                    variant="primary"
                    aria-label={`Approve ${who}`}
                  >
                    Approve
                  </ActionButton>
                  <ActionButton
                    hidden={{ id, decision: "refuse" }}
                    size="small"
                    aria-label={`Refuse ${who}`}
                  >
                    Refuse
                  </ActionButton>
                </div>
              ) : state === "approved" ? (
                <Badge tone="success">Approved</Badge>
              ) : (
                <Badge tone="error">Refused</Badge>
              ),
          },
        ]}
      />
      <Pagination previous={requests.previous} next={requests.next} />
    </Page>
  );
}
