import { sql } from "kysely";
import type { Agreement } from "~/agreements/agreement";
import { selectAgreements } from "~/agreements/find.server";
import { audit } from "~/audit/record.server";
import { findInstallationId, type Installation } from "~/github/installations.server";
import { getRepository, type Repository } from "~/installations/repositories.server";
import { copyInstallation } from "~/installations/sync-installation.server";
import type { Services } from "~/platform/context";
import { rememberAddresses } from "./target.server";
import { leaveRecords } from "./transfer/holdings.server";

const fullName = ({ owner, name }: Repository): string => `${owner}/${name}`;

/** The repository's row has its new name already, which its own agreement's title would follow. */
async function getAgreementOver(
  tx: Services,
  id: number,
  repository: Repository,
): Promise<Agreement> {
  const { name, ...agreement } = await selectAgreements(tx)
    .select("agreements.name")
    .where("agreements.id", "=", id)
    .executeTakeFirstOrThrow();
  if (agreement.repositoryId !== repository.id) return agreement;
  const repo = agreement.deletedAt ? agreement.repo : repository.name;
  return { ...agreement, repo, title: name ?? fullName(repository) };
}

async function describe(tx: Services, repository: Repository): Promise<object> {
  const { agreementId } = repository;
  const agreement =
    agreementId === null ? null : await getAgreementOver(tx, agreementId, repository);
  return { repository: fullName(repository), agreementId, agreement: agreement?.title ?? null };
}

/** For the account on the other side of a transfer, which may not see a private repository there. */
async function describeToOthers(tx: Services, repository: Repository): Promise<object> {
  if (!repository.private) return describe(tx, repository);
  return { repository: `a private repository of ${repository.owner}`, isHidden: true };
}

/** A repository's own agreements, deleted ones too, follow it to its new account. */
async function handOver(tx: Services, before: Repository, after: Repository): Promise<void> {
  const own = await tx.db
    .selectFrom("agreements")
    .select("id")
    .where("repositoryId", "=", after.id)
    // The last to leave is the one that the old address stands for.
    .orderBy(sql`deleted_at nulls last`)
    .forNoKeyUpdate()
    .execute();
  for (const { id } of own) {
    const leaving = await getAgreementOver(tx, id, before);
    await leaveRecords(tx, leaving, { id: after.accountId, login: after.owner });
    await tx.db
      .updateTable("agreements")
      .set({ accountId: after.accountId })
      .where("id", "=", id)
      .execute();
    await rememberAddresses(tx, leaving);
    // The former owner's offer is not the new owner's.
    await tx.db.deleteFrom("agreementTransfers").where("agreementId", "=", id).execute();
  }
  await tx.db.deleteFrom("agreementRepositories").where("repositoryId", "=", after.id).execute();
}

/** After a rename or a transfer: a repository's own agreement goes with it, and both sides are told. */
async function followMovedRepository(tx: Services, before: Repository): Promise<void> {
  const after = await getRepository(tx, before.id);
  if (!after) return;
  const isTransfer = before.accountId !== after.accountId;
  if (isTransfer) await handOver(tx, before, after);
  for (const { accountId, agreementId } of isTransfer ? [before, after] : [after]) {
    const show = (side: Repository): Promise<object> =>
      side.accountId === accountId ? describe(tx, side) : describeToOthers(tx, side);
    await audit(tx, {
      action: isTransfer ? "repository.transferred" : "repository.renamed",
      subject: { type: "repository", id: after.id },
      accountId,
      agreement: agreementId === null ? undefined : { id: agreementId, accountId },
      before: await show(before),
      after: await show(after),
    });
  }
}

/** Brings an installation up to date, and its agreements with it. Null unless it is active. */
export function syncInstallation(
  services: Services,
  id: number,
  { isRoutine = false }: { isRoutine?: boolean } = {},
): Promise<Installation | null> {
  return copyInstallation(services, id, { onMoved: followMovedRepository, isRoutine });
}

/** For someone who names an account or a repository before its webhook has been handled. */
export async function syncAccount(services: Services, login: string): Promise<void> {
  const installationId = await findInstallationId(services, login);
  if (installationId !== null) await syncInstallation(services, installationId);
}
