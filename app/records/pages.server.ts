import { requireManaged, requireRecords } from "~/agreements/access.server";
import { versionLabel, type AgreementAddress } from "~/agreements/agreement";
import type { Field } from "~/agreements/fields/schemas";
import { listFields } from "~/agreements/fields/store.server";
import { listVersionRefs } from "~/agreements/versions.server";
import type { Context } from "~/platform/context";

/** What the pages of an agreement's signatures offer the caller. */
export async function getRecordChoices(
  context: Context,
  address: AgreementAddress,
): Promise<{ canChange: boolean; versions: string[] }> {
  const { agreement, canManage } = await requireRecords(context, address);
  const versions = await listVersionRefs(context, agreement.id);
  return {
    canChange: canManage && !agreement.deletedAt,
    versions: [...new Set(versions.map(versionLabel))],
  };
}

export async function getManualEntryChoices(
  context: Context,
  address: AgreementAddress,
): Promise<{ fields: Field[]; versions: string[] }> {
  const agreement = await requireManaged(context, address);
  const versions = await listVersionRefs(context, agreement.id);
  const fields = await listFields(context, agreement.id, "individual");
  return {
    fields: fields.filter(({ enabled }) => enabled).map((field) => ({ ...field, required: false })),
    versions: versions.filter(({ kind }) => kind === "individual").map(versionLabel),
  };
}
