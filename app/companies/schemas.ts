import * as v from "valibot";
import { pageEntries } from "~/platform/paging";
import {
  emailAddress,
  githubLogin,
  isCalendarDate,
  line,
  paragraph,
  recordId,
} from "~/platform/schemas";
import { signingSchema } from "~/signatures/schemas";

export const ruleTypes = ["domain", "email", "user", "organization", "shut_out"] as const;
export type RuleType = (typeof ruleTypes)[number];

export const requestKinds = ["listing", "manager", "signature"] as const;
export type RequestKind = (typeof requestKinds)[number];

export const ENTRIES_AT_ONCE = 500;

const entries = v.pipe(
  v.array(line("an entry", 300), "Give a list of entries."),
  v.maxLength(ENTRIES_AT_ONCE, `Add at most ${ENTRIES_AT_ONCE} entries at once.`),
);

const message = v.optional(paragraph("a message", 1_000));

/** Without `id`: the caller's own company of this name, else a new one. Never a stranger's. */
const companyChoice = {
  id: v.optional(recordId),
  name: line("the company's legal name"),
  domains: v.optional(entries),
  /** Puts the caller's GitHub account on the list too. */
  includeMe: v.optional(v.boolean()),
};

export const signingCompanySchema = v.object({
  ...companyChoice,
  title: line("your title"),
  /** The name on the caller's profile, if left out. */
  signatoryName: v.optional(line("your full name")),
});

export const companySigningSchema = v.object({
  ...signingSchema.entries,
  company: signingCompanySchema,
});
export type CompanySigning = v.InferOutput<typeof companySigningSchema>;

export const signatoryRequestSchema = v.object({
  company: v.object(companyChoice),
  email: emailAddress,
  message,
});
export type NewSignatoryRequest = v.InferOutput<typeof signatoryRequestSchema>;

export const newRulesSchema = v.object({
  type: v.picklist(ruleTypes, "Choose what kind of entries these are."),
  values: v.pipe(entries, v.minLength(1, "Enter at least one entry.")),
});
export type NewRules = v.InferOutput<typeof newRulesSchema>;

export const companyRequestSchema = v.object({
  companyId: recordId,
  kind: v.picklist(requestKinds, "Choose what to ask for."),
  message,
});
export type NewCompanyRequest = v.InferOutput<typeof companyRequestSchema>;

export const decisionSchema = v.object({
  decision: v.picklist(["approve", "refuse"], "Approve or refuse."),
});
export type Decision = v.InferOutput<typeof decisionSchema>;

const person = v.pipe(
  line("a GitHub login or an e-mail address", 254),
  v.check(
    (text) => v.is(githubLogin, text) || v.is(emailAddress, text),
    "Enter a GitHub login, or an e-mail address such as name@example.com.",
  ),
);

export const newManagerSchema = v.object({ person });
export type NewManager = v.InferOutput<typeof newManagerSchema>;

export const appointmentSchema = v.object({
  person,
  /** Takes this agreement's list away from the managers that it has now. */
  replace: v.optional(v.boolean()),
});
export type Appointment = v.InferOutput<typeof appointmentSchema>;

export const paperSignatureSchema = v.object({
  company: v.object({
    /** A company that already has a list under this agreement; without it, a new one. */
    id: v.optional(recordId),
    name: companyChoice.name,
    title: line("the signatory's title"),
    signatoryName: line("the signatory's name"),
    domains: companyChoice.domains,
  }),
  signedOn: v.pipe(
    v.string("Enter the date on the paper."),
    v.check(
      (text) => /^(19|20)/.test(text) && isCalendarDate(text),
      "Enter a date such as 2026-01-31.",
    ),
  ),
  /** Who is invited to manage the list. */
  manager: v.optional(person),
});
export type PaperSignature = v.InferOutput<typeof paperSignatureSchema>;

const search = v.optional(line("a search"));

export const searchQuerySchema = v.object({ ...pageEntries, q: search });
export type SearchQuery = v.InferOutput<typeof searchQuerySchema>;

export const ruleQuerySchema = v.object({
  ...searchQuerySchema.entries,
  show: v.optional(v.picklist(["current", "waiting", "removed"])),
});
export type RuleQuery = v.InferOutput<typeof ruleQuerySchema>;
