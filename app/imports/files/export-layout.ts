import type { SpreadsheetValue } from "~/platform/spreadsheet";
import { headerKey } from "./table";
import type { ColumnTarget, FileSignature } from "./types";

export const JSON_EXPORT_FORMAT = "countersign-signatures";
export const OTHER_ANSWERS_HEADER = "Other answers";

export interface ExportedSignature extends FileSignature {
  /** The signed receipt (a JWS). Only the JSON export carries it. */
  receipt?: string | null;
}

type FixedColumn = [string, ColumnTarget, (signature: ExportedSignature) => SpreadsheetValue];

/** The CSV export's first columns. The writer and the reader share them. */
export const FIXED_COLUMNS: readonly FixedColumn[] = [
  ["Name", "name", (s) => s.name],
  ["GitHub login", "login", (s) => s.login],
  ["GitHub account ID", "accountId", (s) => s.accountId],
  ["Email", "email", (s) => s.email],
  ["Signed at", "signedAt", (s) => s.signedAt],
  ["Version", "version", (s) => s.version],
  ["IP address", "ip", (s) => s.ip],
  ["Source", "source", (s) => s.source],
  ["Kind", "kind", (s) => s.kind],
  ["Company", "companyName", (s) => s.company?.name],
  ["Title", "companyTitle", (s) => s.company?.title],
  ["Revoked at", "revokedAt", (s) => s.revokedAt],
  ["Revocation reason", "revokeReason", (s) => s.revokeReason],
  ["Text hash", "textHash", (s) => s.textHash],
  ["Approved domains", "companyDomains", (s) => s.company?.domains.join(", ")],
  ["Approved emails", "companyEmails", (s) => s.company?.emails.join(", ")],
  ["Approved logins", "companyLogins", (s) => s.company?.logins.join(", ")],
  ["Approved organisations", "companyOrganizations", (s) => s.company?.organizations.join(", ")],
  ["Outdated", "outdated", (s) => s.outdated],
  ["Shut-out logins", "companyShutOut", (s) => s.company?.shutOut?.join(", ")],
  [
    "Account IDs of the listed logins",
    "companyAccountIds",
    (s) => s.company?.accountIds?.join(", "),
  ],
  ["Company number in this file", "companyKey", (s) => s.company?.key],
  ["Approval of the company", "companyApproval", (s) => s.company?.approval],
  ["Address proved by account ID", "holderId", (s) => s.holderId],
  ["Agreement as it was named", "agreementName", (s) => s.agreementName],
  ["Statement of authority", "authority", (s) => s.authority],
];

export const EXPORT_TARGETS = new Map<string, ColumnTarget>([
  ...FIXED_COLUMNS.map(([header, target]) => [headerKey(header), target] as const),
  [headerKey(OTHER_ANSWERS_HEADER), "answers"],
]);

const ANSWER_SUFFIX = / \(answer(?: \d+)?\)$/;

/** An answer's header is its label, marked "(answer)" where that alone would be taken already. */
export function answerHeaders(labels: readonly string[]): string[] {
  const taken = new Set(EXPORT_TARGETS.keys());
  const repeats = new Map<string, number>();
  return labels.map((label) => {
    const key = headerKey(label);
    const isPlain = key && !taken.has(key) && !ANSWER_SUFFIX.test(label);
    taken.add(key);
    if (isPlain) return label;
    const count = (repeats.get(key) ?? 0) + 1;
    repeats.set(key, count);
    return `${label} (answer${count > 1 ? ` ${count}` : ""})`;
  });
}

export function answerLabel(header: string): string {
  return header.replace(ANSWER_SUFFIX, "");
}
