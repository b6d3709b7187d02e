import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { holdingPath } from "~/agreements/agreement";
import { requireFormerHolding } from "~/lifecycle/transfer/holding-access.server";
import { withTallRows } from "~/platform/paging";
import { page, readId, readQuery } from "~/platform/web.server";
import { StateBadge } from "~/records/labels";
import { listKeptSignatures } from "~/records/list.server";
import { signatureQuerySchema } from "~/records/schemas";
import { toListed, type ListedSignature } from "~/records/signature-list";
import { Account } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { SearchForm } from "~/ui/search-form";
import { EmptyState, Pagination, Table } from "~/ui/table";
import { Time } from "~/ui/time";

type Row = ListedSignature & { isErased: boolean };

function Downloads({ id, label, version, isErased }: Row): ReactNode {
  const look = { reloadDocument: true, size: "small", icon: "download" } as const;
  // This instance cannot vouch for a signature of a text that it never had.
  if (version === null) return null;
  return (
    <span className="inline-flex gap-2">
      <ButtonLink to={`/signatures/${id}/receipt.pdf`} aria-label={`PDF for ${label}`} {...look}>
        PDF
      </ButtonLink>
      {!isErased && (
        <ButtonLink
          to={`/signatures/${id}/receipt.jws`}
          aria-label={`Receipt for ${label}`}
          {...look}
        >
          Receipt
        </ButtonLink>
      )}
    </span>
  );
}

function KeptTable({ signatures, empty }: { signatures: Row[]; empty: ReactNode }): ReactElement {
  return (
    <Table
      caption="Signatures at the time of the transfer"
      rows={signatures}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        {
          header: "Signer",
          cell: ({ label, detail, avatarUrl }) => (
            <Account name={label} detail={detail} avatarUrl={avatarUrl} />
          ),
        },
        { header: "Status then", cell: (signature) => <StateBadge {...signature} /> },
        { header: "Version", cell: ({ version }) => version ?? "Earlier" },
        { header: "Signed", cell: ({ signedAt }) => <Time value={signedAt} /> },
        {
          header: "Downloads",
          hideHeader: true,
          align: "end",
          cell: (signature) => <Downloads {...signature} />,
        },
      ]}
    />
  );
}

export const meta: MetaFunction<typeof loader> = (args) =>
  pageTitle(args, "Records kept", args.data?.title);

export const loader = page(async ({ context, params, request }) => {
  const holding = await requireFormerHolding(context, readId(params.id));
  const query = readQuery(request, signatureQuerySchema);
  const { items, next, previous } = await listKeptSignatures(context, holding, withTallRows(query));
  const { id, title, owner, to, endedAt } = holding;
  return {
    title,
    owner,
    to,
    endedAt,
    path: holdingPath(id),
    signatures: items.map((record) => ({ ...toListed(record), isErased: !!record.erasedAt })),
    isNarrowed: Object.values(query).some((value) => value !== undefined),
    next,
    previous,
  };
});

export default function KeptRecords(): ReactElement {
  const { title, owner, to, endedAt, path, signatures, isNarrowed, next, previous } =
    useLoaderData<typeof loader>();
  const hasAny = signatures.length > 0 || isNarrowed;
  const empty = isNarrowed ? (
    <EmptyState
      title="No signature matches"
      icon="search"
      action={<ButtonLink to={path}>Show all signatures</ButtonLink>}
    >
      Search by the beginning of a name, login or address.
    </EmptyState>
  ) : (
    <EmptyState title="Nobody had signed" icon="pen">
      For signatures made since, ask {to}.
    </EmptyState>
  );
  return (
    <Page>
      <PageHeader
        title={`Records of ${title}`}
        breadcrumbs={[{ label: "Agreements", to: "/agreements" }]}
        lead={
          <>
            This agreement moved from {owner} to {to} on <Time value={endedAt} />. These are its
            signatures as they were then. Only an erasure changes them.
          </>
        }
        actions={
          hasAny &&
          ["csv", "json"].map((format) => (
            <ButtonLink key={format} to={`${path}/export.${format}`} reloadDocument icon="download">
              Export {format.toUpperCase()}
            </ButtonLink>
          ))
        }
      />
      {hasAny && (
        <SearchForm label="Search signatures" placeholder="Name, login, address or company" />
      )}
      <KeptTable signatures={signatures} empty={empty} />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
