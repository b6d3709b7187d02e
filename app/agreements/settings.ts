import * as v from "valibot";
import { emailAddress } from "~/platform/schemas";

/** The addresses that AI tools put in `Co-authored-by`. Each agreement starts with its own copy. */
export const DEFAULT_AI_TOOL_EMAILS = [
  "noreply@anthropic.com",
  "cursoragent@cursor.com",
  "noreply@openai.com",
  "codex@openai.com",
  "copilot@github.com",
  "noreply@aider.chat",
  "aider@aider.chat",
  "amp@ampcode.com",
  "openhands@all-hands.dev",
  "noreply@opencode.ai",
];

/** The form that shows a setting. */
export type SettingsSection = "general" | "exemptions" | "companies";

type Wording = { section: SettingsSection; label: string; hint: string };

type Setting<Value> = Wording & {
  control: "checkbox" | "lines";
  /** What the API takes. */
  input: v.GenericSchema<Value>;
  /** What the API gives. It has no limits, since a stored value may be older than they are. */
  output: v.GenericSchema<Value>;
  /** Reads what the control sends. */
  fromForm: v.GenericSchema<unknown, Value>;
};

function checkbox(wording: Wording): Setting<boolean> {
  const fromForm = v.optional(v.boolean(), false);
  return { ...wording, control: "checkbox", input: v.boolean(), output: v.boolean(), fromForm };
}

function addresses(limit: number, wording: Wording): Setting<string[]> {
  const tooMany = `List at most ${limit} addresses.`;
  const findInvalid = (list: string[]): string | undefined =>
    list.find((address) => !v.is(emailAddress, address));
  return {
    ...wording,
    control: "lines",
    input: v.pipe(v.array(emailAddress), v.maxLength(limit, tooMany)),
    output: v.array(v.string()),
    fromForm: v.pipe(
      v.optional(v.pipe(v.string(), v.maxLength(limit * 260, tooMany)), ""),
      v.transform((text) => [...new Set(text.toLowerCase().match(/[^\s,]+/g))]),
      v.maxLength(limit, tooMany),
      v.check(
        (list) => findInvalid(list) === undefined,
        ({ input }) => `“${findInvalid(input)}” is not an e-mail address.`,
      ),
    ),
  };
}

/**
 * A new setting needs an entry here and a column of the same name in `agreements`. Its form field,
 * its place in the API, its audit entry and its way into the verdict all follow from this.
 */
export const agreementSettings = {
  commentsEnabled: checkbox({
    section: "general",
    label: "Comment on blocked pull requests",
    hint: "One comment says who must sign, and is kept up to date. The check says the same either way.",
  }),
  exemptBots: checkbox({
    section: "exemptions",
    label: "Exempt every bot",
    hint: "Accounts that GitHub marks as bots, such as Dependabot and Copilot. Their human co-authors still count.",
  }),
  aiToolEmails: addresses(100, {
    section: "exemptions",
    label: "AI tools' addresses",
    hint: "Each on its own line. They are exempt in a Co-authored-by trailer.",
  }),
  allowAiAuthors: checkbox({
    section: "exemptions",
    label: "Also exempt those tools as a commit's author",
    hint: "Whoever opens the pull request must still be covered.",
  }),
  companiesNeedApproval: checkbox({
    section: "companies",
    label: "A maintainer approves each corporate signature",
    hint: "Signatures made before you turn this on stay in force.",
  }),
  employeesAcknowledge: checkbox({
    section: "companies",
    label: "Employees confirm their company",
    hint: "Each presses a button once, which leaves a dated record. Without this, they are asked only if you have not approved the company and none of its domains matches them.",
  }),
  employeesSignIndividually: checkbox({
    section: "companies",
    label: "Employees sign the individual text as well",
    hint: "Being on a company's list is then not enough.",
  }),
};

export type SettingName = keyof typeof agreementSettings;
export type AgreementSettings = {
  [Name in SettingName]: v.InferOutput<(typeof agreementSettings)[Name]["output"]>;
};

export const settingNames = Object.keys(agreementSettings) as SettingName[];

export function settingsIn(section: SettingsSection): SettingName[] {
  return settingNames.filter((name) => agreementSettings[name].section === section);
}

/** Only the settings, of something that has more. */
export function settingsOf(agreement: AgreementSettings): AgreementSettings {
  return Object.fromEntries(
    settingNames.map((name) => [name, agreement[name]]),
  ) as AgreementSettings;
}

/** For `v.object`: one of each setting's schemas, under the setting's name. */
export function settingEntries<Use extends "input" | "output">(
  use: Use,
): { [Name in SettingName]: (typeof agreementSettings)[Name][Use] } {
  return Object.fromEntries(
    settingNames.map((name) => [name, agreementSettings[name][use]]),
  ) as never;
}

/** For `v.object`: what a section's form sends. */
export function sectionEntries(section: SettingsSection): {
  [Name in SettingName]: v.OptionalSchema<(typeof agreementSettings)[Name]["fromForm"], undefined>;
} {
  return Object.fromEntries(
    settingsIn(section).map((name) => [name, agreementSettings[name].fromForm]),
  ) as never;
}
