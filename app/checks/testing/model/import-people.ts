/** Importing individual signatures: "Import signatures" in records.md. */
import { isNoLaterThan, placeRow } from "./files";
import { holderOfLogin } from "./people";
import { decisions, isLive, isSameSigner, mayBeConfused, record, signerOf } from "./signatures";
import { skipIf } from "./world";

/** A row without an account's id stands for whoever holds its login today. */
const signerOfRow = (world, { person, login, address }) =>
  signerOf(world, { person: person ?? holderOfLogin(world, login), address });

/** The signature that a row makes, if any. */
function judge(world, agreement, row) {
  const signer = signerOfRow(world, row);
  const placed = placeRow(world, agreement, "individual", row);
  if (!placed || agreement.signatures.some(({ act }) => act === row.act)) return null;
  const isTheirs = (other) => isSameSigner(other, signer);
  const isInDoubt = (other) => mayBeConfused(world, other, signer);

  if (row.isRevoked) {
    const mayBeMissing = [...agreement.signatures, ...decisions(agreement)].some(
      (other) => isTheirs(other) || isInDoubt(other),
    );
    return { ...placed, ...signer, revoked: { by: "file" }, mayBeMissing };
  }

  const beside = agreement.signatures.filter((s) => isLive(s) && s.major === placed.major);
  const since = decisions(agreement).filter(({ at }) => isNoLaterThan(row, at));
  if (beside.some(isTheirs) || since.some(isTheirs)) return null;
  skipIf(beside.some(isInDoubt) || since.some(isInDoubt), "Whose address is it?");
  skipIf(
    agreement.signatures.some((s) => s.revoked?.by === "file" && isTheirs(s)),
    "Does a revocation in an earlier file hold against it?",
  );
  return { ...placed, ...signer };
}

/** A person's live rows become one signature with the earliest date. */
function skipIfRepeatsDiffer(world, agreement, rows) {
  const fates = rows.map((row) => ({
    ...signerOfRow(world, row),
    major: judge(world, agreement, row)?.major,
  }));
  const differ = (a, b) => isSameSigner(a, b) && (a.major !== b.major || a.address !== b.address);
  skipIf(
    fates.some((a) => fates.some((b) => differ(a, b) || mayBeConfused(world, a, b))),
    "Which of a person's rows stands?",
  );
}

export function importPeople(world, agreement, rows, format) {
  if (format !== "export") skipIfRepeatsDiffer(world, agreement, rows);
  const byDate = rows.toSorted((a, b) => (a.date ?? world.now) - (b.date ?? world.now));
  for (const [index, row] of byDate.entries()) {
    const signature = judge(world, agreement, row);
    const before = agreement.rowsRead.get(row.act);
    if (!before) agreement.rowsRead.set(row.act, signerOfRow(world, row));
    if (!signature) continue;
    // Importing a file again is harmless, even after a login has changed hands.
    if (before && row.login && before.person !== signature.person) continue;
    skipIf(before && !row.isRevoked, "Is a row imported that was passed over before?");
    record(world, agreement, { ...signature, label: `signature ${world.now}.${index}` });
  }
}
