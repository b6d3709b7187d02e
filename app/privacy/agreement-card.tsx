import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { answerText } from "~/signatures/answers";
import { ReceiptLinks } from "~/signatures/receipts/receipt-links";
import { Muted } from "~/ui/account";
import { Badge } from "~/ui/badge";
import { Actions } from "~/ui/button";
import { DescriptionList } from "~/ui/description-list";
import { Disclosure } from "~/ui/disclosure";
import { ConfirmButton } from "~/ui/forms/confirm-button";
import { Notice } from "~/ui/notice";
import { Card } from "~/ui/section";
import { Time } from "~/ui/time";
import type { OwnAgreement } from "./own-data";

type Signature = OwnAgreement["signatures"][number];

type EntryProps = { signature: Signature; canSign: boolean };

function State({ signature, canSign }: EntryProps): ReactElement {
  const { erasedAt, revokedAt, isCurrent } = signature;
  if (erasedAt) return <Badge>Details erased</Badge>;
  if (revokedAt) return <Badge>Ended</Badge>;
  if (!isCurrent && !canSign) return <Badge>The text changed</Badge>;
  if (!isCurrent) return <Badge tone="warning">The text changed: sign again</Badge>;
  return <Badge tone="success">In force</Badge>;
}

function SignatureEntry({ signature, canSign }: EntryProps): ReactElement {
  const { id, version, source, companyName, signedAt, revokedAt, erasedAt, answers } = signature;
  return (
    <li className="stack gap-3 py-4 first:pt-0">
      <p className="flex flex-wrap items-center gap-x-3 gap-y-1 wrap-anywhere">
        <State signature={signature} canSign={canSign} />
        <span>
          Version {version}
          {companyName && ` for ${companyName}`}, signed <Time value={signedAt} />
          {revokedAt && (
            <>
              , ended <Time value={revokedAt} />
            </>
          )}
        </span>
      </p>
      {!erasedAt && (
        <Disclosure summary="What was recorded">
          <DescriptionList
            items={[
              ["Name", signature.name],
              ["GitHub login", signature.login],
              ["E-mail address", signature.email],
              ["Title", signature.title],
              ["IP address", signature.ip],
              ["Time", <Time key="time" value={signedAt} format="date-time" />],
              ["Recorded by", source === "manual" || source === "imported" ? "A maintainer" : null],
              ["Why it ended", signature.revokeReason],
              ...answers.map((answer): [string, string] => [answer.label, answerText(answer)]),
            ]}
          />
        </Disclosure>
      )}
      {signature.hasCopy && (
        <Actions>
          <ReceiptLinks id={id} hasReceipt={!erasedAt} />
        </Actions>
      )}
    </li>
  );
}

/** One agreement on the account page: the person's signatures, and what they can do about them. */
export function AgreementCard({ agreement }: { agreement: OwnAgreement }): ReactElement {
  const { id, title, path, isDeleted, erasure, signatures } = agreement;
  const canWithdraw = signatures.some(({ kind, revokedAt }) => kind === "individual" && !revokedAt);
  const canErase = erasure?.state !== "open" && signatures.some(({ erasedAt }) => !erasedAt);
  return (
    <Card
      headingLevel={3}
      title={path ? <Link to={path}>{title}</Link> : isDeleted ? `${title} (deleted)` : title}
    >
      {!path && !isDeleted && <Muted>This project is private, and you have no access to it.</Muted>}
      <ul className="divide-line -mb-4 divide-y">
        {signatures.map((signature) => (
          <SignatureEntry key={signature.id} signature={signature} canSign={path !== null} />
        ))}
      </ul>
      {erasure?.state === "open" && (
        <Notice>
          <p>
            You asked for erasure on <Time value={erasure.requestedAt} />. The maintainers have not
            answered yet.
          </p>
        </Notice>
      )}
      {erasure?.state === "declined" && (
        <Notice tone="warning" title="The maintainers declined your request for erasure">
          <p className="wrap-anywhere whitespace-pre-line">{erasure.declineReason}</p>
        </Notice>
      )}
      {(canWithdraw || canErase) && (
        <div className="actions border-t pt-4">
          {canWithdraw && (
            <ConfirmButton
              intent="withdraw"
              hidden={{ agreementId: id }}
              size="small"
              aria-label={`Withdraw from ${title}`}
              question={`Withdraw your signature from ${title}?`}
              consequence={`It stops covering your open and future pull requests. What you have already contributed stays under the agreement.${path ? " You can sign again at any time." : ""}`}
              confirmLabel="Withdraw my signature"
            >
              Withdraw
            </ConfirmButton>
          )}
          {canErase && (
            <ConfirmButton
              intent="erase"
              hidden={{ agreementId: id }}
              size="small"
              aria-label={`Ask for erasure from ${title}`}
              question={`Ask ${title} to erase your details?`}
              consequence="If a maintainer agrees, your own signature ends and your name, login, address, answers, IP address and receipt are removed for good. Your numeric GitHub id and the dates when you were covered are kept. Download your copy first."
              confirmLabel="Send the request"
            >
              Ask for erasure
            </ConfirmButton>
          )}
        </div>
      )}
    </Card>
  );
}
