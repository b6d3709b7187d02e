import type { ReactElement, ReactNode } from "react";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { ButtonLink } from "~/ui/button";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import type { CorporateSignature } from "../overview.server";
import { ListStateBadge } from "./badges";

const sources = { online: null, api: "By API key", manual: "On paper", imported: "Imported" };

export function SignaturesTable({
  signatures,
  empty,
}: {
  signatures: CorporateSignature[];
  empty?: ReactNode;
}): ReactElement {
  return (
    <Table
      caption="Signatures"
      rows={signatures}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        { header: "Text", cell: ({ version }) => `Version ${version}` },
        {
          header: "Signatory",
          cell: ({ name, title }) => (
            <>
              {name ?? "Not named"}
              {title && <Muted>{title}</Muted>}
            </>
          ),
        },
        {
          header: "Signed",
          cell: ({ signedAt, source }) => (
            <>
              <Time value={signedAt} />
              {sources[source] && <Muted>{sources[source]}</Muted>}
            </>
          ),
        },
        {
          header: "Status",
          cell: ({ state, revokedAt, revokeReason }) => (
            <>
              {state === "outdated" ? (
                <Badge>Earlier text</Badge>
              ) : (
                <ListStateBadge state={state} />
              )}
              {revokedAt && (
                <Muted>
                  <Time value={revokedAt} />
                  {revokeReason && `: ${revokeReason}`}
                </Muted>
              )}
            </>
          ),
        },
        {
          header: "Copy",
          hideHeader: true,
          align: "end",
          cell: ({ id, version }) => (
            <ButtonLink
              to={`/signatures/${id}/receipt.pdf`}
              reloadDocument
              size="small"
              icon="download"
              aria-label={`PDF of version ${version}`}
            >
              PDF
            </ButtonLink>
          ),
        },
      ]}
    />
  );
}
