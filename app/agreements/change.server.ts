import { transaction, type Context } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import { recheckRepositories } from "~/platform/recheck.server";
import { Refusal } from "~/platform/refusal";
import type { Agreement } from "./agreement";
import { getAgreement, listGovernedRepositoryIds } from "./find.server";
import { holdAgreement } from "./versions.server";

/**
 * Runs `work` in a transaction that holds the agreement alone, and hands it the agreement as it is
 * now. The caller's rights were checked before the wait, so a transfer or deletion voids them.
 */
export function changeAgreement<T>(
  context: Context,
  checked: Agreement,
  work: (tx: Context, agreement: Agreement) => Promise<T>,
): Promise<T> {
  return transaction(context, async (tx) => {
    await holdAgreement(tx, checked.id, "alone");
    const agreement = await getAgreement(tx, checked.id);
    if (agreement.deletedAt && !checked.deletedAt) {
      throw new Refusal(
        "conflict",
        "This agreement has just been deleted, so nothing was changed.",
      );
    }
    if (agreement.accountId !== checked.accountId) {
      throw new Refusal(
        "conflict",
        `This agreement has just moved to ${agreement.owner}, so nothing was changed.`,
      );
    }
    return work(tx, agreement);
  });
}

/**
 * `changeAgreement` for work that changes which repositories it governs, in its own account or in
 * `otherAccountId`. Every repository that it gains or loses is re-checked.
 */
export function changeGovernance(
  context: Context,
  checked: Agreement,
  work: (tx: Context, agreement: Agreement) => Promise<void>,
  otherAccountId: number = checked.accountId,
): Promise<Agreement> {
  return transaction(context, async (outer) => {
    // One order of accounts keeps two opposite transfers from deadlocking.
    for (const id of [checked.accountId, otherAccountId].sort((a, b) => a - b)) {
      await lock(outer, `governance:${id}`);
    }
    return changeAgreement(outer, checked, async (tx, agreement) => {
      const before = new Set(await listGovernedRepositoryIds(tx, agreement));
      await work(tx, agreement);
      const changed = await getAgreement(tx, agreement.id);
      const after = new Set(await listGovernedRepositoryIds(tx, changed));
      const moved = [...before, ...after].filter((id) => before.has(id) !== after.has(id));
      await recheckRepositories(tx, moved);
      return changed;
    });
  });
}
