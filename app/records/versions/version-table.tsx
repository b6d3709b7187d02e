import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import type { VersionSummary } from "~/agreements/versions.server";
import { Badge } from "~/ui/badge";
import { Muted } from "~/ui/muted";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

function describe({ version, isMajor }: VersionSummary): string {
  if (version === "1.0") return "First version";
  return isMajor ? "Material: everyone had to sign again" : "Editorial: nobody had to sign again";
}

/** One text's versions, newest first. `path` is the agreement's. */
export function VersionTable({
  path,
  versions,
}: {
  path: string;
  versions: VersionSummary[];
}): ReactElement {
  return (
    <Table
      caption="Versions"
      rows={versions}
      rowKey={({ version }) => version}
      columns={[
        {
          header: "Version",
          cell: ({ kind, version }) => (
            <span className="flex items-center gap-2 whitespace-nowrap">
              <Link to={`${path}/history?kind=${kind}&version=${version}`}>Version {version}</Link>
              {version === versions[0]?.version && <Badge tone="info">Current</Badge>}
            </span>
          ),
        },
        { header: "Published", cell: ({ createdAt }) => <Time value={createdAt} /> },
        {
          header: "Change",
          cell: (one) => (
            <>
              <span className="whitespace-pre-line">{one.changelog}</span>
              <Muted>{describe(one)}</Muted>
            </>
          ),
        },
        {
          header: "Comparison",
          hideHeader: true,
          align: "end",
          cell: ({ kind, version }) =>
            version !== "1.0" && (
              <Link
                to={`${path}/history?kind=${kind}&to=${version}`}
                aria-label={`Changes in version ${version}`}
              >
                Changes
              </Link>
            ),
        },
      ]}
    />
  );
}
