import { sql } from "kysely";
import type { Agreement } from "~/agreements/agreement";
import type { Listing } from "~/companies/listing";
import { listingsOf, type AccountListing } from "~/companies/listings.server";
import type { Services } from "~/platform/context";
import { companyStates, stateWith, type CompanyState } from "./verdict";

export type Employment = Omit<AccountListing, keyof Listing> & {
  companyName: string;
  state: CompanyState;
};

/** Where these accounts stand with each company that lists them; the nearest to covered first. */
export async function listEmployments(
  { db, config }: Pick<Services, "db" | "config">,
  agreement: Agreement,
  accountIds: number[],
): Promise<Employment[]> {
  if (accountIds.length === 0) return [];
  const { rows } = await listingsOf(config, agreement.id, sql`${accountIds}::bigint[]`).execute(db);
  return rows
    .map((listing) => {
      const { accountId, companyId, companyName, acknowledgedAt } = listing;
      const state = stateWith(listing, agreement);
      return { accountId, companyId, companyName, acknowledgedAt, state };
    })
    .sort((a, b) => companyStates.indexOf(a.state) - companyStates.indexOf(b.state));
}
