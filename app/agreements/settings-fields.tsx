import type { ReactElement } from "react";
import { Checkbox, TextArea } from "~/ui/forms/fields";
import {
  agreementSettings,
  settingsIn,
  type AgreementSettings,
  type SettingName,
  type SettingsSection,
} from "./settings";

/** The `defaultValue` of a form that holds a section's fields. */
export function sectionValues(
  section: SettingsSection,
  settings: AgreementSettings,
): Record<string, string | boolean> {
  return Object.fromEntries(
    settingsIn(section).map((name) => {
      const value = settings[name];
      return [name, Array.isArray(value) ? value.join("\n") : value];
    }),
  );
}

export function SettingsFields({
  section,
  hints = {},
}: {
  section: SettingsSection;
  /** In place of the usual ones. */
  hints?: Partial<Record<SettingName, string>>;
}): ReactElement[] {
  return settingsIn(section).map((name) => {
    const { control, label, hint } = agreementSettings[name];
    const field = { name, label, hint: hints[name] ?? hint };
    return control === "checkbox" ? (
      <Checkbox key={name} {...field} />
    ) : (
      <TextArea key={name} {...field} rows={6} monospace optional />
    );
  });
}

/** For the forms that publish a first corporate text. They start with it ticked. */
export function ApprovalBox(): ReactElement {
  return (
    <Checkbox
      name="companiesNeedApproval"
      label={agreementSettings.companiesNeedApproval.label}
      hint="Recommended: anyone can sign under any company's name."
    />
  );
}
