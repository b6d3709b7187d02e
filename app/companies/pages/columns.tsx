import { Muted } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import type { Column } from "~/ui/table";
import { Time } from "~/ui/time";

type Confirmable = { acknowledgedAt: Date | null };

export const signedColumn: Column<{ signedAt: Date | null; version: string | null }> = {
  header: "Signed",
  cell: ({ signedAt, version }) =>
    signedAt ? (
      <>
        <Time value={signedAt} />
        <Muted>Version {version}</Muted>
      </>
    ) : (
      "Not yet"
    ),
};

export const copyColumn: Column<{ signatureId: number | null; agreementTitle: string | null }> = {
  header: "Copy",
  hideHeader: true,
  align: "end",
  cell: ({ signatureId, agreementTitle }) =>
    signatureId !== null && (
      <ButtonLink
        to={`/signatures/${signatureId}/receipt.pdf`}
        reloadDocument
        size="small"
        icon="download"
        aria-label={`PDF for ${agreementTitle ?? "this agreement"}`}
      >
        PDF
      </ButtonLink>
    ),
};

/** Most projects ask for no confirmation, and there a column of "No" would read as a fault. */
export function confirmedColumn(rows: readonly Confirmable[]): Column<Confirmable>[] {
  if (!rows.some(({ acknowledgedAt }) => acknowledgedAt)) return [];
  return [
    {
      header: "Confirmed",
      cell: ({ acknowledgedAt }) => (acknowledgedAt ? <Time value={acknowledgedAt} /> : "No"),
    },
  ];
}
