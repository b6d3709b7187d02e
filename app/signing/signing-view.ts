import type { TextKind } from "~/agreements/agreement";
import type { Field } from "~/agreements/fields/schemas";
import type { PullRequestStatus } from "~/checks/pull-request-status";
import type { Reason } from "~/checks/verdict";

/** A visitor's latest individual signature on the agreement. */
export type OwnSignature = {
  id: number;
  version: string;
  signedAt: Date;
  revokedAt: Date | null;
  /** Unrevoked, and on the current major version. */
  stands: boolean;
  /** False for one from paper or an import: its signer can still sign here. */
  isWitnessed: boolean;
};

export type TextChange = { version: string; changelog: string | null };

export type Signer = {
  login: string;
  /** What the check would say of them. */
  covered: boolean;
  reason: Reason;
  companyName: string | null;
  signature: OwnSignature | null;
  /** The latest versions that were published after the one they signed. */
  changes: TextChange[];
  prefill: Record<string, string>;
};

/** What the signing page shows. */
export type SigningView = {
  /** The page's own path, under today's names. */
  path: string;
  /** The repository that the address names, else the agreement. */
  title: string;
  /** Set when that repository falls under an agreement of several. */
  wider: { title: string; isGroup: boolean } | null;
  hasCorporateText: boolean;
  text: { kind: TextKind; version: string; sha256: string; publishedAt: Date; html: string };
  fields: Field[];
  /** Null until the visitor has signed in with GitHub. */
  signer: Signer | null;
  pull: PullRequestStatus | null;
};

/** A group goes by its own name, through whichever repository it is reached. */
export function headingOf({ title, wider }: SigningView): string {
  return wider?.isGroup ? wider.title : title;
}

/** The `?pull=N` that a check's link carries. Anything else counts as absent. */
export function pullNumberIn(query: URLSearchParams): number | null {
  const pull = query.get("pull") ?? "";
  return /^[1-9]\d{0,8}$/.test(pull) ? Number(pull) : null;
}

export function withPull(path: string, pull: { number: number } | null): string {
  return pull ? `${path}?pull=${pull.number}` : path;
}

export function comparisonPath(path: string, from: string, to: string): string {
  return `${path}/history?${new URLSearchParams({ kind: "individual", from, to })}`;
}
