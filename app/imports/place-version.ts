import { versionLabel } from "~/agreements/agreement";
import type { VersionRef } from "~/agreements/versions.server";
import type { FileFormat } from "~/signatures/origin";
import { isOwnFormat } from "./files/table";
import type { FileSignature } from "./files/types";

/* Which version a row counts for. `versions` are of the row's kind, newest first. */

export type Placement = {
  version: VersionRef;
  major: number;
  isOtherText: boolean;
  /** The text has changed materially, and nothing in the row says on which side of that it falls. */
  isGuess: boolean;
};

export const NEEDS_DATE =
  "The row has no date, and the text has changed materially here, so it does not show which text was signed. Add the date of signing.";

/** An undated signature was given by the time it was revoked; without that either, it is null. */
export function signingDate({ signedAt, revokedAt }: FileSignature): Date | null {
  return signedAt ?? revokedAt;
}

/** Leaves out the major versions that began after the row was signed. The first always stays. */
function existingAt(date: Date | null, versions: VersionRef[]): VersionRef[] {
  const begun = versions.find(({ minor, createdAt }) => minor === 0 && date && createdAt <= date);
  return versions.filter(({ major }) => major <= (begun ?? versions.at(-1)!).major);
}

/** A text's hash shows what was signed, whenever that text was published here. */
function findSameText(
  row: FileSignature,
  versions: VersionRef[],
  dated: VersionRef[],
): VersionRef | undefined {
  const same = versions.filter(({ sha256 }) => sha256 === row.textHash);
  const fitting =
    same.find((version) => versionLabel(version) === row.version) ??
    same.find((version) => dated.includes(version));
  // An imported record's hash is only that of the text which its import assigned to it.
  return fitting ?? (row.source === "imported" ? undefined : same.at(-1));
}

/** What was outdated where it came from never lands on the current major version. */
export function placeRow(
  row: FileSignature,
  format: FileFormat,
  versions: VersionRef[],
): Placement {
  const current = versions[0]!;
  const date = signingDate(row);
  const dated = existingAt(date, versions);
  const isGuess = date === null && dated.length < versions.length;
  const on = (version: VersionRef, isOtherText: boolean): Placement => ({
    version,
    major: version.major,
    isOtherText,
    isGuess,
  });
  // Other tools' versions say nothing about ours.
  if (!isOwnFormat(format)) return on(dated[0]!, false);

  const isAllowed = ({ major }: VersionRef): boolean => !row.outdated || major < current.major;
  const exact = findSameText(row, versions.filter(isAllowed), dated);
  if (exact) return { ...on(exact, false), isGuess: false };

  const allowed = dated.filter(isAllowed);
  const major = Number(/^\d{1,6}/.exec(row.version ?? "")?.[0] ?? current.major);
  const alike =
    allowed.find((version) => versionLabel(version) === row.version) ??
    allowed.find((version) => version.major === major);
  const version = alike ?? (row.outdated ? undefined : dated[0]);
  if (version) return on(version, row.textHash !== null);
  // Negative, so that one person's signatures of several older texts stay apart.
  return { ...on(versions.at(-1)!, false), major: -major };
}
