import type { ReactElement } from "react";
import { Checkbox } from "~/ui/forms/checkbox";

/** For the forms that publish a first corporate text. They start with it ticked. */
export function ApprovalBox(): ReactElement {
  return (
    <Checkbox
      name="companiesNeedApproval"
      label="A maintainer approves each corporate signature"
      hint="Recommended: anyone can sign under any company's name."
    />
  );
}
