import type { ReactElement } from "react";
import { FILE_FORMATS } from "~/signatures/origin";
import { Muted } from "~/ui/account";
import { DescriptionList } from "~/ui/description-list";
import { Card } from "~/ui/section";
import { Time } from "~/ui/time";
import type { SignatureDetails } from "./details.server";
import { SOURCE_LABELS } from "./labels";

/** A date that came without a time is stored as midnight, which nobody should read as one. */
export function Moment({ value }: { value: Date }): ReactElement {
  return <Time value={value} format={value.getTime() % 86_400_000 === 0 ? "date" : "date-time"} />;
}

export function SignatureFacts({ signature }: { signature: SignatureDetails }): ReactElement {
  const { company, login, presentLogin, origin, answers, source, recordedBy } = signature;
  const isRenamed = login && presentLogin && login.toLowerCase() !== presentLogin.toLowerCase();
  const isOffline = source === "manual" || source === "imported";
  const hash = (text: string | null | undefined): ReactElement | null =>
    text ? <code className="text-xs">{text}</code> : null;
  return (
    <>
      {(company || !signature.erasedAt) && (
        <Card title={company ? "Company and signatory" : "Signer"}>
          <DescriptionList
            items={[
              ["Company", company?.name],
              ["Name", signature.name],
              ["Title", company?.title],
              [
                "GitHub login",
                isRenamed ? `${presentLogin} (signed as ${login})` : (presentLogin ?? login),
              ],
              ["GitHub account id", signature.accountId],
              ["E-mail address", signature.email],
              ["Address proved by", signature.holderLogin],
              ["Stated", signature.authority],
            ]}
          />
        </Card>
      )}
      <Card title="Record">
        <DescriptionList
          items={[
            ["Signed", <Moment key="signed" value={signature.signedAt} />],
            ["Agreement", signature.agreementName],
            ["Version", signature.version ?? "An earlier text, which is not stored here"],
            ["SHA-256 of the text", hash(signature.textSha256)],
            [
              "Source",
              <>
                {SOURCE_LABELS[source]}
                {origin && <Muted>{FILE_FORMATS[origin.format]}</Muted>}
              </>,
            ],
            [
              "Recorded here",
              isOffline ? (
                <>
                  <Time value={signature.recordedAt} format="date-time" />
                  {recordedBy && ` by ${recordedBy}`}
                </>
              ) : null,
            ],
            ["Agreement in the file", origin?.agreementName],
            ["Stated in the file", origin?.authority],
            ["Version in the file", origin?.version],
            [
              "Text hash in the file",
              origin?.textHash === signature.textSha256 ? null : hash(origin?.textHash),
            ],
            ["Source in the file", origin?.source],
            ["IP address", signature.ip],
          ]}
        />
      </Card>
      {answers.length > 0 && (
        <Card title="Answers">
          <DescriptionList
            items={answers.map(({ label, value }) => [
              label,
              typeof value === "string" ? value : value ? "Yes" : "No",
            ])}
          />
        </Card>
      )}
    </>
  );
}
