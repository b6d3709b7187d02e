import type { ReactElement } from "react";
import { Actions, ButtonLink } from "~/ui/button";
import { Card } from "~/ui/card";
import { Disclosure } from "~/ui/disclosure";
import { Notice } from "~/ui/notice";
import { useGitHubSignInAddress } from "~/ui/shell/sign-in-address";
import { FORM_ID, SigningForm, useSigningRefusal, type SigningProps } from "./signing-form";
import { withPull } from "./signing-view";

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
          First show which GitHub account is yours. That signs nothing: you come back here to
          decide. If you have signed before, on paper or elsewhere, signing in may be all it takes.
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
