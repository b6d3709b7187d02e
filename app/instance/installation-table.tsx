import type { ReactElement, ReactNode } from "react";
import { Account, Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { formatNumber } from "~/ui/format";
import { ActionButton } from "~/ui/forms/action-button";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";
import type { InstallationStatus } from "./installation-status";

function status({ state, login, missingPermissions, pausedUntil }: InstallationStatus): ReactNode {
  if (state === "ignored") {
    return (
      <div className="actions">
        <Badge>Not allowed</Badge>
        <ActionButton intent="allow" hidden={{ login }} size="small" aria-label={`Allow ${login}`}>
          Allow
        </ActionButton>
      </div>
    );
  }
  if (state === "suspended") return <Badge tone="error">Suspended</Badge>;
  if (missingPermissions.length > 0) {
    return (
      <>
        <Badge tone="warning">Permissions not accepted</Badge>
        <Muted>{missingPermissions.join(", ")}</Muted>
      </>
    );
  }
  if (!pausedUntil) return <Badge tone="success">Active</Badge>;
  return (
    <>
      <Badge tone="warning">Rate-limited</Badge>
      <Muted>
        Until <Time value={pausedUntil} format="date-time" />
      </Muted>
    </>
  );
}

function quota({ quotaRemaining, quotaLimit, quotaResetsAt }: InstallationStatus): ReactNode {
  if (quotaRemaining === null || quotaLimit === null || !quotaResetsAt) return "Not used yet";
  return (
    <>
      {formatNumber(quotaRemaining)} of {formatNumber(quotaLimit)}
      <Muted>
        Resets <Time value={quotaResetsAt} format="age" />
      </Muted>
    </>
  );
}

/** Its page's action must serve the intent `allow`. */
export function InstallationTable({
  installations,
  empty,
}: {
  installations: InstallationStatus[];
  empty: ReactNode;
}): ReactElement {
  return (
    <Table
      caption="Installations"
      rows={installations}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        {
          header: "Account",
          cell: (row) => (
            <Account name={row.login} avatarUrl={row.avatarUrl} to={row.settingsUrl} />
          ),
        },
        { header: "Status", cell: status },
        { header: "Quota left", cell: quota },
        {
          header: "Last read",
          cell: ({ syncedAt }) => (syncedAt ? <Time value={syncedAt} format="age" /> : "Never"),
        },
      ]}
    />
  );
}
