import * as v from "valibot";
import { agreementPath, versionLabel, type Agreement } from "~/agreements/agreement";
import { fieldTypes } from "~/agreements/fields/schemas";
import { listFields } from "~/agreements/fields/store.server";
import { textKind } from "~/agreements/schemas";
import { settingEntries } from "~/agreements/settings";
import { getCurrentVersion, type Version } from "~/agreements/versions.server";
import type { KnownAgreement } from "~/companies/sight/sight.server";
import type { Context } from "~/platform/context";
import { described, flag, integer, moment, momentOrNull, shape, text, textOrNull } from "./parts";

export const fieldShape = shape("Field", {
  id: integer,
  key: described(text, "A signature gives its answer under this key."),
  label: text,
  type: v.picklist(fieldTypes),
  description: textOrNull,
  required: flag,
  options: v.array(text),
  enabled: flag,
});

const summaryEntries = {
  id: integer,
  owner: text,
  repo: described(text, "With `owner`, the agreement's own address, which every change needs."),
  scope: v.picklist(["repository", "account", "group"]),
  title: text,
  url: described(text, "The signing page."),
  createdAt: moment,
  deletedAt: momentOrNull,
};

export const agreementSummaryShape = shape("AgreementSummary", summaryEntries);

export function presentSummary(
  { config }: Context,
  agreement: Agreement,
): v.InferInput<typeof agreementSummaryShape> {
  return { ...agreement, url: config.appUrl + agreementPath(agreement) };
}

export const agreementShape = shape("Agreement", {
  ...summaryEntries,
  version: described(textOrNull, "Of the individual text; null if only companies can sign."),
  text: described(textOrNull, "Markdown."),
  sha256: textOrNull,
  fields: v.array(fieldShape),
  corporateVersion: described(textOrNull, "Null if companies cannot sign."),
  corporateText: textOrNull,
  corporateSha256: textOrNull,
  corporateFields: v.array(fieldShape),
});

/** One that is hidden from the caller has neither texts nor fields. */
export async function presentAgreement(
  context: Context,
  agreement: KnownAgreement,
): Promise<v.InferInput<typeof agreementShape>> {
  const [individual, corporate, fields, corporateFields] = agreement.isHidden
    ? [null, null, [], []]
    : await Promise.all([
        getCurrentVersion(context, agreement.id, "individual"),
        getCurrentVersion(context, agreement.id, "corporate"),
        listFields(context, agreement.id, "individual"),
        listFields(context, agreement.id, "corporate"),
      ]);
  return {
    ...presentSummary(context, agreement),
    version: individual && versionLabel(individual),
    text: individual?.text ?? null,
    sha256: individual?.sha256 ?? null,
    fields: fields.filter(({ enabled }) => enabled),
    corporateVersion: corporate && versionLabel(corporate),
    corporateText: corporate?.text ?? null,
    corporateSha256: corporate?.sha256 ?? null,
    corporateFields: corporateFields.filter(({ enabled }) => enabled),
  };
}

export const settingsShape = shape("Settings", {
  title: text,
  ...settingEntries("output"),
});

const versionEntries = {
  kind: textKind,
  version: text,
  isMajor: described(flag, "Whether everyone had to sign it anew."),
  changelog: textOrNull,
  createdAt: moment,
};

export const versionSummaryShape = shape("VersionSummary", versionEntries);
export const versionShape = shape("Version", { ...versionEntries, text, sha256: text });

export function presentVersion(version: Version): v.InferInput<typeof versionShape> {
  return { ...version, version: versionLabel(version), isMajor: version.minor === 0 };
}
