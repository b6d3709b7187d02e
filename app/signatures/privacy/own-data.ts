import type { Evidence } from "../receipts/evidence.server";
import type { ErasureState } from "./schemas";

export type OwnRecord = Pick<
  Evidence,
  | "id"
  | "kind"
  | "version"
  | "source"
  | "signedAt"
  | "revokedAt"
  | "revokeReason"
  | "erasedAt"
  | "name"
  | "login"
  | "email"
  | "ip"
  | "companyName"
  | "title"
  | "answers"
>;

export type OwnAgreement = {
  id: number;
  title: string;
  /** Null once it is deleted, or hidden from the signer. */
  path: string | null;
  isDeleted: boolean;
  /** The latest request. */
  erasure: { state: ErasureState; requestedAt: Date; declineReason: string | null } | null;
  signatures: (OwnRecord & { isCurrent: boolean; hasCopy: boolean })[];
};

export type OwnData = {
  profile: {
    accountId: number | null;
    login: string | null;
    name: string | null;
    email: string | null;
    verifiedEmails: string[];
  };
  agreements: OwnAgreement[];
};
