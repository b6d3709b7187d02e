import { sql } from "kysely";
import { requireActor } from "~/access/actor";
import { requireRecords, rightsOver } from "~/agreements/access.server";
import type { Agreement, AgreementAddress } from "~/agreements/agreement";
import { getReach } from "~/agreements/list.server";
import { findOwner } from "~/installations/accounts.server";
import { findRepository, getRepository } from "~/installations/repositories.server";
import type { Context } from "~/platform/context";
import { nullIfRefused, Refusal } from "~/platform/refusal";
import { selectHoldings, type FormerHolding, type HoldingQuery } from "./holdings.server";

/** Those who read its records before still do, but a repository that left took its admins along. */
async function mayRead(context: Context, holding: FormerHolding): Promise<boolean> {
  const { accountId, repositoryId } = holding;
  const repository = repositoryId === null ? null : await getRepository(context, repositoryId);
  const place = {
    accountId,
    repositoryId: repository?.accountId === accountId ? repositoryId : null,
  };
  return (await rightsOver(context, place)) !== null;
}

/** Those of `query` that the caller may read, the latest first. */
export async function readableHoldings(
  context: Context,
  query: HoldingQuery,
): Promise<FormerHolding[]> {
  const readable: FormerHolding[] = [];
  for (const holding of await query.orderBy("id", "desc").execute()) {
    // An outage must not tell an outsider that there is something here.
    if (await mayRead(context, holding).catch(nullIfRefused)) readable.push(holding);
  }
  return readable;
}

export async function listFormerHoldings(context: Context): Promise<FormerHolding[]> {
  const { accountIds, repositoryIds } = await getReach(context, "member");
  const inReach = sql<boolean>`(account_id = any(${accountIds}::bigint[])
    or repository_id = any(${repositoryIds}::bigint[]))`;
  return readableHoldings(context, selectHoldings(context).where(inReach));
}

export async function requireFormerHolding(context: Context, id: number): Promise<FormerHolding> {
  requireActor(context);
  const [holding] = await readableHoldings(context, selectHoldings(context).where("id", "=", id));
  if (holding) return holding;
  throw new Refusal(
    "not_found",
    "There are no records at this address that you can see. Only the account that transferred the agreement can see its copy. If the agreement was transferred back, open it from the Agreements page.",
  );
}

/** What the caller may read of the agreement that last left this address. */
export async function findFormerHolding(
  context: Context,
  { owner, repo }: AgreementAddress,
): Promise<FormerHolding | null> {
  const account = await findOwner(context, owner);
  if (!account) return null;
  const repository = await findRepository(context, account.id, repo);
  const query = selectHoldings(context)
    .where("accountId", "=", account.id)
    .where(
      sql<boolean>`(lower(${repo}) in (lower(repo), '~' || agreement_id)
        or repository_id = ${repository?.id ?? null}::bigint)`,
    );
  return (await readableHoldings(context, query))[0] ?? null;
}

/**
 * Like `requireRecords`; but where that gives nothing, or an agreement that was deleted before a
 * transfer from the same address, what the account kept of the transfer.
 */
export async function requirePresentOrKept(
  context: Context,
  address: AgreementAddress,
): Promise<{ agreement: Agreement } | { holding: FormerHolding }> {
  try {
    const present = await requireRecords(context, address);
    const { id, deletedAt } = present.agreement;
    const holding = deletedAt && (await findFormerHolding(context, address));
    return holding && holding.agreementId !== id && holding.endedAt > deletedAt
      ? { holding }
      : present;
  } catch (error) {
    const holding = error instanceof Refusal && (await findFormerHolding(context, address));
    if (holding) return { holding };
    throw error;
  }
}
