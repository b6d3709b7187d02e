import type { Reason } from "./verdict";

export type Blocker = {
  name: string;
  reason: Reason;
  explanation: string;
  roles: string;
  nextStep: string;
};

/** A pull request's verdict in words, for pages. */
export type PullRequestStatus = {
  number: number;
  /** On GitHub. */
  url: string;
  /** `unknown` when it is closed, or not yet read. */
  verdict: "success" | "failure" | "unknown";
  blockers: Blocker[];
  /** Why it fails whoever signs: unread commits, or another pull request with the same head. */
  problem: string | null;
  /** Shell commands that mend a commit's address. */
  commands: string | null;
};
