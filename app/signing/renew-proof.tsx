import type { ReactElement } from "react";
import { ButtonLink } from "~/ui/button";
import { useGitHubSignInAddress } from "~/ui/shell/sign-in-address";

/** A session can outlast the proof of an address, so this is shown to someone who is signed in. */
export function RenewProof(): ReactElement {
  return (
    <ButtonLink to={useGitHubSignInAddress()} reloadDocument variant="primary">
      Sign in with GitHub again
    </ButtonLink>
  );
}
