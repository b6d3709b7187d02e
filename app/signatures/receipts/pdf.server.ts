import type { Services } from "~/platform/context";
import type { Attachment } from "~/platform/mail/send.server";
import { pdfLogo } from "~/platform/pdf/logo.server";
import { renderSignaturePdf } from "~/platform/pdf/render.server";
import { answerText } from "../answers";
import { exactTime, factsOf, wasWitnessed } from "./claims";
import { issueReceipts } from "./issue.server";
import { claimsOf, type Evidence } from "./evidence.server";

const TEXT_NOT_KEPT =
  "This site does not hold the text that was signed: it is older than any version published here. Ask the maintainers for their copy.";

function noticeFor(record: Evidence): string | undefined {
  const { revokedAt, erasedAt, isTextKept } = record;
  const sentences = [
    revokedAt && `Revoked on ${exactTime(revokedAt)}; it covers nothing after that.`,
    erasedAt && `The signer's personal details were erased on ${exactTime(erasedAt)}.`,
    !wasWitnessed(record) && "This signature was made elsewhere.",
    !wasWitnessed(record) &&
      isTextKept &&
      "A maintainer recorded it against the text that follows.",
    !isTextKept && "It is of an earlier text, which this site does not hold.",
  ];
  return sentences.filter(Boolean).join(" ") || undefined;
}

/** The record of a signature, its receipt and the exact text. It checks nobody's rights. */
export async function renderRecord(services: Services, record: Evidence): Promise<Attachment> {
  const { appUrl, branding } = services.config;
  const { ip } = record;
  const version = await services.db
    .selectFrom("agreementVersions")
    .select(["text", "createdAt"])
    .where("id", "=", record.versionId)
    .executeTakeFirstOrThrow();
  const [receipt] = await issueReceipts(services, [record]);
  const content = await renderSignaturePdf({
    branding: {
      name: branding.name,
      primaryColor: branding.primaryColor ?? "",
      logo: await pdfLogo(services),
    },
    title: `${record.kind === "corporate" ? "Corporate " : ""}Contributor License Agreement`,
    subtitle: record.agreementName,
    version: record.version,
    publishedAt: version.createdAt,
    text: record.isTextKept ? version.text : TEXT_NOT_KEPT,
    sha256: record.textSha256 || "not known",
    // Today's address could name a project that has since moved, or gone private.
    url: `${appUrl}/signatures/${record.id}/receipt.pdf`,
    signature: {
      heading: "Record of signature",
      facts: [
        ...factsOf(claimsOf(services, record)),
        ...(ip ? [{ label: "IP address", value: ip }] : []),
      ],
      answers: record.answers.map((answer) => ({ label: answer.label, value: answerText(answer) })),
      notice: noticeFor(record),
      receipt: receipt ?? undefined,
      verifyUrl: `${appUrl}/verify`,
    },
  });
  return { filename: `signature-${record.id}.pdf`, contentType: "application/pdf", content };
}
