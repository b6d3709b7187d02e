import * as v from "valibot";
import { versionLabel } from "~/agreements/agreement";
import { Refusal } from "~/platform/refusal";
import { paragraph } from "~/platform/schemas";

export const mailChoiceSchema = v.object({
  frequency: v.picklist(["off", "each", "daily", "weekly"], "Choose how often to get mail."),
  attachCsv: v.optional(v.boolean(), false),
});

export type MailChoice = v.InferOutput<typeof mailChoiceSchema>;

export const CONSENT_MISSING = "Tick the box to agree.";

export const signingSchema = v.object({
  /** The version that the signer read, as in "1.0". */
  version: v.pipe(
    v.string("Say which version you read."),
    v.regex(/^\d{1,6}\.\d{1,6}$/, "Give the version as in 1.0."),
  ),
  /** The hash of the text that they read: a repository can pass to another agreement's 1.0. */
  sha256: v.optional(
    v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/, "Give the hash in lower-case hexadecimal.")),
  ),
  agree: v.pipe(v.boolean(CONSENT_MISSING), v.value(true, CONSENT_MISSING)),
  fields: v.optional(v.record(v.string(), v.unknown())),
});

export type Signing = v.InferOutput<typeof signingSchema>;

/** Leaves missing consent to `signAgreement`, which reports it together with the answers' errors. */
export const signingFormSchema = v.object({
  ...signingSchema.entries,
  agree: v.optional(v.boolean(CONSENT_MISSING), false),
});

export const revocationSchema = v.object({ reason: v.optional(paragraph("a reason", 1_000)) });

/** Refuses a signature on any text but the one that its signer read. */
export function assertTextRead(
  current: { major: number; minor: number; sha256: string },
  { version, sha256 = current.sha256 }: Pick<Signing, "version" | "sha256">,
): void {
  if (version === versionLabel(current) && sha256 === current.sha256) return;
  throw new Refusal(
    "conflict",
    `The text has changed and is now at version ${versionLabel(current)}, so nothing was recorded. Read it, then sign again.`,
  );
}
