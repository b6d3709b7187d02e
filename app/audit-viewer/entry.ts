import * as v from "valibot";
import { pageEntries, type Page } from "~/platform/paging";
import { isCalendarDate, line } from "~/platform/schemas";

// While a year is being typed, a browser's date field sends years such as 0002.
const day = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/^0\d{3}-/, "1000-")),
  v.check((text) => /^[12]/.test(text) && isCalendarDate(text), "Give a date such as 2026-03-05."),
);

export const auditQuerySchema = v.object({
  /** One action, such as `signature.revoked`. */
  action: v.optional(line("an action", 100)),
  /** The start of a login or an address; `system` finds what nobody did by hand. */
  actor: v.optional(v.pipe(v.string(), v.trim(), v.regex(/^\P{Cc}{0,254}$/u, "Give a login."))),
  /** The first and the last day, in UTC. */
  from: v.optional(day),
  to: v.optional(day),
  ...pageEntries,
});

export type AuditQuery = v.InferOutput<typeof auditQuerySchema>;

export type Snapshot = Record<string, unknown>;

/** One row of an audit log, as its readers see it. */
export type AuditEntry = {
  id: number;
  at: Date;
  action: string;
  /** A login or an address. Null when the system acted, or the person's data was erased. */
  actor: string | null;
  via: "session" | "key" | "system";
  subjectType: string;
  subjectId: string;
  /** The title of the agreement that it concerns. */
  agreement: string | null;
  before: Snapshot | null;
  after: Snapshot | null;
  requestId: string | null;
};

/** A page of entries, and every action in the whole log, for the filter. */
export type AuditLogPage = Page<AuditEntry> & { actions: string[] };

/** Only the actions whose own name reads badly. */
const actionWords: Record<string, string> = {
  "agreement.created": "Agreement published",
  "installation.changed": "App installation changed",
  "installation.removed": "App uninstalled",
  "instance.account-allowed": "Account allowed",
  "instance.account-disallowed": "Account no longer allowed",
  "instance.admin-added": "Admin added",
  "instance.admin-removed": "Admin removed",
  "instance.allow-all-changed": "Rule for other accounts changed",
  "instance.app-connected": "GitHub App connected",
  "instance.delivery-replayed": "Delivery replayed",
  "instance.job-discarded": "Job discarded",
  "instance.jobs-retried": "Jobs retried",
  "instance.lost-key-replaced": "Lost secret key replaced",
  "mail.changed": "Mail settings changed",
  "pull-request.overridden": "Check overridden",
  "signature.created": "Agreement signed",
  "version.published": "New version published",
};

/** "requireResign" and "pull-request.re_checked" alike become a phrase. */
function toPhrase(name: string): string {
  const words = name
    .replace(/(?<=[a-z\d])(?=[A-Z])|[._-]+/g, " ")
    .trim()
    .toLowerCase()
    .replaceAll("organization", "organisation")
    .replace(/\b(api|ai|csv|id|ip|pdf|sha|url)\b/g, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function describeAction(action: string): string {
  return (Object.hasOwn(actionWords, action) && actionWords[action]) || toPhrase(action);
}

/** A maintainer who enters a paper signature has not signed it. */
export function describeEvent({ action, after }: AuditEntry): string {
  const isOnPaper = action === "signature.created" && after?.source === "manual";
  return isOnPaper ? "Signature recorded" : describeAction(action);
}

export function describeActor({ actor, via }: Pick<AuditEntry, "actor" | "via">): string {
  return actor ?? (via === "system" ? "the system" : "someone unnamed");
}

export function describeSubject({ subjectType, subjectId }: AuditEntry): string {
  return `${toPhrase(subjectType)} ${subjectId}`;
}

function describeValue(value: unknown): string | null {
  if (value === undefined) return null;
  if (value === null || value === "") return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) {
    const separator = value.some((item) => typeof item === "object") ? "\n" : ", ";
    return value.map(describeValue).join(separator) || "none";
  }
  if (typeof value !== "object") return String(value);
  const pairs = Object.entries(value).map(([key, item]) => `${key}: ${describeValue(item)}`);
  return pairs.join("; ") || "none";
}

/** A side is null where its snapshot does not have the field. */
export type Change = { field: string; before: string | null; after: string | null };

/** Every field of the two snapshots, those that differ first. */
export function listChanges(before: Snapshot | null, after: Snapshot | null): Change[] {
  const read = (snapshot: Snapshot | null, key: string): string | null =>
    snapshot && Object.hasOwn(snapshot, key) ? describeValue(snapshot[key]) : null;
  return Object.keys({ ...before, ...after })
    .map((key) => ({ field: toPhrase(key), before: read(before, key), after: read(after, key) }))
    .sort((a, b) => Number(a.before === a.after) - Number(b.before === b.after));
}
