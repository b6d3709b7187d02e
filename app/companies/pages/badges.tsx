import type { ReactElement } from "react";
import type { Approval } from "~/signatures/record";
import { Badge, type BadgeTone } from "~/ui/badge";
import { coverageLabels, listStateLabels } from "../labels";

const listTones: Record<keyof typeof listStateLabels, BadgeTone> = {
  in_force: "success",
  approval_pending: "warning",
  outdated: "warning",
  revoked: "error",
  unsigned: "neutral",
};

export function ListStateBadge({
  state,
  approval,
}: {
  state: keyof typeof listStateLabels;
  approval?: Approval | null;
}): ReactElement {
  return (
    <>
      <Badge tone={listTones[state]}>{listStateLabels[state]}</Badge>
      {state === "in_force" && approval === "unreviewed" && (
        <>
          {" "}
          <Badge>Never reviewed</Badge>
        </>
      )}
    </>
  );
}

const coverageTones: Partial<Record<keyof typeof coverageLabels, BadgeTone>> = {
  covered: "success",
  shut_out: "error",
};

export function CoverageBadge({ state }: { state: keyof typeof coverageLabels }): ReactElement {
  return <Badge tone={coverageTones[state] ?? "warning"}>{coverageLabels[state]}</Badge>;
}
