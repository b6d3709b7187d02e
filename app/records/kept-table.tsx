import type { ReactElement, ReactNode } from "react";
import { Account } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import { StateBadge } from "./labels";
import type { ListedSignature } from "./signature-list";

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

export function KeptTable({
  signatures,
  empty,
}: {
  signatures: Row[];
  empty: ReactNode;
}): ReactElement {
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
