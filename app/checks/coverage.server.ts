import { sql, type Expression, type RawBuilder } from "kysely";
import { getEmailHolders, oldestAddressProof, verifiedEmailsOf } from "~/access/users.server";
import type { Agreement, TextKind } from "~/agreements/agreement";
import { exclusionsOf, type ExclusionMatch } from "~/agreements/exclusions/match.server";
import { settingsOf } from "~/agreements/settings";
import { currentMajors } from "~/agreements/versions.server";
import type { Listing } from "~/companies/listing";
import { listingsOf, type AccountListing } from "~/companies/listings.server";
import type { Account } from "~/github/types";
import { accountsWithIds } from "~/installations/accounts.server";
import type { Config } from "~/platform/config";
import type { Services } from "~/platform/context";
import { addToGroup } from "~/platform/grouping";
import { unrevokedSignatures, type UnrevokedSignature } from "~/signatures/fragments.server";
import { loginHolder } from "./login-holders.server";
import { matchAnyOf } from "./patterns";
import {
  asOpener,
  companyStates,
  decide,
  stateWith,
  type AccountFacts,
  type Appearance,
  type CompanyState,
  type Coverage,
  type OfflineSignature,
  type PersonVerdict,
  type UnrevokedState,
} from "./verdict";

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
async function readFacts(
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

/** Copilot's agent and its reviewer. Their login, "Copilot", does not say that they are bots. */
const COPILOT_IDS = [198982749, 175728472];

/** The id in `ID+login@users.noreply.github.com`, or in Enterprise Server's form of it. */
export function noreplyAccountId({ github }: Config, email: string): number | null {
  const [, id, host] = /^(\d{1,15})\+[^@]+@users\.noreply\.(.+)$/.exec(email) ?? [];
  const isGitHub = host === "github.com" || host === new URL(github.url).hostname;
  return id && isGitHub ? Number(id) : null;
}

export type AgreementCoverage = Coverage & { hasCorporateText: boolean };

/** Of several rows about one account, the last counts. */
function byAccount<Row extends { accountId: number }>(rows: Row[]): Map<number, Row> {
  return new Map(rows.map((row) => [row.accountId, row]));
}

function toCoverage(
  agreement: Agreement,
  facts: Facts,
  emailHolders: Coverage["emailHolders"],
): AgreementCoverage {
  const majorOf = (text: TextKind): number | undefined =>
    facts.majors.find(({ kind }) => kind === text)?.major;
  const signedAccounts = new Map<number, UnrevokedState>();
  const claimed = new Map<number, UnrevokedState>();
  const offlineSignatures = new Map<string, OfflineSignature[]>();
  // Oldest version first, so that a current signature has the last word.
  const signatures = facts.signatures.toSorted((a, b) => a.major - b.major);
  for (const { accountId, namesAccount, offlineEmail, major } of signatures) {
    const state = major === majorOf("individual") ? "current" : "outdated";
    if (offlineEmail) addToGroup(offlineSignatures, offlineEmail, { state, accountId });
    else if (accountId !== null) (namesAccount ? signedAccounts : claimed).set(accountId, state);
  }
  const listings = new Map<number, Listing[]>();
  for (const listing of facts.listings) addToGroup(listings, listing.accountId, listing);

  const known = new Map(facts.accounts.map((account) => [account.id, account]));
  const verified = byAccount(facts.verified);
  const excluded = byAccount(facts.exclusions.filter((match) => match.type !== "pattern"));
  const matchesPattern = matchAnyOf(
    facts.exclusions.flatMap((match) => (match.type === "pattern" ? match.value : [])),
  );
  function factsOf(id: number): AccountFacts {
    const login = known.get(id)?.login ?? null;
    return {
      login,
      isBot: known.get(id)?.type === "Bot" || COPILOT_IDS.includes(id),
      verifiedEmails: verified.get(id)?.emails ?? null,
      signature: signedAccounts.get(id) ?? null,
      claimedSignature: claimed.get(id) ?? null,
      exclusion: excluded.get(id)?.type ?? (login && matchesPattern(login) ? "pattern" : null),
      listings: listings.get(id) ?? [],
    };
  }
  return {
    accounts: new Map(facts.accountIds.filter((id) => id !== null).map((id) => [id, factsOf(id)])),
    emailHolders,
    offlineSignatures,
    matchesPattern,
    ...settingsOf(agreement),
    hasCorporateText: majorOf("corporate") !== undefined,
  };
}

/** Gathers what `decide` needs for these people, in at most two queries. */
export async function loadCoverage(
  services: Services,
  agreement: Agreement,
  appearances: Appearance[],
): Promise<AgreementCoverage> {
  const unlinked = appearances.filter(({ accountId, email }) => accountId === null && email);
  const emailHolders = await getEmailHolders(services, [
    ...new Set(unlinked.map(({ email }) => email)),
  ]);
  const linkedIds = appearances.flatMap(({ accountId }) => accountId ?? []);
  const ids = [...new Set([...linkedIds, ...emailHolders.values()])];
  const emails = [...new Set(appearances.map(({ email }) => email))];
  const facts = await readFacts(services, agreement, sql`${ids}::bigint[]`, emails);
  return toCoverage(agreement, facts, emailHolders);
}

/** Who holds the login, and what `decide` needs for them, in one query. */
export async function loadLoginCoverage(
  services: Services,
  agreement: Agreement,
  login: string,
): Promise<{ accountId: number | null; coverage: Coverage }> {
  const holder = sql<(number | null)[]>`array[${loginHolder(login, agreement.id)}]`;
  const facts = await readFacts(services, agreement, holder, []);
  return {
    accountId: facts.accountIds[0] ?? null,
    coverage: toCoverage(agreement, facts, new Map()),
  };
}

/** What the check would say of this account if it opened a pull request. It checks no rights. */
export async function decideAccount(
  services: Services,
  agreement: Agreement,
  accountId: number,
): Promise<PersonVerdict> {
  const opener = [asOpener(accountId)];
  return decide(opener, await loadCoverage(services, agreement, opener))[0] as PersonVerdict;
}
