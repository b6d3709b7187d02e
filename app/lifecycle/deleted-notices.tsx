import type { ReactElement } from "react";
import type { AgreementAddress } from "~/agreements/agreement";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Card } from "~/ui/section";

export function DropRequiredCheck(): ReactElement {
  return (
    <Card title="Remove the required check on GitHub">
      <p>
        The open pull requests no longer wait for this agreement. New ones get no CLA check, unless
        the group's or the account's agreement takes over. If GitHub still requires the check, they
        can never be merged.
      </p>
      <ol className="list-decimal space-y-1 pl-6">
        <li>In each repository, open Settings → Rules → Rulesets, or Settings → Branches.</li>
        <li>
          Under “Require status checks to pass”, remove <strong>CLA</strong>, and save.
        </li>
        <li>Do the same in any ruleset of the organisation.</li>
      </ol>
    </Card>
  );
}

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
