import type { TextKind } from "~/agreements/agreement";
import type { Answer } from "./answers";
import type { Origin } from "./origin";

export type SignatureState = (typeof signatureStates)[number];
export type SignatureSource = (typeof signatureSources)[number];

/** A signature as an agreement's maintainers see it. */
export type SignatureRecord = {
  id: number;
  kind: TextKind;
  state: SignatureState;
  /** Null for an imported signature of a text that is older than any here. */
  version: string | null;
  textSha256: string;
  /** What the agreement was called when this was recorded. */
  agreementName: string;
  name: string | null;
  accountId: number | null;
  /** The login at signing, and the one that the account was last seen with. */
  login: string | null;
  presentLogin: string | null;
  avatarUrl: string | null;
  email: string | null;
  company: { id: number; name: string; title: string | null } | null;
  /** The statement that a company's signatory made here. */
  authority: string | null;
  /** Null for an individual's. */
  approval: Approval | null;
  answers: Answer[];
  source: SignatureSource;
  origin: Origin | null;
  ip: string | null;
  signedAt: Date;
  recordedAt: Date;
  revokedAt: Date | null;
  revokeReason: string | null;
  erasedAt: Date | null;
};

type Named = Pick<SignatureRecord, "name" | "login" | "presentLogin" | "email" | "accountId">;

/** Whom the signature is from, in a few words. */
export function signerLabel(record: Named & Pick<SignatureRecord, "company" | "erasedAt">): string {
  if (record.company) return record.company.name;
  if (record.erasedAt) return "Erased signer";
  return (
    record.name ??
    record.presentLogin ??
    record.login ??
    record.email ??
    `Account ${record.accountId}`
  );
}

export const signatureStates = ["current", "outdated", "revoked"] as const;
export const signatureSources = ["online", "api", "manual", "imported"] as const;

/** What a maintainer has said of a company's signature. While it is pending, it covers nobody. */
export const approvals = ["approved", "unreviewed", "pending"] as const;
export type Approval = (typeof approvals)[number];
