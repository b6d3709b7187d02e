import { audit } from "~/audit/record.server";
import type { Context } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { recheckAgreement } from "~/platform/recheck.server";
import { invalidField, Refusal } from "~/platform/refusal";
import { sha256 } from "~/platform/secrets.server";
import { requireManaged } from "./access.server";
import { versionLabel, type AgreementAddress } from "./agreement";
import { changeAgreement } from "./change.server";
import type { TextDiff } from "./diff-view";
import { diffTexts } from "./diff.server";
import type { NewField } from "./fields/schemas";
import { appendFields } from "./fields/store.server";
import type { NewVersion } from "./schemas";
import { changeSettings } from "./settings.server";
import { getCurrentVersion, type Version } from "./versions.server";

function nextNumber(
  current: Version | null,
  requireResign: boolean,
): Pick<Version, "major" | "minor"> {
  return current && !requireResign
    ? { major: current.major, minor: current.minor + 1 }
    : { major: (current?.major ?? 0) + 1, minor: 0 };
}

function refuseIfOvertaken(current: Version | null, basedOn: string | undefined): void {
  if (!current || basedOn === undefined || basedOn === versionLabel(current)) return;
  throw new Refusal(
    "conflict",
    `Version ${versionLabel(current)} was published while you were editing, so yours was not. Bring its changes into your text, then try again.`,
  );
}

export type VersionReview = { version: string; diff: TextDiff };

/** What `publishVersion` would do. It saves nothing. */
export async function reviewVersion(
  context: Context,
  address: AgreementAddress,
  { kind = "individual", text, requireResign = false, basedOn }: NewVersion,
): Promise<VersionReview> {
  const agreement = await requireManaged(context, address);
  const current = await getCurrentVersion(context, agreement.id, kind);
  refuseIfOvertaken(current, basedOn);
  if (current?.text === text && !requireResign) {
    throw invalidField(
      "text",
      `Nothing has changed: this text is the same as version ${versionLabel(current)}.`,
    );
  }
  return {
    version: versionLabel(nextNumber(current, requireResign)),
    diff: diffTexts(current?.text ?? "", text),
  };
}

/** A material change starts a new major version, which everyone must sign; an editorial one does not. */
export async function publishVersion(
  context: Context,
  address: AgreementAddress,
  { kind = "individual", text, changelog, requireResign = false, basedOn }: NewVersion,
  ifFirst: { fields?: NewField[]; companiesNeedApproval?: boolean } = {},
): Promise<Version> {
  const managed = await requireManaged(context, address);
  return changeAgreement(context, managed, async (tx, agreement) => {
    const current = await getCurrentVersion(tx, agreement.id, kind);
    if (current?.text === text && !requireResign) return current;
    refuseIfOvertaken(current, basedOn);
    const version = await tx.db
      .insertInto("agreementVersions")
      .values({
        agreementId: agreement.id,
        kind,
        ...nextNumber(current, requireResign),
        text,
        sha256: sha256(text),
        changelog,
        createdBy: context.actor?.userId,
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    if (!current) await appendFields(tx, agreement.id, kind, ifFirst.fields ?? []);
    if (!current && kind === "corporate") {
      await changeSettings(tx, agreement, { companiesNeedApproval: ifFirst.companiesNeedApproval });
    }
    await audit(tx, {
      action: "version.published",
      subject: { type: "version", id: version.id },
      agreement,
      before: current
        ? { kind, version: versionLabel(current), sha256: current.sha256 }
        : undefined,
      after: { kind, version: versionLabel(version), sha256: version.sha256, changelog },
    });
    if (version.minor === 0) await recheckAgreement(tx, agreement.id);
    if (kind === "corporate" && version.minor === 0 && current && tx.config.mail) {
      await enqueue(tx, "mail-corporate-change", { versionId: version.id });
    }
    return version;
  });
}
