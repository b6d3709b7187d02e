import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { formatDuration, formatNumber } from "~/ui/format";
import { Card, CardGrid } from "~/ui/section";
import { Stat } from "~/ui/stat";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import type { AgreementSummary } from "./agreements.server";
import { scopeNames } from "./scope-names";
import { VerdictChart } from "./verdict-chart";

const NONE = "–";

/** Rounded so that 100% means every pull request, and 0% none. */
function sharePassing({ passing, blocked }: AgreementSummary): string {
  if (passing + blocked === 0) return NONE;
  const percent = Math.round((100 * passing) / (passing + blocked));
  return `${Math.min(blocked ? 99 : 100, Math.max(passing ? 1 : 0, percent))}%`;
}

function timeToSign({ medianSecondsBlocked }: AgreementSummary): string {
  return medianSecondsBlocked === null ? NONE : formatDuration(medianSecondsBlocked);
}

function Kind({ scope, isOrphaned }: AgreementSummary): ReactElement {
  return isOrphaned ? (
    <Badge tone="warning">Repository missing</Badge>
  ) : (
    <Badge>{scopeNames[scope]}</Badge>
  );
}

function CountedAt({ countedAt }: AgreementSummary): ReactElement | null {
  if (!countedAt) return null;
  return (
    <Muted>
      Counted <Time value={countedAt} format="age" />
    </Muted>
  );
}

export function AgreementCards({ agreements }: { agreements: AgreementSummary[] }): ReactElement {
  return (
    <CardGrid>
      {agreements.map((agreement) => (
        <Card
          key={agreement.id}
          headingLevel={3}
          title={<Link to={agreement.path}>{agreement.title}</Link>}
          actions={<Kind {...agreement} />}
        >
          <dl className="grid grid-cols-2 gap-4">
            <Stat label="Signers" value={agreement.signers} />
            <Stat label="Blocked" value={agreement.blocked} hint="open pull requests" />
            <Stat label="Passing" value={sharePassing(agreement)} hint="of open pull requests" />
            <Stat label="Time to sign" value={timeToSign(agreement)} hint="median, last 30 days" />
          </dl>
          <VerdictChart days={agreement.days} />
          <CountedAt {...agreement} />
        </Card>
      ))}
    </CardGrid>
  );
}

export function AgreementList({ agreements }: { agreements: AgreementSummary[] }): ReactElement {
  return (
    <Table
      caption="Agreements"
      rows={agreements}
      rowKey={({ id }) => id}
      columns={[
        {
          header: "Agreement",
          cell: (agreement) => (
            <>
              <Link to={agreement.path}>{agreement.title}</Link> <Kind {...agreement} />
              <CountedAt {...agreement} />
            </>
          ),
        },
        { header: "Signers", align: "end", cell: ({ signers }) => formatNumber(signers) },
        { header: "Blocked", align: "end", cell: ({ blocked }) => formatNumber(blocked) },
        { header: "Passing", align: "end", cell: sharePassing },
        { header: "Time to sign", align: "end", cell: timeToSign },
        { header: "Last 7 days", cell: ({ days }) => <VerdictChart days={days} size="small" /> },
      ]}
    />
  );
}
