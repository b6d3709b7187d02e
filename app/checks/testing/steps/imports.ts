/** Files from other tools and from Countersign itself. */
import { COMPANY_NAMES, DOMAINS, homeAddress } from "../model/cast";
import { exportSignatures } from "../model/files";
import { importFile, importNewFile } from "../model/imports";
import { anyAddress, anyAgreement, anyDate, anyPerson, realDate } from "./choices";
import { noteSignature } from "./signatures";

const listed = ({ entries }, wanted) =>
  entries.flatMap(({ type, value }) => (type === wanted ? [value] : [])).join(",");

/** The columns of each format, and what goes into each. */
const FORMATS = {
  sheet: (site, row) => ({
    login: row.login,
    "GitHub ID": row.person && site.id(row.person),
    email: row.address,
    date: realDate(site, row.date),
  }),
  easycla: (site, row) => ({
    "Company Name": row.name,
    Signed: true,
    Approved: true,
    DomainApprovalList: listed(row, "domain"),
    EmailApprovalList: listed(row, "email"),
    GitHubOrgApprovalList: listed(row, "organization"),
    GitHubUsernameApprovalList: listed(row, "user"),
    "Date Signed": realDate(site, row.date),
  }),
  clahub: (site, row) => ({
    Name: "Sample Signatory",
    "GitHub Username": row.login,
    Email: row.address,
    Type: "Corporate",
    "Date Signed": realDate(site, row.date),
    "CLA Version": 1,
    "IP Address": "",
    Source: "online",
    "Company Name": row.name,
    "Company Domain": row.domain,
    "Company Title": "Director",
    "Revoked At": "",
  }),
};

function writeFile(site, { format, rows }) {
  const records = rows.map((row) => FORMATS[format](site, row));
  const lines = [Object.keys(records[0]), ...records.map(Object.values)];
  const quoted = (cell) => (String(cell ?? "").includes(",") ? `"${cell}"` : (cell ?? ""));
  return Buffer.from(lines.map((cells) => cells.map(quoted).join(",")).join("\n"));
}

function isRecordOf(site, signature, record) {
  const { company, person, address, major, act, revoked } = signature;
  const isSigner = company
    ? record.company?.name === company.name
    : !record.company &&
      (record.accountId ? record.accountId === site.ids.get(person) : record.email === address);
  return (
    isSigner &&
    Number.parseInt(record.version ?? 0) === major &&
    Boolean(record.revokedAt) === Boolean(revoked) &&
    record.signedAt === (site.signedAt.get(act) ?? record.signedAt)
  );
}

/** Uploads a file, and learns the ids of the records that the model expects of it. */
async function upload(site, { agreement, file }, after) {
  const path = site.path(agreement);
  const list = () => site.admin("GET", `${path}/signatures?limit=100`);
  const known = new Set((await list()).map(({ id }) => id));
  const { state } = await site.admin("POST", `${path}/imports`, site.files.get(file));
  if (state !== "done") await site.whenSettled();

  const records = (await list()).reverse();
  const { signatures, corporateSignatures } = after.agreements.find((a) => a.label === agreement);
  for (const signature of [...signatures, ...corporateSignatures]) {
    if (site.ids.has(signature.label)) continue;
    const record = records.find((r) => !known.has(r.id) && isRecordOf(site, signature, r));
    if (!record) continue;
    known.add(record.id);
    noteSignature(site, signature.label, record, signature.act);
    if (record.company) site.ids.set(signature.company.label, record.company.id);
  }
}

const importNew = (format, chooseRows) => ({
  choose: (world, dice) => ({
    agreement: anyAgreement(world, dice).label,
    rows: chooseRows(world, dice),
  }),
  predict: (world, step) => importNewFile(world, { ...step, format }),
  play(site, step, after) {
    site.files.set(`file ${step.at}`, writeFile(site, { ...step, format }));
    return upload(site, { ...step, file: `file ${step.at}` }, after);
  },
});

const importKept = (test) => ({
  choose: (world, dice) => ({
    agreement: dice.pick([anyAgreement(world, dice), ...world.agreements]).label,
    file: dice.pick(world.files.filter(test)).label,
  }),
  predict: importFile,
  play: upload,
});

const anyLogin = (world, dice) => world.logins[anyPerson(dice)];

function anySigner(world, dice) {
  const [login, person, address] = [anyLogin(world, dice), anyPerson(dice), anyAddress(dice)];
  return dice.pick([{ login }, { login }, { person }, { login, address }]);
}

const companyRow = (name) => (world, dice) => ({
  name,
  date: anyDate(world, dice),
  entries: dice.some(2, () =>
    dice.pick([
      { type: "user", value: anyLogin(world, dice) },
      { type: "email", value: anyAddress(dice) },
      { type: "domain", value: dice.pick(DOMAINS) },
      { type: "organization", value: "guild" },
    ]),
  ),
});

export const importSteps = {
  importPeople: importNew("sheet", (world, dice) =>
    dice.some(3, () => ({ ...anySigner(world, dice), date: anyDate(world, dice) })),
  ),
  importUndated: importNew("sheet", (world, dice) => [{ ...anySigner(world, dice), date: null }]),
  importAddress: importNew("sheet", (world, dice) => [
    { address: anyAddress(dice), date: anyDate(world, dice) },
  ]),
  importEasyCla: importNew("easycla", (world, dice) => {
    const row = companyRow(dice.pick(COMPANY_NAMES));
    return dice.some(2, () => row(world, dice));
  }),
  importClaHub: importNew("clahub", (world, dice) => {
    const person = anyPerson(dice);
    const address = dice.pick([homeAddress(person), anyAddress(dice)]);
    const domain = dice.pick(DOMAINS.filter((one) => !one.startsWith("*")));
    const [name, date] = [dice.pick(COMPANY_NAMES), anyDate(world, dice)];
    return [{ name, login: world.logins[person], address, domain, date }];
  }),
  importAgain: importKept(({ format }) => format !== "export"),

  export: {
    choose: (world, dice) => ({
      agreement: anyAgreement(world, dice).label,
      as: dice.pick(["csv", "json"]),
    }),
    predict: exportSignatures,
    async play(site, { at, agreement, as }) {
      const response = await site.send("maintainer", "GET", `${site.path(agreement)}/export.${as}`);
      site.files.set(`file ${at}`, Buffer.from(await response.arrayBuffer()));
    },
  },
  importExport: importKept(({ format }) => format === "export"),
};
