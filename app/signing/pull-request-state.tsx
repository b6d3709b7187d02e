import type { ReactElement } from "react";
import { Blockers } from "~/checks/blockers";
import type { PullRequestStatus } from "~/checks/pull-request-status";
import { ActionButton } from "~/ui/forms/action-button";
import { Notice } from "~/ui/notice";
import { Section } from "~/ui/section";

interface Props {
  pull: PullRequestStatus;
  /** Null for a visitor who is not signed in, and so cannot ask for a re-check. */
  login: string | null;
}

export function PullRequestState({ pull, login }: Props): ReactElement {
  const { number, url, verdict, blockers, problem } = pull;
  const link = (
    <a href={url} className="text-accent underline underline-offset-2">
      Pull request #{number}
    </a>
  );
  const recheck = login !== null && (
    <ActionButton intent="recheck" hidden={{ pull: number }} size="small" icon="refresh">
      Re-check
    </ActionButton>
  );
  if (verdict === "success") {
    return (
      <Notice tone="success">
        <p>{link} passes the CLA check: everyone in it is covered.</p>
      </Notice>
    );
  }
  if (verdict === "unknown") {
    return (
      <Notice>
        <p>{link} is closed, or has not been checked yet.</p>
        {recheck}
      </Notice>
    );
  }
  const only = !problem && blockers.length === 1 ? blockers[0] : undefined;
  // A first-time contributor arrives signed out, so their name stands in for "you".
  if (only && (only.name === login || (login === null && only.reason === "not_signed"))) {
    return (
      <Notice>
        <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 sm:-my-1">
          <p>
            {link} is waiting for {login === null ? only.name : "you"}. {only.nextStep}
          </p>
          {recheck}
        </div>
      </Notice>
    );
  }
  return (
    <Section title={<>{link} is blocked</>} actions={recheck}>
      <Blockers status={pull} />
    </Section>
  );
}
