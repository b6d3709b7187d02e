import type { ReactElement } from "react";
import { ButtonLink } from "~/ui/button";

/** Two download buttons, for a row of `Actions`. */
export function ReceiptLinks({
  id,
  hasReceipt = true,
}: {
  id: number;
  hasReceipt?: boolean;
}): ReactElement {
  const look = { reloadDocument: true, size: "small", icon: "download" } as const;
  return (
    <>
      <ButtonLink to={`/signatures/${id}/receipt.pdf`} {...look}>
        Your copy (PDF)
      </ButtonLink>
      {hasReceipt && (
        <ButtonLink to={`/signatures/${id}/receipt.jws`} {...look}>
          Receipt
        </ButtonLink>
      )}
    </>
  );
}
