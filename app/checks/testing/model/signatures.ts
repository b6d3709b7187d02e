/** Individual signatures: records.md, and withdrawal and erasure in evidence.md. */
import { currentMajor, currentVersion, liveAgreement } from "./agreements";
import { homeAddress } from "./cast";
import { hasEverProved, needSession, provedAddresses, proverOf } from "./people";
import { labelled, refuseIf, skipIf, spend } from "./world";

export const isLive = ({ revoked }) => !revoked;

/** A signer is `{person, address}`. Without an account, the address stands for its recent prover. */
export const signerOf = (world, { person, address }) => ({
  person: person ?? (world.proofs[address]?.isOld ? null : proverOf(world, address)),
  address: address ?? null,
});

export function isSameSigner(a, b) {
  return a.person || b.person ? a.person === b.person : a.address === b.address;
}

/** Two signers who are not the same, but whom an address links or once linked. */
export function mayBeConfused(world, a, b) {
  const links = (one, other) =>
    one.address &&
    (one.address === other.address || hasEverProved(world, other.person, one.address));
  return !isSameSigner(a, b) && Boolean(links(a, b) || links(b, a));
}

export const signaturesOf = (agreement, signer) =>
  agreement.signatures.filter((signature) => isSameSigner(signature, signer));

export function record(world, agreement, signature) {
  const label = signature.label ?? `signature ${world.now}`;
  agreement.signatures.push({ label, act: label, revoked: null, ...signature });
}

export function sign(world, { agreement: label, person }) {
  const agreement = liveAgreement(world, label);
  needSession(world, person);
  const version = currentVersion(agreement, "individual");
  const hasSigned = signaturesOf(agreement, { person }).some(
    (s) => isLive(s) && s.major === version.major && s.source === "here",
  );
  skipIf(hasSigned, "Signing twice returns the first signature");
  record(world, agreement, {
    person,
    address: homeAddress(person),
    source: "here",
    major: version.major,
    texts: [version],
    date: world.now,
  });
}

/** The revocations, withdrawals and erasures made here, as signers with a time. */
export function decisions(agreement) {
  const revocations = agreement.signatures
    .filter(({ revoked }) => revoked && revoked.by !== "file")
    .map(({ person, address, revoked }) => ({ person, address, at: revoked.at }));
  const departures = agreement.departures.flatMap(({ person, addresses, at }) =>
    [null, ...addresses].map((address) => ({ person, address, at })),
  );
  return [...revocations, ...departures];
}

/**
 * A signature that names only an address belongs to the first account that proves it, and ends at
 * once if that account withdrew or was revoked after its date.
 */
export function claimSignatures(world, { person }) {
  const addresses = provedAddresses(world, person);
  for (const agreement of world.agreements) {
    const endings = decisions(agreement).filter((decision) => decision.person === person);
    for (const signature of agreement.signatures) {
      if (signature.person || !addresses.includes(signature.address)) continue;
      signature.person = person;
      const isOvertaken = endings.some(({ at }) => signature.isUndated || signature.date <= at);
      if (isOvertaken) signature.revoked ??= { by: "claim", at: world.now };
    }
  }
}

export function enterFromPaper(world, { agreement: label, person, address, date }) {
  const agreement = liveAgreement(world, label);
  const signer = signerOf(world, { person, address });
  const version = currentVersion(agreement, "individual");
  const inForce = agreement.signatures.filter((s) => isLive(s) && s.major === version.major);
  skipIf(
    inForce.some((s) => isSameSigner(s, signer) || mayBeConfused(world, s, signer)),
    "Is a second signature entered?",
  );
  const signature = { ...signer, source: "paper", major: version.major, texts: [version], date };
  record(world, agreement, signature);
}

function withOthers(agreement, label) {
  const signature = labelled(agreement.signatures, label);
  skipIf(signature.mayBeMissing, "Was it stored?");
  const all = signaturesOf(agreement, signature);
  const place = all.indexOf(signature);
  return { signature, earlier: all.slice(0, place), later: all.slice(place + 1) };
}

export function revoke(world, { agreement: agreementLabel, signature: label }) {
  const { signature, earlier, later } = withOthers(liveAgreement(world, agreementLabel), label);
  skipIf(signature.revoked, "It is revoked already");
  const isBeside = (other) => isLive(other) && other.major === signature.major;
  const isOwn = signature.source === "here";
  skipIf(isOwn && later.some(isBeside), "Does a record that came later go with it?");
  // A signature given here takes the earlier record with it, but not the other way round.
  for (const ended of [signature, ...(isOwn ? earlier.filter(isBeside) : [])]) {
    ended.revoked = { by: "maintainer", at: world.now };
  }
}

export function undoRevocation(world, { agreement: agreementLabel, signature: label }) {
  const agreement = liveAgreement(world, agreementLabel);
  const { signature, earlier, later } = withOthers(agreement, label);
  skipIf(!signature.revoked, "It is not revoked");
  refuseIf(signature.revoked.by !== "maintainer", "It was withdrawn, or revoked in its file");
  refuseIf(signature.isErased, "It was erased");
  refuseIf(
    agreement.departures.some((d) => d.person === signature.person && d.at > signature.revoked.at),
    "The signer has withdrawn since",
  );
  const isBeside = (other) => isLive(other) && other.major === signature.major;
  const since = (other) => other.source === "here" && other.date > signature.revoked.at;
  refuseIf(later.filter(since).some(isBeside), "The signer has signed again");
  skipIf(later.length > 0 || earlier.some(isBeside), "Does that count as signing again?");
  signature.revoked = null;
}

function depart(world, agreement, person, by) {
  needSession(world, person);
  const own = signaturesOf(agreement, { person });
  for (const signature of own) signature.revoked ??= { by, at: world.now };
  const addresses = provedAddresses(world, person, { evenOld: true });
  agreement.departures.push({ person, addresses, at: world.now, isErasure: by === "erasure" });
  return own;
}

function skipIfOthersNameTheirAddress(world, agreement, person) {
  skipIf(
    agreement.signatures.some(
      (s) => s.person !== person && s.address && proverOf(world, s.address) === person,
    ),
    "Is a signature with another's account and their address theirs to end?",
  );
}

export function withdraw(world, { agreement: label, person }) {
  const agreement = liveAgreement(world, label);
  skipIf(!signaturesOf(agreement, { person }).some(isLive), "They have nothing to withdraw");
  skipIfOthersNameTheirAddress(world, agreement, person);
  depart(world, agreement, person, "signer");
}

export function erase(world, { agreement: label, person }) {
  const agreement = liveAgreement(world, label);
  spend(world, `erasures of ${person}`, 5);
  skipIfOthersNameTheirAddress(world, agreement, person);
  const forCompanies = agreement.corporateSignatures.filter((s) => s.signatory === person);
  const own = depart(world, agreement, person, "erasure").filter((s) => !s.isErased);
  skipIf(own.every((s) => s.mayBeMissing) && forCompanies.length === 0, "Nothing to erase");
  for (const signature of own) {
    if (signature.address) agreement.departures.at(-1).addresses.push(signature.address);
    Object.assign(signature, { isErased: true, address: null });
  }
  // A company's signature stays in force and loses its signatory.
  for (const signature of forCompanies)
    Object.assign(signature, { isErased: true, signatory: null });
}

/** Whether a signature covers `person`, or a commit that carries `address`. */
export function hasSigned(agreement, { person, address }) {
  return agreement.signatures.some((signature) => {
    if (signature.revoked || signature.major !== currentMajor(agreement, "individual"))
      return false;
    if (person && signature.person === person) return true;
    if (signature.source === "here" || !address || signature.address !== address) return false;
    // Once an account has the signature, its address covers only commits that are nobody's.
    return !signature.person || !person;
  });
}
