import * as v from "valibot";
import { pageEntries } from "~/platform/paging";
import { paragraph } from "~/platform/schemas";
import type { Evidence } from "~/signatures/receipts/evidence.server";

export const erasureQuerySchema = v.object(pageEntries);

export const declineSchema = v.object({ reason: paragraph("a reason", 1_000) });

export type ErasureState = "open" | "granted" | "declined";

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
