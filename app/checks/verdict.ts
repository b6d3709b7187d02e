import type { AgreementSettings } from "~/agreements/settings";
import type { Listing, MatchingEntry } from "~/companies/listing";

export type Role = "opener" | "author" | "committer" | "co-author";

/** One identity in one role. `commitSha` is the first of the commits that name it. */
export type Appearance = {
  role: Role;
  accountId: number | null;
  /** Lower case; empty for the opener. */
  email: string;
  name: string;
  commitSha: string | null;
  commitCount: number;
};

export function asOpener(accountId: number | null): Appearance {
  return { role: "opener", accountId, email: "", name: "", commitSha: null, commitCount: 0 };
}

export type UnrevokedState = "current" | "outdated";

/** Where an account stands with one company, from the nearest to being covered. */
export const companyStates = [
  "covered",
  "acknowledgement_needed",
  "address_expired",
  "approval_pending",
  "outdated",
  "shut_out",
] as const;
export type CompanyState = (typeof companyStates)[number];

/** A signature from paper or an import. `accountId` is null until some account has proved it. */
export type OfflineSignature = { state: UnrevokedState; accountId: number | null };

export type AccountFacts = {
  /** Null for an account that we know only by its id. */
  login: string | null;
  isBot: boolean;
  /** Those whose proof has not aged. Null until the account has signed in here. */
  verifiedEmails: string[] | null;
  signature: UnrevokedState | null;
  /** One that names only an address, which this account was the first to prove. */
  claimedSignature: UnrevokedState | null;
  exclusion: "user" | "team" | "members" | "pattern" | null;
  listings: Listing[];
};

/** All that an agreement says about some people. */
export type Coverage = AgreementSettings & {
  accounts: Map<number, AccountFacts>;
  /** For addresses that GitHub linked to nobody: the account that verified one, or that it names. */
  emailHolders: Map<string, number>;
  /** By the address that they name. */
  offlineSignatures: Map<string, OfflineSignature[]>;
  /** For a login that has no account here; an account's `exclusion` already tells. */
  matchesPattern: (login: string) => boolean;
};

export const coveringReasons = [
  "bot",
  "ai_tool",
  "excluded",
  "company",
  "signed",
  "signed_offline",
] as const;

export const blockingReasons = [
  "not_signed",
  "text_changed",
  "individual_signature_needed",
  "acknowledgement_needed",
  "company_approval_pending",
  "company_text_changed",
  "ai_author",
  "bot_not_exempt",
  "unknown_email",
  "no_email",
  "deleted_account",
  "address_expired",
  "sign_in_needed",
] as const;

export type CoveringReason = (typeof coveringReasons)[number];
export type BlockingReason = (typeof blockingReasons)[number];
export type Reason = CoveringReason | BlockingReason;

export type PersonVerdict = {
  accountId: number | null;
  login: string | null;
  /** The company that the reason is about. */
  companyName: string | null;
  covered: boolean;
  reason: Reason;
  /** If they block, only the appearances that do. */
  appearances: [Appearance, ...Appearance[]];
};

const companyObstacles = {
  acknowledgement_needed: "acknowledgement_needed",
  address_expired: "address_expired",
  approval_pending: "company_approval_pending",
  outdated: "company_text_changed",
} as const;

const companyReasons: Reason[] = [
  "company",
  "individual_signature_needed",
  ...Object.values(companyObstacles),
];

function isCovering(reason: Reason): reason is CoveringReason {
  return (coveringReasons as readonly Reason[]).includes(reason);
}

/** A company's word alone covers nobody. A domain is in effect only once it has been proved. */
function isVouchedFor(entry: MatchingEntry, { approval, confirmation }: Listing): boolean {
  return (
    entry.type === "domain" ||
    confirmation !== null ||
    approval === "approved" ||
    entry.predatesVouching
  );
}

export function stateWith(
  listing: Listing,
  { employeesAcknowledge }: Pick<Coverage, "employeesAcknowledge">,
): CompanyState {
  const { entries, signature, approval, confirmation } = listing;
  if (entries.some(({ type }) => type === "shut_out")) return "shut_out";
  if (signature === "outdated") return "outdated";
  if (approval === "pending") return "approval_pending";

  const vouched = entries.filter((entry) => isVouchedFor(entry, listing));
  const best = vouched.length > 0 ? vouched : entries;
  if (best.every(({ isExpired }) => isExpired)) return "address_expired";
  const lacksClick = employeesAcknowledge && confirmation !== "explicit";
  return vouched.length === 0 || lacksClick ? "acknowledgement_needed" : "covered";
}

/**
 * Anyone can list an address or an organisation, and name anyone in a trailer. A check that then
 * said "listed" would tell them who is behind it.
 */
function mayBeTold(listing: Listing): boolean {
  const isKnown = (entry: MatchingEntry): boolean =>
    entry.type === "user" || isVouchedFor(entry, listing);
  return listing.hasActed || listing.entries.some(isKnown);
}

type Employer = { name: string; state: Exclude<CompanyState, "shut_out"> };

/** The company that comes nearest to covering the account. */
function employerOf(listings: Listing[], isOpener: boolean, coverage: Coverage): Employer | null {
  const employers = listings.flatMap((listing): Employer[] => {
    const state = stateWith(listing, coverage);
    const counts = state !== "shut_out" && (isOpener || mayBeTold(listing));
    return counts ? [{ name: listing.companyName, state }] : [];
  });
  const rank = ({ state }: Employer): number => companyStates.indexOf(state);
  return employers.sort((a, b) => rank(a) - rank(b))[0] ?? null;
}

/** Someone in a pull request, with what all their appearances there have in common. */
type Person = {
  accountId: number | null;
  account: AccountFacts | undefined;
  employer: Employer | null;
  /** One of their commits carries the address of a current signature that nobody has claimed. */
  canClaim: boolean;
};

/** A signature that belongs to one account does nothing for a later holder of its address. */
function offlineStates(
  email: string,
  { accountId, account }: Person,
  coverage: Coverage,
): UnrevokedState[] {
  const named = [email, ...(account?.verifiedEmails ?? [])]
    .flatMap((address) => coverage.offlineSignatures.get(address) ?? [])
    .filter((offline) => accountId === null || (offline.accountId ?? accountId) === accountId)
    .map(({ state }) => state);
  return account?.claimedSignature ? [account.claimedSignature, ...named] : named;
}

function exemption(
  { role, email }: Appearance,
  account: AccountFacts | undefined,
  coverage: Coverage,
): CoveringReason | null {
  if (account?.isBot && coverage.exemptBots) return "bot";
  if (coverage.aiToolEmails.includes(email) && (role === "co-author" || coverage.allowAiAuthors)) {
    return "ai_tool";
  }
  return account?.exclusion ? "excluded" : null;
}

function reasonFor(appearance: Appearance, person: Person, coverage: Coverage): Reason {
  const { account, employer, canClaim } = person;
  // Exemptions come first, so that an exempt person's signing changes no check.
  const exempt = exemption(appearance, account, coverage);
  if (exempt) return exempt;

  const { role, email } = appearance;
  const company = employer?.state;
  if (company === "covered" && !coverage.employeesSignIndividually) return "company";
  if (account?.signature === "current") return company === "covered" ? "company" : "signed";

  const offline = offlineStates(email, person, coverage);
  if (offline.includes("current")) return "signed_offline";

  if (coverage.aiToolEmails.includes(email)) return "ai_author";
  if (!account) return role === "opener" ? "deleted_account" : email ? "unknown_email" : "no_email";
  if (account.isBot) return "bot_not_exempt";
  if (canClaim) return "sign_in_needed";
  if (company === "covered") return "individual_signature_needed";
  if (company) return companyObstacles[company];
  return account.signature || offline.includes("outdated") ? "text_changed" : "not_signed";
}

/** The facts without what a person has not let anyone learn, for a question asked about them. */
export function withoutUntold(coverage: Coverage, accountId: number): Coverage {
  const account = coverage.accounts.get(accountId);
  if (!account) return coverage;
  const told = { ...account, listings: account.listings.filter(mayBeTold) };
  return { ...coverage, accounts: new Map([[accountId, told]]) };
}

/** Returns who is behind each of these appearances. */
function identify(appearances: Appearance[], coverage: Coverage): (one: Appearance) => Person {
  const idOf = ({ accountId, email }: Appearance): number | null =>
    accountId ?? coverage.emailHolders.get(email) ?? null;
  const isUnclaimed = ({ email }: Appearance): boolean =>
    (coverage.offlineSignatures.get(email) ?? []).some(
      ({ state, accountId }) => state === "current" && accountId === null,
    );
  const openers = new Set(appearances.filter(({ role }) => role === "opener").map(idOf));
  const claimants = new Set(appearances.filter(isUnclaimed).map(idOf));
  return (appearance) => {
    const accountId = idOf(appearance);
    const account = accountId === null ? undefined : coverage.accounts.get(accountId);
    const employer = employerOf(account?.listings ?? [], openers.has(accountId), coverage);
    return { accountId, account, employer, canClaim: claimants.has(accountId) };
  };
}

/** A reason for each person. Someone is covered only if every appearance of theirs is. */
export function decide(appearances: Appearance[], coverage: Coverage): PersonVerdict[] {
  const personBehind = identify(appearances, coverage);
  const people = new Map<string, PersonVerdict>();
  for (const appearance of appearances) {
    const { email, name, role } = appearance;
    const person = personBehind(appearance);
    const { accountId, account, employer } = person;
    const reason = reasonFor(appearance, person, coverage);
    const covered = isCovering(reason);

    const key = JSON.stringify(accountId ?? (email || [role === "opener", name]));
    const known = people.get(key);
    if (!known || (known.covered && !covered)) {
      people.set(key, {
        accountId,
        login: account?.login ?? null,
        companyName: (companyReasons.includes(reason) && employer?.name) || null,
        covered,
        reason,
        appearances: [appearance],
      });
    } else if (known.covered === covered) {
      known.appearances.push(appearance);
    }
  }
  return [...people.values()];
}
