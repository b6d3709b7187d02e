import { redirect, type MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath, holdingPath } from "~/agreements/agreement";
import { requirePresentOrKept } from "~/lifecycle/transfer/holding-access.server";
import { withTallRows } from "~/platform/paging";
import { page, readQuery } from "~/platform/web.server";
import { listSignatures } from "~/records/list.server";
import { getRecordChoices } from "~/records/pages.server";
import { signatureQuerySchema } from "~/records/schemas";
import { SignatureFilters, SignatureTable, toListed } from "~/records/signature-list";
import { ButtonLink } from "~/ui/button";
import { Page, PageHeader } from "~/ui/page";
import { EmptyState, Pagination } from "~/ui/table";

export const meta: MetaFunction = (args) => adminTitle(args, "Signatures");

export const loader = page(async ({ context, params, request }) => {
  const address = addressOf(params);
  const found = await requirePresentOrKept(context, address);
  if ("holding" in found) throw redirect(holdingPath(found.holding.id));
  const query = readQuery(request, signatureQuerySchema);
  const { items, next, previous } = await listSignatures(context, address, withTallRows(query));
  return {
    ...(await getRecordChoices(context, address)),
    path: agreementPath(address),
    signatures: items.map(toListed),
    isNarrowed: Object.values(query).some((value) => value !== undefined),
    next,
    previous,
  };
});

export default function Signatures(): ReactElement {
  const { signatures, next, previous, versions, canChange, isNarrowed, path } =
    useLoaderData<typeof loader>();
  const hasAny = signatures.length > 0 || isNarrowed;
  const empty = isNarrowed ? (
    <EmptyState
      title="No signature matches"
      icon="search"
      action={<ButtonLink to=".">Show all signatures</ButtonLink>}
    >
      Search by the beginning of a name, login or address, or clear the filters.
    </EmptyState>
  ) : (
    <EmptyState
      title="Nobody has signed yet"
      icon="pen"
      action={
        canChange && (
          <ButtonLink to={`${path}/admin/import`} icon="upload">
            Import signatures
          </ButtonLink>
        )
      }
    >
      Contributors are asked to sign when they open a pull request.
    </EmptyState>
  );
  return (
    <Page>
      <PageHeader
        title="Signatures"
        actions={
          <>
            {hasAny &&
              ["csv", "json"].map((format) => (
                <ButtonLink
                  key={format}
                  to={`${path}/admin/export.${format}`}
                  reloadDocument
                  icon="download"
                >
                  Export {format.toUpperCase()}
                </ButtonLink>
              ))}
            {canChange && (
              <ButtonLink to="new" variant="primary" icon="plus">
                Add a signature
              </ButtonLink>
            )}
          </>
        }
      />
      {hasAny && <SignatureFilters versions={versions} />}
      <SignatureTable signatures={signatures} empty={empty} />
      <Pagination previous={previous} next={next} />
    </Page>
  );
}
