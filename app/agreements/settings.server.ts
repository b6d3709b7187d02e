import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { audit } from "~/audit/record.server";
import { recheckAgreement } from "~/checks/recheck.server";
import type { Context } from "~/platform/context";
import { plainMessage } from "~/platform/plain-message";
import { invalidField } from "~/platform/refusal";
import { requireManaged } from "./access.server";
import type { Agreement, AgreementAddress } from "./agreement";
import { changeAgreement } from "./change.server";
import { getAgreement } from "./find.server";
import {
  getListed,
  getRepositoryChoices,
  type RepositoryChoices,
} from "./listed-repositories.server";
import { settingsSchema, type SettingsChange } from "./schemas";
import { readTransferView, type TransferView } from "./transfer/transfer-view.server";

export type SettingsView = Pick<
  Agreement,
  "owner" | "repo" | "title" | "scope" | "commentsEnabled"
> & {
  name: string | null;
  isDeleted: boolean;
  canPurge: boolean;
  listed: string[];
  choices: RepositoryChoices | null;
  transfer: TransferView;
};

export async function readSettings(
  context: Context,
  address: AgreementAddress,
): Promise<SettingsView> {
  const agreement = await requireManaged(context, address, { evenIfDeleted: true });
  const { id, accountId, owner, repo, title, scope, commentsEnabled } = agreement;
  const { name } = await context.db
    .selectFrom("agreements")
    .select("name")
    .where("id", "=", id)
    .executeTakeFirstOrThrow();
  return {
    owner,
    repo,
    title,
    scope,
    commentsEnabled,
    name,
    isDeleted: agreement.deletedAt !== null,
    canPurge: context.actor?.isInstanceAdmin ?? false,
    listed: (await getListed(context, id)).map((repository) => repository.name),
    choices: scope === "repository" ? null : await getRepositoryChoices(context, accountId, id),
    transfer: await readTransferView(context, agreement),
  };
}

const settingNames = Object.keys(settingsSchema.entries) as (keyof SettingsChange)[];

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
    .select(settingNames)
    .where("id", "=", agreement.id)
    .executeTakeFirstOrThrow();
  const changed = settingNames.filter(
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
