import type { ReactElement } from "react";
import { Account, Muted } from "~/ui/account";
import { ButtonLink } from "~/ui/button";
import { formatNumber } from "~/ui/format";
import { Notice } from "~/ui/notice";
import { Section } from "~/ui/section";
import { Stat, Stats } from "~/ui/stat";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import type { ImportResult } from "./status";

const REJECTED_SHOWN = 50;

export type ShownResult = ImportResult & { rejectedCount: number };

export function toShown(result: ImportResult): ShownResult {
  const { rejected } = result;
  return { ...result, rejected: rejected.slice(0, REJECTED_SHOWN), rejectedCount: rejected.length };
}

export function ImportSummary({
  result,
  isDone,
}: {
  result: ShownResult;
  isDone: boolean;
}): ReactElement {
  return (
    <>
      <Stats>
        <Stat label={isDone ? "Imported" : "To import"} value={result.imported} />
        <Stat label="Duplicates" value={result.duplicates} hint="Repeated, or recorded already" />
        <Stat label="Rejected" value={result.rejectedCount} />
      </Stats>
      {result.notices.length > 0 && (
        <Notice>
          {result.notices.map((notice) => (
            <p key={notice}>{notice}</p>
          ))}
        </Notice>
      )}
    </>
  );
}

export function ImportRows({ result }: { result: ShownResult }): ReactElement {
  const { rejected, rejectedCount, signatures, imported } = result;
  const part = (shown: number, all: number): string =>
    shown < all ? `The first ${shown} of ${formatNumber(all)}. ` : "";
  return (
    <>
      {rejectedCount > 0 && (
        <Section
          title="Rejected rows"
          lead={`${part(rejected.length, rejectedCount)}Correct them and import the file again; nothing is imported twice.`}
          actions={
            <ButtonLink to="rejected.csv" reloadDocument size="small" icon="download">
              Download the list
            </ButtonLink>
          }
        >
          <Table
            caption="Rejected rows"
            rows={rejected}
            rowKey={(_, index) => index}
            columns={[
              {
                header: "Row",
                cell: ({ row }) => <span className="whitespace-nowrap">Row {row}</span>,
              },
              {
                header: "Reason",
                cell: ({ reason }) => <span className="wrap-anywhere">{reason}</span>,
              },
            ]}
          />
        </Section>
      )}
      {signatures.length > 0 && (
        <Section title="Signatures" lead={part(signatures.length, imported)}>
          <Table
            caption="Signatures in the file"
            rows={signatures}
            rowKey={(_, index) => index}
            columns={[
              {
                header: "Signer",
                cell: ({ company, name, login, email }) => (
                  <Account
                    name={company ?? name ?? login ?? email ?? "A GitHub account"}
                    detail={company && "Company"}
                  />
                ),
              },
              { header: "Login", cell: ({ login }) => login ?? "–" },
              {
                header: "Address",
                cell: ({ email }) => <span className="wrap-anywhere">{email ?? "–"}</span>,
              },
              {
                header: "Signed",
                cell: ({ signedAt, revokedAt }) => (
                  <>
                    <Time value={signedAt} />
                    {revokedAt && (
                      <Muted>
                        Revoked <Time value={revokedAt} />
                      </Muted>
                    )}
                  </>
                ),
              },
            ]}
          />
        </Section>
      )}
    </>
  );
}
