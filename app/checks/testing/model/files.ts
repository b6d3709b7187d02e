/**
 * Files to import, and the version for which a row counts: "What happens to each row" in records.md.
 * A row's `date` is a time in the story, or null. Its `act` is the same wherever the row recurs.
 */
import { currentMajor, liveAgreement, majorOn } from "./agreements";
import { isWaiting } from "./lists";
import { skipIf } from "./world";

export function keepFile(world, { format, rows }) {
  const withActs = rows.map((row) => ({ ...row, act: JSON.stringify([format, row]) }));
  world.files.push({ label: `file ${world.now}`, format, rows: withActs });
  return world.files.at(-1);
}

export function exportSignatures(world, { agreement: label }) {
  const agreement = liveAgreement(world, label);
  const common = (kind, { act, date, texts, major, revoked }) => ({
    ...{ kind, act, date, texts, isRevoked: Boolean(revoked) },
    isOutdated: major < currentMajor(agreement, kind),
  });
  const individuals = agreement.signatures.map((signature) => ({
    ...common("individual", signature),
    person: signature.person,
    address: signature.address,
  }));
  const companies = agreement.corporateSignatures.map((signature) => ({
    ...common("corporate", signature),
    from: signature.company.label,
    name: signature.company.name,
    signedOnline: signature.source === "here" || signature.signedOnline,
    signatory: signature.signatory ?? signature.namedInFile,
    isApproved: signature.isApproved,
    waits: isWaiting(agreement, signature),
    entries: agreement.entries
      .filter(({ company, state }) => company === signature.company && state === "active")
      .map(({ type, value }) => ({ type, value })),
  }));
  const rows = [...individuals, ...companies];
  skipIf(rows.length === 0, "There is nothing to export");
  world.files.push({ label: `file ${world.now}`, format: "export", rows });
}

function majorOfExported(agreement, { kind, date, isOutdated }, { text, major, minor }) {
  const versions = agreement.versions[kind];
  const current = currentMajor(agreement, kind);
  const sameNumber = versions.find((v) => v.major === major && v.minor === minor);
  const counted =
    versions.find((version) => version.text === text)?.major ??
    Math.min(sameNumber?.major ?? current, majorOn(agreement, kind, date));
  return isOutdated ? Math.min(counted, current - 1) : counted;
}

/** Where a row goes: null if it is rejected, and major 0 for a text older than any here. */
export function placeRow(world, agreement, kind, row) {
  if (row.date === null && currentMajor(agreement, kind) > 1) return null;
  const date = row.date ?? world.now;
  const majors = row.texts?.map((text) => majorOfExported(agreement, row, text));
  skipIf(new Set(majors).size > 1, "Which of its major version's texts does the row name?");
  const major = majors?.[0] ?? majorOn(agreement, kind, date);
  const texts = [
    ...agreement.versions[kind].filter((v) => v.major === major),
    ...(row.texts ?? []),
  ];
  return { act: row.act, source: "import", date, isUndated: row.date === null, major, texts };
}

/** An undated row cannot show that it is later than a decision, which an import never undoes. */
export const isNoLaterThan = (row, at) => row.date === null || row.date <= at;
