import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { Badge } from "~/ui/badge";
import { Actions, ButtonLink } from "~/ui/button";
import { Disclosure } from "~/ui/disclosure";
import { Icon } from "~/ui/icon";
import { JumpLink } from "~/ui/jump-link";
import { Notice } from "~/ui/notice";
import { Page, PageHeader } from "~/ui/page";
import { Card } from "~/ui/section";
import { useGitHubSignInAddress } from "~/ui/shell/sign-in-address";
import { Time } from "~/ui/time";
import { PullRequestState } from "./pull-request-state";
import { SignerStatus } from "./signer-status";
import { FORM_ID, SigningForm, useSigningRefusal, type SigningProps } from "./signing-form";
import { headingOf, withPull, type SigningView } from "./signing-view";
import { TextToSign } from "./text-to-sign";
import { WhoSigns } from "./who-signs";

/** What follows the text: the form, or the step that must come before it. */
export function SigningStep({ view, draft }: SigningProps): ReactElement | null {
  const { path, text, signer, pull } = view;
  const wasSent = useSigningRefusal() !== undefined;
  const signInLink = useGitHubSignInAddress();
  if (text.kind === "corporate") {
    return (
      <Card title="This agreement is signed by companies">
        <p>Sign for your company, ask someone who may, or join a company that has signed.</p>
        <Actions>
          <ButtonLink
            to={withPull(`${path}/company`, pull)}
            variant="primary"
            size="large"
            icon="company"
          >
            Continue for a company
          </ButtonLink>
        </Actions>
      </Card>
    );
  }
  if (!signer && !wasSent) {
    return (
      <Card title="Sign this agreement">
        <p>
          Sign in with GitHub first. You come back here to sign; signing in alone agrees to nothing.
          If you have already signed, on paper or in another tool, you may not need to sign again.
        </p>
        <Actions>
          <ButtonLink to={signInLink} reloadDocument variant="primary" size="large">
            Sign in with GitHub
          </ButtonLink>
        </Actions>
      </Card>
    );
  }
  if (signer?.signature?.stands && signer.signature.isWitnessed) return null;
  const form = (
    <Card title={signer ? `Sign as ${signer.login}` : "Sign this agreement"}>
      {draft && !wasSent && (
        <Notice>Nothing is signed yet. Your answers were kept while you signed in.</Notice>
      )}
      <SigningForm key={text.version + text.sha256} view={view} draft={draft} />
    </Card>
  );
  if (!signer?.covered) return form;
  return (
    <Disclosure
      summary={signer.signature?.stands ? "Sign here as well" : "Sign as an individual anyway"}
      formId={FORM_ID}
      open={draft !== null}
    >
      {form}
    </Disclosure>
  );
}

function leadOf({ title, wider }: SigningView): string {
  if (!wider) return "Contributor License Agreement";
  return wider.isGroup
    ? `${title} uses this agreement, together with other repositories. You sign once for all of them.`
    : `This repository uses the Contributor License Agreement of ${wider.title}. You sign once for all the repositories that use it.`;
}

export function SigningPage({ view, draft }: SigningProps): ReactElement {
  const { path, text, signer, pull, hasCorporateText } = view;
  const kindQuery = text.kind === "corporate" ? "?kind=corporate" : "";
  return (
    <Page width="narrow">
      <PageHeader
        title={headingOf(view)}
        lead={leadOf(view)}
        meta={
          <>
            <Badge>Version {text.version}</Badge>
            <span>
              Published <Time value={text.publishedAt} />
            </span>
            <span className="flex gap-3 print:hidden">
              <Link to={`${path}/history${kindQuery}`}>History</Link>
              <a href={`${path}/agreement.pdf${kindQuery}`}>PDF</a>
            </span>
          </>
        }
        actions={
          !signer?.covered && (
            <JumpLink to="sign" className="button">
              <Icon name="down" />
              Go to signing
            </JumpLink>
          )
        }
      />
      {signer && <SignerStatus view={view} signer={signer} />}
      {pull && (
        <div className="print:hidden">
          <PullRequestState pull={pull} login={signer?.login ?? null} />
        </div>
      )}
      {hasCorporateText && text.kind === "individual" && (
        <WhoSigns
          current="individual"
          individual={withPull(path, pull)}
          corporate={withPull(`${path}/company`, pull)}
        />
      )}
      <TextToSign text={text} />
      <div id="sign" tabIndex={-1} className="outline-none empty:hidden print:hidden">
        <SigningStep view={view} draft={draft} />
      </div>
    </Page>
  );
}
