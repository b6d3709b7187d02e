import { requireManaged } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import {
  getListed,
  getRepositoryChoices,
  type RepositoryChoices,
} from "~/agreements/listed-repositories.server";
import { settingsOf, type AgreementSettings } from "~/agreements/settings";
import type { Context } from "~/platform/context";
import { readTransferView, type TransferView } from "./transfer/read-offer.server";

export type SettingsView = Pick<Agreement, "owner" | "repo" | "title" | "scope"> & {
  name: string | null;
  values: AgreementSettings;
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
  const { id, accountId, owner, repo, title, scope } = agreement;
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
    values: settingsOf(agreement),
    name,
    isDeleted: agreement.deletedAt !== null,
    canPurge: context.actor?.isInstanceAdmin ?? false,
    listed: (await getListed(context, id)).map((repository) => repository.name),
    choices: scope === "repository" ? null : await getRepositoryChoices(context, accountId, id),
    transfer: await readTransferView(context, agreement),
  };
}
