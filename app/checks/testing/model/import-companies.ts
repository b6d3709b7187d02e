/** Importing corporate signatures with their lists: "Import companies" in companies.md. */
import { holdIfNeeded, recordForCompany } from "./corporate";
import { isHeldByRevoked, isRefused, proves } from "./domains";
import { isNoLaterThan, placeRow } from "./files";
import { entriesLike, putOnList } from "./lists";
import { hasList, newCompany, signaturesFor } from "./managers";
import { holderOfLogin } from "./people";
import { skipIf } from "./world";

const signedHere = (company, agreement) =>
  signaturesFor(company, agreement).some(({ source }) => source === "here");

const namesakesOf = (world, agreement, { name }) =>
  world.companies.filter((company) => company.name === name && hasList(company, agreement));

const wasRevokedSince = (company, agreement, row) =>
  signaturesFor(company, agreement).some(
    ({ revoked }) => revoked?.by === "maintainer" && isNoLaterThan(row, revoked.at),
  );

/** An import brings back no entry that was removed here. */
const newEntries = (agreement, company, entries) =>
  entries.filter((entry) => entriesLike(agreement, company, entry).length === 0);

function joinLists(agreement, company, entries) {
  for (const entry of newEntries(agreement, company, entries)) {
    const isDomain = entry.type === "domain";
    const waits = isDomain && (entry.isUnproved || isRefused(agreement, company, entry.value));
    skipIf(
      isDomain && !waits && isHeldByRevoked(agreement, company, entry.value),
      "Is an imported domain newly proved?",
    );
    putOnList(agreement, company, entry, waits ? null : "file");
  }
}

/** EasyCLA's lists count as they are. CLAHub's row lists its signer, and a domain on their word. */
function entriesOfRow(world, { entries, login, address, domain }) {
  const listed = entries ?? [
    { type: "user", value: login },
    { type: "domain", value: domain, isUnproved: !proves(address, domain) },
  ];
  return listed.map((e) =>
    e.type === "user" ? { ...e, value: holderOfLogin(world, e.value) } : e,
  );
}

/** Rows with one name become one company, but never join one that signed online or is unapproved. */
function companyToJoin(world, agreement, row) {
  const open = namesakesOf(world, agreement, row).filter(
    (company) =>
      !signedHere(company, agreement) &&
      signaturesFor(company, agreement).every(({ isApproved }) => isApproved),
  );
  const isOfOnlineOrigin = (company) =>
    signaturesFor(company, ...world.agreements).some((s) => s.signedOnline || s.source === "here");
  skipIf(open.length > 1 || open.some(isOfOnlineOrigin), "Which namesake does it join?");
  return open[0];
}

/** Whether a namesake in force has shut anyone out, or removed someone whom the row lists. */
function mayUndoListChange(world, agreement, row, home) {
  const listed = row.from ? row.entries : entriesOfRow(world, row);
  const undoes = (company) => (entry) =>
    entry.company === company &&
    (entry.type === "shut_out"
      ? entry.state === "active"
      : entry.state === "removed" &&
        !entry.wasRefused &&
        listed.some(({ type, value }) => type === entry.type && value === entry.value));
  return namesakesOf(world, agreement, row).some(
    (company) =>
      company !== home &&
      signaturesFor(company, agreement).some(({ revoked }) => !revoked) &&
      agreement.entries.some(undoes(company)),
  );
}

function holdAfterDecision(world, agreement, row, home) {
  const revoked = namesakesOf(world, agreement, row).filter((company) =>
    signaturesFor(company, agreement).some(({ revoked }) => revoked?.by === "maintainer"),
  );
  const since = revoked.filter((company) => wasRevokedSince(company, agreement, row));
  const isOnlyOnline = (company) =>
    signaturesFor(company, agreement).every(({ source }) => source === "here");
  const stands = (company) => signaturesFor(company, agreement).some((s) => s.revoked?.stands);
  skipIf(!since.every(isOnlyOnline), "Is the revoked company the row's, or only a namesake?");
  skipIf(!since.every(stands), "Does a revocation that has ended hold a row up?");
  skipIf(
    revoked.some((company) => !since.includes(company) && signedHere(company, agreement)),
    "Does a row wait that is later than a namesake's revocation?",
  );
  skipIf(
    agreement.corporateSignatures.some(
      (s) => s.revoked && s.company.name !== row.name && (row.login || row.signatory),
    ),
    "Was a company of another name revoked that has the row's signatory?",
  );
  return since.length > 0 || mayUndoListChange(world, agreement, row, home)
    ? { isApproved: false, waitsFor: new Set(["revocation"]) }
    : {};
}

export function importFromAnotherTool(world, agreement, rows) {
  const known = new Set(agreement.rowsRead.keys());
  const before = new Set(agreement.corporateSignatures);
  const madeNow = new Map();
  const byDate = rows.toSorted((a, b) => (a.date ?? world.now) - (b.date ?? world.now));
  for (const [index, row] of byDate.entries()) {
    const placed = placeRow(world, agreement, "corporate", row);
    if (!placed || agreement.rowsRead.get(row.act)?.isStored) continue;
    agreement.rowsRead.set(row.act, { isStored: false });
    let company = madeNow.get(row.name) ?? companyToJoin(world, agreement, row);
    if (company && wasRevokedSince(company, agreement, row)) continue;
    skipIf(known.has(row.act), "Is a row imported that was passed over before?");

    skipIf(
      row.login && agreement.departures.some(({ isErasure }) => isErasure),
      "Is its signer someone who was erased, by login or by address?",
    );
    const approval = { isApproved: true, ...holdAfterDecision(world, agreement, row, company) };
    company ??= newCompany(world, row.name, `${row.name} ${world.now}.${index}`);
    madeNow.set(row.name, company);
    const isBeside = ({ revoked, major }) => !revoked && major === placed.major;
    // A row adds nobody to a signature that was here before its file.
    const present = signaturesFor(company, agreement).filter((s) => before.has(s) && !s.revoked);
    if (present.some(isBeside)) continue;
    if (!signaturesFor(company, agreement).some(isBeside)) {
      const label = `signature ${world.now}.c${index}`;
      const namedInFile = row.address && (world.holders[row.address] ?? row.address);
      recordForCompany(world, agreement, company, { ...placed, ...approval, label, namedInFile });
    }
    const isSuperseded = present.some(({ major }) => major > placed.major);
    if (!isSuperseded) joinLists(agreement, company, entriesOfRow(world, row));
    agreement.rowsRead.set(row.act, { isStored: true });
  }
}

/** Companies of one name stay apart, and each signature keeps its approval. */
export function importFromExport(world, agreement, rows) {
  const isHere = (row) => agreement.corporateSignatures.find(({ act }) => act === row.act);
  const known = new Map(rows.filter(isHere).map((row) => [row.from, isHere(row).company]));
  const madeNow = new Map();
  for (const [index, row] of rows.entries()) {
    const placed = placeRow(world, agreement, "corporate", row);
    if (placed.major === 0) continue;
    if (known.has(row.from)) {
      const news = newEntries(agreement, known.get(row.from), row.entries);
      skipIf(!isHere(row) || news.length > 0, "Does a later export add to a company?");
      continue;
    }
    const isOwn = (company) => company.label === row.from || company.from === row.from;
    const namesakes = namesakesOf(world, agreement, row).filter((c) => c !== madeNow.get(row.from));
    skipIf(namesakes.some(isOwn), "Is a company known again under another agreement?");
    skipIf(
      !row.signedOnline && namesakes.some((company) => !signedHere(company, agreement)),
      "Are two companies from paper or other tools the same?",
    );

    const held = holdAfterDecision(world, agreement, row, madeNow.get(row.from));
    const label = `${world.now}.c${index}`;
    const company = madeNow.get(row.from) ?? newCompany(world, row.name, `${row.name} ${label}`);
    madeNow.set(row.from, Object.assign(company, { from: row.from }));
    const isBeside = ({ revoked, major }) => !revoked && major === placed.major;
    skipIf(signaturesFor(company, agreement).some(isBeside), "Which signature stands?");
    const signature = recordForCompany(world, agreement, company, {
      ...placed,
      label: `signature ${label}`,
      signedOnline: row.signedOnline,
      namedInFile: row.signatory,
      isApproved: row.isApproved,
      revoked: row.isRevoked ? { by: "file" } : null,
      ...held,
    });
    if (row.waits) signature.waitsFor.add("its export");
    else if (!row.isApproved) holdIfNeeded(agreement, signature);
    joinLists(agreement, company, row.entries);
  }
}
