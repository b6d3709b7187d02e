import { sql, type Expression, type RawBuilder } from "kysely";
import type { Agreement, TextKind } from "~/agreements/agreement";
import { currentMajors } from "~/agreements/versions.server";
import { oldestAddressProof, verifiedEmailsOf } from "~/auth/users.server";
import { listingsOf, type AccountListing } from "~/companies/standing.server";
import type { Account } from "~/github/types";
import { accountsWithIds } from "~/installations/accounts.server";
import type { Services } from "~/platform/context";
import { unrevokedSignatures, type UnrevokedSignature } from "~/signatures/standing.server";
import { exclusionsOf, type ExclusionMatch } from "./exclusions/match.server";

/** What each subject holds on some accounts and addresses. */
export type Facts = {
  /** As they were asked for; a login that nobody holds gives null. */
  accountIds: (number | null)[];
  accounts: Pick<Account, "id" | "login" | "type">[];
  verified: { accountId: number; emails: string[] }[];
  exclusions: ExclusionMatch[];
  listings: Omit<AccountListing, "acknowledgedAt">[];
  signatures: UnrevokedSignature[];
  majors: { kind: TextKind; major: number }[];
};

const ids = sql<number[]>`(select ids from asked)::bigint[]`;

function rowsOf(query: Expression<unknown>): RawBuilder<unknown> {
  return sql`(select coalesce(json_agg(found), '[]') from (${query}) found)`;
}

/** One statement, so that a verdict rests on one moment of the database, and on one round trip. */
export async function readFacts(
  { db, config }: Pick<Services, "db" | "config">,
  agreement: Agreement,
  accountIds: Expression<(number | null)[]>,
  emails: string[],
): Promise<Facts> {
  const addresses = sql<
    string[]
  >`(select ${emails}::text[]) || array(select unnest(emails) from verified)`;
  const { rows } = await sql<Facts>`
    with asked as materialized (select ${accountIds} as ids), 
      verified as (${verifiedEmailsOf(ids, oldestAddressProof(config))})
    select to_json(${ids}) as account_ids,
      ${rowsOf(accountsWithIds(ids))} as accounts,
      ${rowsOf(sql`table verified`)} as verified,
      ${rowsOf(exclusionsOf(agreement, ids))} as exclusions,
      ${rowsOf(listingsOf(config, agreement.id, ids))} as listings,
      ${rowsOf(unrevokedSignatures(agreement.id, ids, addresses))} as signatures,
      ${rowsOf(currentMajors(agreement.id))} as majors`.execute(db);
  return rows[0]!;
}
