import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf } from "~/agreements/agreement";
import { recordId } from "~/platform/schemas";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import {
  declineErasure,
  grantErasure,
  listErasureRequests,
} from "~/privacy/erasure-requests.server";
import { declineSchema, erasureQuerySchema } from "~/privacy/own-data";
import { ErasureRequestCard } from "~/privacy/request-card";
import { EmptyState } from "~/ui/empty-state";
import { Page, PageHeader } from "~/ui/page";
import { Pagination } from "~/ui/pagination";

export { clientAction } from "~/ui/forms/keep-answers";

export const meta: MetaFunction = (args) => adminTitle(args, "Erasure requests");

export const loader = page(({ context, params, request }) =>
  listErasureRequests(context, addressOf(params), readQuery(request, erasureQuerySchema)),
);

export const action = byIntent({
  grant: submit(v.object({ id: recordId }), async ({ id }, { context, params, request }) => {
    await grantErasure(context, addressOf(params), id);
    return redirectWithNotice(new URL(request.url).pathname, "The signer's details are erased.");
  }),
  decline: submit(
    v.object({ id: recordId, ...declineSchema.entries }),
    async ({ id, reason }, { context, params, request }) => {
      await declineErasure(context, addressOf(params), id, { reason });
      return redirectWithNotice(new URL(request.url).pathname, "The request is declined.");
    },
  ),
});

export default function ErasureRequests(): ReactElement {
  const { items, next, previous, canManage } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Erasure requests"
        lead="Erasure removes a signer's name, login, address, answers and IP address. Their numeric GitHub id, the text and the dates when they were covered are kept."
      />
      {items.length === 0 && (
        <EmptyState title="Nobody has asked for erasure" icon="shield">
          Signers ask on their account page. Their requests then wait here for your answer.
        </EmptyState>
      )}
      {items.map((request) => (
        <ErasureRequestCard key={request.id} request={request} canManage={canManage} />
      ))}
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
