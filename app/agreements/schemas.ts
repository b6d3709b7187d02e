import * as v from "valibot";
import { githubLogin, line, paragraph } from "~/platform/schemas";
import { fieldList } from "./fields/schemas";
import { settingEntries } from "./settings";

const TEXT_LIMIT = 200_000;

export const agreementText = paragraph("the agreement's text", TEXT_LIMIT);

export const textKind = v.picklist(["individual", "corporate"], "Choose individual or corporate.");

export const agreementName = line("a name", 100);

/** The second half of an address that an agreement can be given. */
const agreementRepo = v.pipe(
  v.string("Choose a repository."),
  v.regex(
    /^([\w.-]{1,100}|~[a-z][a-z0-9-]{0,49})$/,
    "Give a repository's name, ~all for the whole account, or ~ and a group's slug (lower-case letters, digits and hyphens, starting with a letter).",
  ),
);

export const repositoryNames = v.pipe(
  v.array(line("a repository's name", 100)),
  v.maxLength(5_000, "List at most 5,000 repositories."),
);

export const newAgreementSchema = v.object({
  owner: githubLogin,
  repo: agreementRepo,
  text: v.optional(agreementText),
  corporateText: v.optional(agreementText),
  fields: v.optional(fieldList),
  corporateFields: v.optional(fieldList),
  companiesNeedApproval: v.optional(v.boolean()),
  /** A group's name; its slug when absent. */
  name: v.optional(agreementName),
  /** The repositories that a group lists, or that an account-wide agreement leaves out. */
  repositories: v.optional(repositoryNames),
});

export type NewAgreement = v.InferOutput<typeof newAgreementSchema>;

export const newVersionSchema = v.object({
  kind: v.optional(textKind),
  text: agreementText,
  changelog: v.optional(paragraph("what changed", 2_000)),
  requireResign: v.optional(v.boolean()),
  /** The version that the editor started from, or "none". If another is current, nothing is saved. */
  basedOn: v.optional(v.pipe(v.string(), v.maxLength(20))),
});

export type NewVersion = v.InferOutput<typeof newVersionSchema>;

/** Whatever is left out stays as it is. */
export const settingsSchema = v.partial(
  v.object({
    /** Null names the agreement after its repository or account; a group needs a name. */
    name: v.nullable(agreementName),
    ...settingEntries("input"),
  }),
);

export type SettingsChange = v.InferOutput<typeof settingsSchema>;

const versionNumber = v.pipe(
  v.string(),
  v.regex(/^\d{1,9}\.\d{1,9}$/, "A version looks like 1.0."),
);

/** One version; without `kind` the first text that there is, and without `version` its current one. */
export const versionQuery = v.object({
  kind: v.optional(textKind),
  version: v.optional(versionNumber),
});

export type VersionQuery = v.InferOutput<typeof versionQuery>;

export const historyQuery = v.object({
  ...versionQuery.entries,
  from: v.optional(versionNumber),
  to: v.optional(versionNumber),
});

export type HistoryQuery = v.InferOutput<typeof historyQuery>;

export const transferOfferSchema = v.object({ to: githubLogin });

/** The address that a transferred agreement gets in the account that receives it. */
export const transferAcceptanceSchema = v.pick(newAgreementSchema, [
  "repo",
  "name",
  "repositories",
]);

export type TransferAcceptance = v.InferOutput<typeof transferAcceptanceSchema>;
