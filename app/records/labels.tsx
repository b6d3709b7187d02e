import type { ReactElement } from "react";
import type { SignatureRecord, SignatureSource, SignatureState } from "~/signatures/record";
import { Badge } from "~/ui/badge";

export const STATE_LABELS: Record<SignatureState, string> = {
  current: "In force",
  outdated: "Outdated",
  revoked: "Revoked",
};

export const SOURCE_LABELS: Record<SignatureSource, string> = {
  online: "Online",
  api: "API",
  manual: "Manual",
  imported: "Imported",
};

const tones = { current: "success", outdated: "warning", revoked: "error" } as const;

export function StateBadge({
  state,
  approval,
}: Pick<SignatureRecord, "state" | "approval">): ReactElement {
  if (approval === "pending" && state === "current")
    return <Badge icon="clock">Awaiting approval</Badge>;
  return <Badge tone={tones[state]}>{STATE_LABELS[state]}</Badge>;
}
