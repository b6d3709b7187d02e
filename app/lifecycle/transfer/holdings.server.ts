import { sql, type SelectQueryBuilder } from "kysely";
import { mailOwners } from "~/access/members/mail-owners.server";
import { holdingPath, type Agreement, type AgreementAddress } from "~/agreements/agreement";
import { audit } from "~/audit/record.server";
import type { HasDb, Services } from "~/platform/context";
import type { DB } from "~db/schema";
import { keepSignatures } from "../kept-signatures.server";

/** An agreement that has left an account. Its title and address are those that it had there. */
export type FormerHolding = AgreementAddress & {
  id: number;
  agreementId: number;
  accountId: number;
  repositoryId: number | null;
  title: string;
  /** The login of the account that it went to. */
  to: string;
  endedAt: Date;
};

export type HoldingQuery = SelectQueryBuilder<DB, "formerHoldings", FormerHolding>;

/** The start of any query for former holdings. It checks nobody's rights. */
export function selectHoldings({ db }: HasDb): HoldingQuery {
  const loginOf = (column: string): ReturnType<typeof sql<string>> =>
    sql`(select login from accounts where accounts.id = ${sql.ref(column)})`;
  return db
    .selectFrom("formerHoldings")
    .select(["id", "agreementId", "accountId", "repositoryId", "repo", "title", "endedAt"])
    .select([loginOf("account_id").as("owner"), loginOf("to_account_id").as("to")]);
}

/**
 * Leaves the account that an agreement is leaving its records as they stand, and tells its owners.
 * The caller holds the agreement alone, so no signature is on its way.
 */
export async function leaveRecords(
  tx: Services,
  { id: agreementId, accountId, repositoryId, owner, repo, title }: Agreement,
  receiver: { id: number; login: string },
): Promise<void> {
  // An account that gets it back reads everything again.
  await tx.db
    .deleteFrom("formerHoldings")
    .where((row) => row.and({ agreementId, accountId: receiver.id }))
    .execute();
  const { id } = await tx.db
    .insertInto("formerHoldings")
    .values({ agreementId, accountId, repositoryId, repo, title, toAccountId: receiver.id })
    .returning("id")
    .executeTakeFirstOrThrow();
  await keepSignatures(tx, id, agreementId);
  await mailOwners(tx, accountId, {
    subject: `The agreement for ${title} now belongs to ${receiver.login}`,
    paragraphs: [
      `The agreement for ${title} has moved from ${owner} to ${receiver.login}, with its signatures.`,
      `${owner} keeps the signatures that it held until now. You can read and export them, but not change them.`,
    ],
    link: { label: "See the records", path: holdingPath(id) },
  });
}

/** Call it before a purge, which destroys what the agreement's former holders kept too. */
export async function announcePurge(tx: Services, agreementId: number): Promise<void> {
  const holdings = await selectHoldings(tx).where("agreementId", "=", agreementId).execute();
  for (const { accountId, owner, title, to } of holdings) {
    await audit(tx, {
      action: "agreement.purged",
      subject: { type: "agreement", id: agreementId },
      accountId,
      before: { title },
    });
    await mailOwners(tx, accountId, {
      subject: `The records of ${title} were purged`,
      paragraphs: [
        `This instance's admin has purged the agreement for ${title}, which moved from ${owner} to ${to}. The signatures that ${owner} kept are destroyed with it.`,
        "Exports and receipts that you downloaded earlier stay valid.",
      ],
      link: { label: "See your agreements", path: "/agreements" },
    });
  }
}
