import type { Approval } from "~/signatures/record";

export type MatchingEntry = {
  type: "user" | "email" | "domain" | "organization" | "shut_out";
  /** It matches an address whose proof has aged. */
  isExpired: boolean;
  predatesVouching: boolean;
};

/** A company with an unrevoked signature, whose list matches an account. */
export type Listing = {
  companyName: string;
  signature: "current" | "outdated";
  approval: Approval;
  entries: MatchingEntry[];
  /** `implied`: they listed themselves, or asked to be listed. */
  confirmation: "explicit" | "implied" | null;
  /** Whether the account has itself done anything under this agreement. */
  hasActed: boolean;
};
