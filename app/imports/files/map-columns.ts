import type { FileFormat } from "~/signatures/origin";
import { readDate } from "./dates";
import { excerpt, quoted, SignatureFileError } from "./errors";
import { EXPORT_TARGETS } from "./export-layout";
import {
  identifiesSigner,
  matchHeader,
  readKind,
  readYesNo,
  type HeaderMatch,
} from "./header-names";
import { isBlank, readAccountId, readAddress, readLogin } from "./identifiers";
import { cellText, headerKey, sampleColumn, type Table } from "./table";
import { COLUMN_TARGETS, type ColumnTarget, type FileColumn } from "./types";

const REPEATABLE = new Set<ColumnTarget>(["answer", "ignore", "inForce"]);
const PERSONAL = new Set<ColumnTarget>(["name", "firstName", "lastName", "email"]);

function targets(entries: Record<string, ColumnTarget>): Map<string, ColumnTarget> {
  return new Map(Object.entries(entries));
}

const CLA_ASSISTANT = { gistversion: "version", revokedat: "revokedAt" } as const;
const CLA_ASSISTANT_EXPORT = targets({ ...CLA_ASSISTANT, username: "login", signedat: "signedAt" });

/** The properties of our JSON export that no other file is expected to have. */
const JSON_EXPORT_TARGETS = targets({
  answers: "answers",
  outdated: "outdated",
  holderid: "holderId",
  companyshutout: "companyShutOut",
  companyaccountids: "companyAccountIds",
  companykey: "companyKey",
  companyapproval: "companyApproval",
  agreementname: "agreementName",
  authority: "authority",
});

/** Formats whose other columns are signers' own answers: only a name or address is taken from them. */
const FIXED_TARGETS: Partial<Record<FileFormat, Map<string, ColumnTarget>>> = {
  "cla-assistant-csv": CLA_ASSISTANT_EXPORT,
  "cla-assistant-json": CLA_ASSISTANT_EXPORT,
  "cla-assistant-mongo": targets({
    ...CLA_ASSISTANT,
    user: "login",
    userid: "accountId",
    createdat: "signedAt",
    origin: "source",
    id: "ignore",
    v: "ignore",
    updatedat: "ignore",
  }),
  "cla-assistant-lite": targets({ name: "login", id: "accountId", createdat: "signedAt" }),
  "clahub-legacy": targets({ githubusername: "login", signaturetime: "signedAt" }),
};

export function mapColumns(
  table: Table,
  overrides: Readonly<Record<number, ColumnTarget>>,
  now: Date,
): FileColumn[] {
  const samples = table.headers.map((_, index) => sampleColumn(table.rows, index, 50));
  const values = samples.map((texts) => texts.filter((text) => !isBlank(text)));
  const claims = table.headers.map((header, index): HeaderMatch | undefined => {
    const chosen = overrides[index];
    return chosen ? { target: chosen, rank: -2 } : claim(table, header, values[index]!, now);
  });
  if (!claims.some((match) => identifiesSigner(match?.target)) || table.format === "headerless") {
    claimByContent(claims, values, table.format === "headerless", now);
  }

  const hasCompanies =
    table.format === "easycla-corporate" || claims.some((match) => match?.target === "kind");
  const columns = table.headers.map((header, index): FileColumn => {
    const own = claims[index];
    const isCompanyless = own && own.rank >= 0 && own.target.startsWith("company") && !hasCompanies;
    const wins =
      own && !isCompanyless && (REPEATABLE.has(own.target) || winner(claims, own) === own);
    const unclaimed = samples[index]!.length > 0 || cellText(header) ? "answer" : "ignore";
    return {
      index,
      header: excerpt(cellText(header), 200) || `Column ${index + 1}`,
      samples: samples[index]!.slice(0, 3).map((text) => excerpt(text)),
      mappedTo: wins ? own.target : unclaimed,
    };
  });
  refuseBadMapping(columns, overrides);
  const listsCompanies =
    table.format === "easycla-corporate" || Object.values(overrides).includes("companyName");
  if (!listsCompanies) refuseWithoutSigners(columns);
  return columns;
}

function winner(claims: (HeaderMatch | undefined)[], { target }: HeaderMatch): HeaderMatch {
  return claims
    .filter((match): match is HeaderMatch => match?.target === target)
    .reduce((best, match) => (match.rank < best.rank ? match : best));
}

function claim(table: Table, header: string, values: string[], now: Date): HeaderMatch | undefined {
  const { format } = table;
  const key = headerKey(header);
  const fixed = (format === "countersign-csv" ? EXPORT_TARGETS : FIXED_TARGETS[format])?.get(key);
  if (fixed) return { target: fixed, rank: -1 };
  if (format === "countersign-csv") return undefined;
  const own = format === "countersign-json" && JSON_EXPORT_TARGETS.get(key);
  if (own) return { target: own, rank: -1 };
  if (format === "easycla-employees" && key === "githubid") return { target: "login", rank: -1 };

  const match = matchHeader(header);
  if (!match || (FIXED_TARGETS[format] && !PERSONAL.has(match.target))) return undefined;
  if (format === "clahub-v2" && match.target === "inForce") return undefined;
  if (format !== "spreadsheet" && format !== "json") return { ...match };
  const target = checkAgainstValues(match.target, key, values, table.rows.length, now);
  return target && { target, rank: target === match.target ? match.rank : 100 };
}

function mostly(values: string[], test: (text: string) => unknown): boolean {
  return values.length > 0 && values.filter(test).length * 2 >= values.length;
}

/** Some headers mean different things in different people's sheets. */
function checkAgainstValues(
  target: ColumnTarget,
  key: string,
  values: string[],
  rowCount: number,
  now: Date,
): ColumnTarget | undefined {
  switch (target) {
    case "accountId": {
      if (values.length === 0) return target;
      if (!values.some(readAccountId)) return key.startsWith("github") ? "login" : undefined;
      // Taken as account ids, a sheet's own numbering would sign for GitHub's first users.
      const isCounter = values.every((text) => Number(text) <= Math.max(1000, rowCount * 10));
      return isCounter && (key === "id" || key === "userid") ? undefined : target;
    }
    case "inForce":
      if (mostly(values, (text) => readYesNo(text) !== null)) return target;
      return key.includes("signed") && mostly(values, (text) => readDate(text, now))
        ? "signedAt"
        : undefined;
    case "kind":
      return mostly(values, readKind) ? target : undefined;
    default:
      return target;
  }
}

/** Without a telling header, addresses and profile links still give themselves away. */
function claimByContent(
  claims: (HeaderMatch | undefined)[],
  values: string[][],
  isHeaderless: boolean,
  now: Date,
): void {
  const take = (target: ColumnTarget, test: (text: string) => unknown, evenNames = false): void => {
    if (claims.some((match) => match?.target === target)) return;
    const isFree = (at: number): boolean =>
      !claims[at] || (evenNames && claims[at].target === "name" && claims[at].rank >= 0);
    const index = values.findIndex((texts, at) => isFree(at) && mostly(texts, test));
    if (index >= 0) claims[index] = { target, rank: 100 };
  };
  take("email", readAddress, true);
  take("login", (text) => /^@|github\.com\//.test(text) && readLogin(text), true);
  if (!isHeaderless) return;
  take("signedAt", (text) => !/^\d{6,}$/.test(text) && readDate(text, now));
  // Beside an address, a single word is as likely to be a first name as a login.
  const hasEmail = claims.some((match) => match?.target === "email");
  take(
    "login",
    (text) => readLogin(text) && !(hasEmail ? /^\d+$|^[A-Z][a-z]+$/ : /^\d+$/).test(text),
  );
  take("name", (text) =>
    /^\p{L}[\p{L}\p{M}.,'’-]*\s[\p{L}\p{M}\s.,'’-]+$/u.test(text.slice(0, 200)),
  );
}

function refuseBadMapping(
  columns: FileColumn[],
  overrides: Readonly<Record<number, ColumnTarget>>,
): void {
  for (const [index, target] of Object.entries(overrides)) {
    const column = columns[Number(index)];
    if (column?.mappedTo === target && Object.hasOwn(COLUMN_TARGETS, target)) continue;
    const message = !column
      ? `The mapping names column ${Number(index) + 1}, but the file has ${columns.length}. Choose the columns again.`
      : Object.hasOwn(COLUMN_TARGETS, target)
        ? `More than one column is mapped to "${COLUMN_TARGETS[target]}". Choose one of them.`
        : `A column cannot be read as ${quoted(target)}. Choose one of: ${Object.keys(COLUMN_TARGETS).join(", ")}.`;
    throw new SignatureFileError("invalid_mapping", message, columns);
  }
}

function refuseWithoutSigners(columns: FileColumn[]): void {
  if (columns.some(({ mappedTo }) => identifiesSigner(mappedTo))) return;
  const found = columns.slice(0, 10).map(({ header }) => quoted(header));
  throw new SignatureFileError(
    "no_identity_column",
    `No column holds a GitHub login, an account id or an e-mail address${found.length > 0 ? ` (found ${found.join(", ")})` : ""}. Head that column "login", "GitHub ID" or "email", or map it in the preview.`,
    columns,
  );
}
