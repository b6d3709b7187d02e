import type { ReactElement } from "react";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import type { AgreementAddress } from "./agreement";

export function PurgeButton({
  owner,
  repo,
  title,
}: AgreementAddress & { title: string }): ReactElement {
  return (
    <ConfirmButton
      action="/agreements?index"
      intent="purge"
      hidden={{ owner, repo }}
      size="small"
      aria-label={`Purge ${title}`}
      question={`Purge the agreement for ${title}?`}
      consequence="Its texts and every signature are destroyed, also for any account that held it before. This cannot be undone, so export the signatures first."
      confirmLabel="Purge for good"
    >
      Purge
    </ConfirmButton>
  );
}
