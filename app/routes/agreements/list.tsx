import type { MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import type { Agreement } from "~/agreements/agreement";
import { listManagedAgreements } from "~/agreements/list.server";
import { listPurgeable, purgeAgreement } from "~/lifecycle/delete.server";
import { restoreAndShow } from "~/lifecycle/restore-action.server";
import { listFormerHoldings } from "~/lifecycle/transfer/holding-access.server";
import { listIncomingTransfers } from "~/lifecycle/transfer/transfer.server";
import {
  DeletedList,
  FormerList,
  ManagedList,
  SignedList,
  type Listed,
} from "~/overview/agreement-lists";
import { pageEntries } from "~/platform/paging";
import { byIntent, page, readQuery, redirectWithNotice, submit } from "~/platform/web.server";
import { listSignedAgreements } from "~/records/signed.server";
import { ButtonLink } from "~/ui/button";
import { Notice } from "~/ui/notice";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Section } from "~/ui/section";
import { Pagination } from "~/ui/table";

export { clientAction } from "~/ui/forms/keep-answers";

const address = v.object({ owner: v.string(), repo: v.string() });

export const meta: MetaFunction = (args) => pageTitle(args, "Agreements");

function toListed({ owner, repo, title, scope, createdAt, deletedAt }: Agreement): Listed {
  return { owner, repo, title, scope, createdAt, deletedAt };
}

export const loader = page(async ({ context, request }) => {
  const managed = await listManagedAgreements(context);
  const managedIds = new Set(managed.map(({ id }) => id));
  const [readable, deleted, signed, transfers, former, purgeable] = await Promise.all([
    listManagedAgreements(context, { role: "member" }),
    listManagedAgreements(context, { deleted: true }),
    listSignedAgreements(context),
    listIncomingTransfers(context),
    listFormerHoldings(context),
    context.actor?.isInstanceAdmin
      ? listPurgeable(context, readQuery(request, v.object(pageEntries)))
      : null,
  ]);
  return {
    managed: managed.map(toListed),
    readOnly: readable.filter(({ id }) => !managedIds.has(id)).map(toListed),
    deleted: deleted.map(toListed),
    signed,
    transfers: transfers.map(({ id, to, agreement: { title, owner } }) => ({
      id,
      to,
      title,
      owner,
    })),
    former: former.map(({ id, title, owner, to, endedAt }) => ({ id, title, owner, to, endedAt })),
    purgeable: purgeable && { ...purgeable, items: purgeable.items.map(toListed) },
  };
});

export const action = byIntent({
  restore: submit(address, (value, { context }) => restoreAndShow(context, value)),
  purge: submit(address, async (value, { context }) => {
    await purgeAgreement(context, value);
    return redirectWithNotice("/agreements", "The agreement and its signatures are purged.");
  }),
});

export default function Agreements(): ReactElement {
  const { managed, readOnly, deleted, signed, transfers, former, purgeable } =
    useLoaderData<typeof loader>();
  const sections = [
    (managed.length > 0 || readOnly.length === 0) && (
      <Section key="managed" title="Managed by you">
        <ManagedList agreements={managed} />
      </Section>
    ),
    (signed.length > 0 || managed.length + readOnly.length === 0) && (
      <Section
        key="signed"
        title="Signed by you"
        lead={
          signed.length > 0 && (
            <>
              Your copies and receipts are in <Link to="/account">your account</Link>.
            </>
          )
        }
      >
        <SignedList signed={signed} />
      </Section>
    ),
  ];
  return (
    <Page>
      <PageHeader
        title="Agreements"
        actions={
          <ButtonLink to="/agreements/new" variant="primary" icon="plus">
            New agreement
          </ButtonLink>
        }
      />
      {transfers.map(({ id, to, title, owner }) => (
        <Notice key={id} title={`${owner} offers the agreement for ${title} to ${to}`}>
          <p>
            <Link to={`/transfers/${id}`}>Review the offer</Link>
          </p>
        </Notice>
      ))}
      {managed.length === 0 && signed.length > 0 ? sections.toReversed() : sections}
      {readOnly.length > 0 && (
        <Section title="Shared with you" lead="You can read their records, but change nothing.">
          <ManagedList agreements={readOnly} caption="Agreements whose records you can read" />
        </Section>
      )}
      {former.length > 0 && (
        <Section
          title="Transferred"
          lead="They belong to another account now. You can still read and export the signatures made until then."
        >
          <FormerList holdings={former} />
        </Section>
      )}
      {deleted.length > 0 && (
        <Section
          title="Deleted"
          lead="They block nothing. Their signatures are kept, and count again once restored."
        >
          <DeletedList agreements={deleted} offer="restore" />
        </Section>
      )}
      {purgeable && purgeable.items.length > 0 && (
        <Section
          title="Deleted on this instance"
          lead="As the instance's admin, only you can destroy them for good."
        >
          <DeletedList agreements={purgeable.items} offer="purge" />
          <Pagination previous={purgeable.previous} next={purgeable.next} />
        </Section>
      )}
    </Page>
  );
}
