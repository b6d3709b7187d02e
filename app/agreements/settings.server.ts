import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { audit } from "~/audit/record.server";
import type { Context } from "~/platform/context";
import { plainMessage } from "~/platform/plain-message";
import { recheckAgreement } from "~/platform/recheck.server";
import { invalidField } from "~/platform/refusal";
import { requireManaged } from "./access.server";
import type { Agreement, AgreementAddress } from "./agreement";
import { changeAgreement } from "./change.server";
import { getAgreement } from "./find.server";
import { settingsSchema, type SettingsChange } from "./schemas";
import { settingNames } from "./settings";

const columns = ["name", ...settingNames] as const;

function validate(input: SettingsChange): SettingsChange {
  const parsed = v.safeParse(settingsSchema, input, { message: plainMessage });
  if (!parsed.success) {
    const [{ path, message }] = parsed.issues;
    throw invalidField(String(path?.[0].key), message);
  }
  const { aiToolEmails } = parsed.output;
  return { ...parsed.output, aiToolEmails: aiToolEmails && [...new Set(aiToolEmails)] };
}

/** For a caller that has checked the rights and holds the agreement. */
export async function changeSettings(
  tx: Context,
  agreement: Agreement,
  wanted: SettingsChange,
): Promise<Agreement> {
  if (wanted.name === null && agreement.scope === "group") {
    throw invalidField("name", "Enter a name for the group.");
  }
  const stored = await tx.db
    .selectFrom("agreements")
    .select(columns)
    .where("id", "=", agreement.id)
    .executeTakeFirstOrThrow();
  const changed = columns.filter(
    (name) => wanted[name] !== undefined && !isDeepStrictEqual(wanted[name], stored[name]),
  );
  if (changed.length === 0) return agreement;
  const pick = (settings: SettingsChange): SettingsChange =>
    Object.fromEntries(changed.map((name) => [name, settings[name]]));
  await tx.db.updateTable("agreements").set(pick(wanted)).where("id", "=", agreement.id).execute();
  await audit(tx, {
    action: "agreement.updated",
    subject: { type: "agreement", id: agreement.id },
    agreement,
    before: pick(stored),
    after: pick(wanted),
  });
  await recheckAgreement(tx, agreement.id);
  return getAgreement(tx, agreement.id);
}

/** Saves the settings that are given. Signatures, texts and fields are never touched. */
export async function updateSettings(
  context: Context,
  address: AgreementAddress,
  input: SettingsChange,
): Promise<Agreement> {
  const managed = await requireManaged(context, address);
  const wanted = validate(input);
  return changeAgreement(context, managed, (tx, agreement) =>
    changeSettings(tx, agreement, wanted),
  );
}
