import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import type { Reason } from "~/checks/verdict";
import { ReceiptLinks } from "~/signatures/receipts/receipt-links";
import { Actions, ButtonLink } from "~/ui/button";
import { Notice } from "~/ui/notice";
import { Time } from "~/ui/time";
import { RenewProof } from "./renew-proof";
import { comparisonPath, withPull, type Signer, type SigningView } from "./signing-view";

type Props = { view: SigningView; signer: Signer };

function Changes({ view, signer: { changes, signature } }: Props): ReactElement | null {
  if (!signature || changes.length === 0) return null;
  return (
    <>
      <ul className="list-disc space-y-1 pl-5">
        {changes.map(({ version, changelog }) => (
          <li key={version} className="wrap-anywhere whitespace-pre-line">
            <strong>{version}:</strong> {changelog ?? "No note was given."}
          </li>
        ))}
      </ul>
      <p>
        {/^\d/.test(signature.version) ? (
          <Link to={comparisonPath(view.path, signature.version, view.text.version)}>
            Compare {signature.version} with {view.text.version}
          </Link>
        ) : (
          <Link to={`${view.path}/history`}>Read the history</Link>
        )}
      </p>
    </>
  );
}

function SignatureNotice({ view, signer }: Props): ReactElement | null {
  const { signature, covered, changes } = signer;
  if (!signature) return null;
  const signed = (
    <>
      You signed version {signature.version} on <Time value={signature.signedAt} />.
    </>
  );
  if (signature.stands) {
    return (
      <Notice tone="success" title="You have signed this agreement">
        <p>
          {signed}{" "}
          {changes.length > 0 &&
            "The text has had small corrections since, and your signature still counts."}
        </p>
        <Changes view={view} signer={signer} />
        <Actions>
          <ReceiptLinks id={signature.id} />
          <Link to="/account">Manage your signatures</Link>
        </Actions>
      </Notice>
    );
  }
  if (covered) return null;
  if (signature.revokedAt) {
    return (
      <Notice tone="warning" title="Your earlier signature no longer covers you">
        <p>
          {signed} That signature ended on <Time value={signature.revokedAt} />. You can sign again
          below.
        </p>
        <Changes view={view} signer={signer} />
      </Notice>
    );
  }
  return (
    <Notice tone="warning" title="The text has changed since you signed">
      <p>{signed} The maintainers ask everyone to sign the new text.</p>
      <Changes view={view} signer={signer} />
    </Notice>
  );
}

function companyMatter(reason: Reason, company: string): string | undefined {
  const matters: Partial<Record<Reason, string>> = {
    acknowledgement_needed: `${company} lists you. Confirm that you contribute on its behalf, and its signature covers you.`,
    address_expired: `${company} lists your e-mail address, but you have not signed in for a long time. Sign in again, so that we can check the address.`,
    company_approval_pending: `${company} lists you, but its signature still awaits a maintainer's approval.`,
    company_text_changed: `${company} lists you, but has not yet signed the current corporate text.`,
    individual_signature_needed: `${company} lists you. This project also asks each employee to sign as an individual.`,
  };
  return matters[reason];
}

function CoverageNotice({ view, signer }: Props): ReactElement | null {
  const { reason, companyName, covered, signature } = signer;
  if (covered && !signature?.stands) {
    const grounds: Partial<Record<Reason, string>> = {
      company: `${companyName} has signed, and its approved list includes you.`,
      signed_offline: "A maintainer has recorded a signature that you gave elsewhere.",
    };
    return (
      <Notice tone="success" title="You are already covered">
        <p>{grounds[reason] ?? "The maintainers have exempted you."} You need not sign.</p>
      </Notice>
    );
  }
  const matter = companyName && companyMatter(reason, companyName);
  if (!matter) return null;
  return (
    <Notice>
      <p>{matter}</p>
      {reason === "acknowledgement_needed" && (
        <ButtonLink to={withPull(`${view.path}/company`, view.pull)} variant="primary">
          Confirm your company
        </ButtonLink>
      )}
      {reason === "address_expired" && <RenewProof />}
    </Notice>
  );
}

/** Where the visitor stands: signed, signed before a change, or covered some other way. */
export function SignerStatus(props: Props): ReactElement {
  return (
    <>
      <SignatureNotice {...props} />
      <CoverageNotice {...props} />
    </>
  );
}
