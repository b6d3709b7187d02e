import { audit } from "~/audit/record.server";
import { transaction, type Context, type Services } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import type { Agreement } from "~/agreements/agreement";
import type { ApprovedList, Company } from "./access.server";
import type { CompanyAction } from "./history";

/** A transaction in which nobody else changes the company, its lists or its managers. */
export function changeCompany<S extends Services, T>(
  scope: S,
  companyId: number,
  work: (tx: S) => Promise<T>,
): Promise<T> {
  return transaction(scope, async (tx) => {
    await lock(tx, `company:${companyId}`);
    return work(tx);
  });
}

/** Writes to the company's history, and to the agreement's log if the change is about one. */
export function auditCompany(
  tx: Services | Context,
  { company, agreement }: { company: Company; agreement?: Agreement },
  action: CompanyAction,
  change: { before?: object; after?: object } = {},
): Promise<void> {
  const subject = { type: "company", id: company.id };
  return audit(tx, { action, subject, agreement, companyId: company.id, ...change });
}

export async function createCompany(
  tx: Services | Context,
  agreement: Agreement,
  { name, enteredByMaintainer }: { name: string; enteredByMaintainer: boolean },
): Promise<ApprovedList> {
  const company = await tx.db
    .insertInto("companies")
    .values({ name, enteredByMaintainer })
    .returning(["id", "name"])
    .executeTakeFirstOrThrow();
  await auditCompany(tx, { company, agreement }, "company.created", { after: { name } });
  return openList(tx, { company, agreement });
}

export async function openList(tx: Services, list: ApprovedList): Promise<ApprovedList> {
  await tx.db
    .insertInto("approvedLists")
    .values({ companyId: list.company.id, agreementId: list.agreement.id })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return list;
}
