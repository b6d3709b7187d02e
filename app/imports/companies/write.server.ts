import type { Agreement } from "~/agreements/agreement";
import { getList, keyOf, type ApprovedList } from "~/companies/access.server";
import { createCompany } from "~/companies/change.server";
import { namesOfEntry, type Entry } from "~/companies/lists/entries.server";
import { insertRules, loadBarredDomains } from "~/companies/lists/store.server";
import { storeSignature } from "~/companies/signing/sign.server";
import type { Context } from "~/platform/context";
import { lock } from "~/platform/locks.server";
import type { FileFormat } from "~/signatures/origin";
import type { SignatureRow } from "../files/types";
import { originOf } from "../history.server";
import { signingDate } from "../place-version";
import type { PlannedCompany } from "./plan.server";
import { readList } from "./row-list.server";

const reviews = { approved: undefined, unreviewed: {}, pending: { hold: "import" } } as const;

/** What was removed here stays out, and a domain that was refused here waits for a maintainer. */
async function importEntries(tx: Context, list: ApprovedList, entries: Entry[]): Promise<void> {
  const removed = await tx.db
    .selectFrom("approvedRules")
    .select(["type", "value", "githubId"])
    .where((row) => row.and(keyOf(list)))
    .where("removedAt", "is not", null)
    .execute();
  const gone = new Set(removed.flatMap(namesOfEntry));
  const isBarred = await loadBarredDomains(tx, keyOf(list));
  const allowed = entries
    .filter((entry) => !namesOfEntry(entry).some((name) => gone.has(name)))
    .map((entry) =>
      entry.proof && isBarred(entry.value) ? { ...entry, proof: undefined } : entry,
    );
  await insertRules(tx, list, allowed);
}

async function holdList(
  tx: Context,
  agreement: Agreement,
  { companyId, name }: PlannedCompany,
): Promise<ApprovedList> {
  if (!companyId) return createCompany(tx, agreement, { name, enteredByMaintainer: true });
  await lock(tx, `company:${companyId}`);
  return getList(tx, { companyId, agreementId: agreement.id });
}

/**
 * Writes a plan that was made in this transaction; a job then looks its logins up. Of a company's
 * rows on one major version the earliest stands, and their lists are joined.
 */
export async function writeCompanies(
  tx: Context,
  agreement: Agreement,
  companies: PlannedCompany[],
  { format, hasErased }: { format: FileFormat; hasErased: (row: SignatureRow) => boolean },
): Promise<void> {
  for (const company of companies) {
    const list = await holdList(tx, agreement, company);
    for (const { row, version, approval } of company.signatures) {
      const { login, name, email, answers, ip, revokedAt, revokeReason } = row;
      const signatory = {
        login,
        name,
        email,
        answers,
        ip,
        holderId: row.holderId,
        title: row.company.title,
      };
      const particulars = {
        ...(!hasErased(row) && signatory),
        source: "imported",
        origin: originOf(row, format),
        signedAt: signingDate(row),
        recordedBy: tx.actor?.userId,
        revokedAt,
        revokeReason,
      } as const;
      await storeSignature(tx, list, version, particulars, reviews[approval]);
    }
    const listed = company.signatures.filter(({ bringsList }) => bringsList);
    // Of two equal entries the first is kept, so one that proves a domain goes before a bare claim.
    const entries = listed.flatMap(
      ({ row, approval }) =>
        readList(row, {
          isSignerErased: hasErased(row),
          proof: approval === "approved" ? "maintainer" : "import",
        }).entries,
    );
    await importEntries(
      tx,
      list,
      entries.toSorted((a, b) => Number(!a.proof) - Number(!b.proof)),
    );
  }
}
