import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import type { OpenPullRequest } from "./schemas";

export function VerdictBadge({
  verdict,
  override,
}: Pick<OpenPullRequest, "verdict" | "override">): ReactElement {
  if (verdict !== "success") return <Badge tone="error">Blocked</Badge>;
  return override ? (
    <Badge tone="warning">Overridden</Badge>
  ) : (
    <Badge tone="success">Passing</Badge>
  );
}
