import { setImmediate as nextTurn } from "node:timers/promises";
import { versionLabel } from "~/agreements/agreement";
import type { VersionRef } from "~/agreements/versions.server";
import { signerName } from "~/signatures/digests.server";
import { formatDate } from "~/ui/format";
import { about } from "./files/notices";
import { isOwnFormat } from "./files/table";
import type { RejectedRow, SignatureFile, SignatureRow } from "./files/types";
import type { History, Recorded } from "./history.server";
import { NEEDS_DATE, placeRow, type Placement } from "./place-version";

/** GitHub's answer for a login in lower case: its holder's id, or why it names no person. */
export type Holders = Map<string, number | "organization" | "nobody">;

export type PlannedRow = {
  place: Placement;
  /** The row with its signer settled, and as the file has it. */
  row: SignatureRow;
  written: SignatureRow;
};

/** A row that was passed over, and that could mean something else on another day. */
export type SkippedRow = { written: SignatureRow; accountId: number | null };

export type Plan = {
  accepted: PlannedRow[];
  skipped: SkippedRow[];
  duplicates: number;
  rejected: RejectedRow[];
  notices: string[];
};

/** Between these, other requests are served. */
const ROWS_A_TURN = 2_000;

/** The logins that only GitHub can turn into accounts. A row imported before needs no answer. */
export function listOpenLogins(file: SignatureFile, history: History): string[] {
  const open = file.rows.flatMap((row) =>
    row.kind === "individual" &&
    row.accountId === null &&
    row.login &&
    history.ofRow(row).length === 0 &&
    !history.ofSkipped(row)?.accountId
      ? row.login.toLowerCase()
      : [],
  );
  return [...new Set(open)];
}

function settleSigner(written: SignatureRow, holders: Holders): SignatureRow | string {
  const email = written.email?.toLowerCase() ?? null;
  // A copy of every row would double what a large file takes in memory.
  const row = email === written.email ? written : { ...written, email };
  if (row.accountId !== null || row.login === null) return row;
  const holder = holders.get(row.login.toLowerCase());
  if (typeof holder === "number") return { ...row, accountId: holder };
  if (row.email) {
    const answers = [...row.answers, { label: "Login in the imported file", value: row.login }];
    return { ...row, login: null, answers };
  }
  return holder === "organization"
    ? `"${row.login}" is an organisation on GitHub, not a person. Write the signer's own login.`
    : `GitHub has no account with the login "${row.login}". It may have been renamed or deleted: write its present login, its account id or an e-mail address.`;
}

/** "duplicate", a reason to reject the row, or null if it is new. */
function compareWithTwins(row: SignatureRow, twins: Recorded[]): string | null {
  if (twins.length === 0) return null;
  if (!row.revokedAt || twins.some((twin) => twin.revokedAt ?? twin.erasedAt)) return "duplicate";
  return revokedOnlyInFile(row.revokedAt);
}

export function revokedOnlyInFile(revokedAt: Date): string {
  return `The file has this signature revoked on ${formatDate(revokedAt)}, but it is in force here, and an import changes no record. Revoke it on its page.`;
}

/** A row that was passed over before keeps the account that it stood for, and gets no newer. */
function asFirstRead(written: SignatureRow, history: History): SignatureRow {
  const skipped = history.ofSkipped(written);
  if (!skipped) return written;
  const { signedAt } = written;
  return {
    ...written,
    accountId: written.accountId ?? skipped.accountId,
    signedAt: signedAt && signedAt > skipped.readAt ? skipped.readAt : signedAt,
  };
}

function compareWithHistory(
  row: SignatureRow,
  isKept: (major: number) => boolean,
  others: Recorded[],
): string | null {
  const time = row.signedAt?.getTime();
  const twins = others.filter(({ signedAt }) => signedAt.getTime() === time);
  if (twins.length > 0) return compareWithTwins(row, twins);
  const predates = (end: Date | null): end is Date => end !== null && (time ?? 0) <= end.getTime();
  if (others.some(({ erasedAt }) => predates(erasedAt))) {
    return "This signer's record was erased at their request, so it is not imported again.";
  }
  if (row.revokedAt) return null;
  const coversRow = (other: Recorded): boolean =>
    !other.revokedAt &&
    isKept(other.major) &&
    (row.accountId === null || row.accountId === (other.accountId ?? other.holderId));
  if (others.some(coversRow)) return "duplicate";
  const ended = others.map(({ revokedAt }) => revokedAt).find(predates);
  return ended
    ? `This signer's signature was revoked here on ${formatDate(ended)}, and the row shows no later signing. Undo the revocation, or ask them to sign again.`
    : null;
}

/** Decides each individual row. `versions` are the text's for individuals, newest first. */
export async function planIndividuals(
  file: SignatureFile,
  versions: VersionRef[],
  history: History,
  holders: Holders,
): Promise<Plan> {
  const plan: Plan = { accepted: [], skipped: [], duplicates: 0, rejected: [], notices: [] };
  const seen = new Set<string>();

  const now = new Date();

  function skip(written: SignatureRow, { accountId, signedAt }: SignatureRow, why: string): string {
    const isOpenToChange = accountId !== written.accountId || (signedAt !== null && signedAt > now);
    if (isOpenToChange) plan.skipped.push({ written, accountId });
    return why;
  }

  function decide(written: SignatureRow): PlannedRow | string {
    if (versions.length === 0) return "This agreement has no text for individuals to sign.";
    const repeat = compareWithTwins(written, history.ofRow(written));
    if (repeat) return repeat;
    const row = settleSigner(asFirstRead(written, history), holders);
    if (typeof row === "string") return row;
    const place = placeRow(row, file.format, versions);
    // Our own export keeps a person's signature of each version; another tool's row adds nothing.
    const isKept = (major: number): boolean =>
      major === place.major || (major > place.major && !isOwnFormat(file.format));
    const known = compareWithHistory(row, isKept, history.ofSigner(row));
    if (known) return skip(written, row, known);
    if (place.isGuess) return NEEDS_DATE;
    // Rows that looked different in the file can turn out to be one account's.
    const period = row.revokedAt ? `${row.signedAt?.getTime()} ${row.revokedAt.getTime()}` : "";
    const identity = `${signerName(row)} ${place.major} ${period}`;
    if (seen.has(identity)) return skip(written, row, "duplicate");
    seen.add(identity);
    return { place, row, written };
  }

  const time = ({ signedAt }: SignatureRow): number => signedAt?.getTime() ?? Number.MAX_VALUE;
  const individuals = file.rows.filter(({ kind }) => kind === "individual");
  for (const [index, written] of individuals.sort((a, b) => time(a) - time(b)).entries()) {
    if (index % ROWS_A_TURN === 0) await nextTurn();
    const outcome = decide(written);
    if (typeof outcome !== "string") plan.accepted.push(outcome);
    else if (outcome === "duplicate") plan.duplicates++;
    else plan.rejected.push({ row: written.row, reason: outcome });
  }
  plan.accepted.sort((a, b) => a.row.row - b.row.row);
  if (versions[0]) plan.notices = listNotices(file, plan.accepted, versions[0]);
  return plan;
}

function listNotices(file: SignatureFile, accepted: PlannedRow[], current: VersionRef): string[] {
  const rows = (test: (planned: PlannedRow) => boolean): number[] =>
    accepted.filter(test).map(({ row }) => row.row);
  const label = versionLabel(current);
  const versionCount = new Set(accepted.map(({ row }) => row.version ?? "")).size;
  return [
    about(
      rows(({ row, written }) => row.login !== written.login),
      "No person on GitHub has the login, so the signature is recorded for its e-mail address alone",
    ),
    about(
      rows(({ place }) => place.major !== current.major),
      "A signature from before a material change is kept as outdated, and covers nobody",
    ),
    about(
      rows(({ place }) => place.isOtherText && place.major === current.major),
      "The text that was signed differs from this agreement's, but the signature counts for it",
    ),
    !isOwnFormat(file.format) && versionCount > 1
      ? `The file names ${versionCount} versions of its text. Unless they are older than a material change, all its signatures count for version ${label} here, so delete the rows that should not.`
      : undefined,
  ].filter((notice) => notice !== undefined);
}
