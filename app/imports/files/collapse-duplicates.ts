import { comparableName } from "~/companies/labels";
import { wasWitnessed } from "~/signatures/receipts/claims";
import type { FileCompany, MaterialChange, SignatureRow } from "./types";

/**
 * Folds a person's live rows into the earliest. Each revoked period stays a row of its own.
 * So does each side of a material change, and in our own export each version: dropping a later
 * one would undo a re-signing.
 */
export function collapseDuplicates(
  rows: SignatureRow[],
  isOwnExport: boolean,
  materialChanges: MaterialChange[] = [],
): SignatureRow[] {
  const changesBefore = ({ kind, signedAt }: SignatureRow): number =>
    materialChanges.filter(
      (change) => change.kind === kind && signedAt && change.createdAt <= signedAt,
    ).length;
  const identify = identifyPeople(rows);
  const groups = new Map<string, SignatureRow[]>();
  for (const row of rows) {
    const key = [
      row.kind === "corporate" && row.company ? identifyCompany(row.company, isOwnExport) : "",
      identify(row),
      row.revokedAt ? `${row.signedAt?.getTime()} ${row.revokedAt.getTime()}` : "",
      isOwnExport ? row.version : changesBefore(row),
    ].join("\0");
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()]
    .map((group) => merge(group, isOwnExport))
    .sort((a, b) => a.row - b.row);
}

/**
 * Other tools' rows of one name are one company. In our own export a name proves nothing; where
 * it has no key, one company's rows all carry the same list.
 */
export function identifyCompany(company: FileCompany, isOwnExport: boolean): string {
  const { name, key, domains, emails, logins, organizations } = company;
  const distinction = isOwnExport && (key ?? [domains, emails, logins, organizations]);
  return JSON.stringify([comparableName(name), distinction]);
}

/** A row with less to go on joins a fuller one, unless its login or address has two owners. */
function identifyPeople(rows: SignatureRow[]): (row: SignatureRow) => string {
  const owners = new Map<string, string | null>();
  const note = (alias: string, owner: string): void => {
    const known = owners.get(alias);
    owners.set(alias, known === undefined || known === owner ? owner : null);
  };
  const identify = ({ accountId, login, email }: SignatureRow): string => {
    if (accountId) return `#${accountId}`;
    const alias = (login ?? email ?? "").toLowerCase();
    return owners.get(alias) ?? alias;
  };
  for (const row of rows)
    if (row.accountId && row.login) note(row.login.toLowerCase(), identify(row));
  for (const row of rows) {
    if (row.email && (row.accountId || row.login)) note(row.email.toLowerCase(), identify(row));
  }
  return identify;
}

function merge(group: SignatureRow[], isOwnExport: boolean): SignatureRow {
  const time = (row: SignatureRow): number => row.signedAt?.getTime() ?? Infinity;
  // Someone who was imported and then signed has two rows, and only the second holds their consent.
  const witnessed = isOwnExport ? group.filter(wasWitnessed) : [];
  const earliest = (witnessed.length > 0 ? witnessed : group).reduce((best, row) =>
    time(row) < time(best) ? row : best,
  );
  if (group.length === 1) return earliest;
  const known = <Key extends keyof SignatureRow>(key: Key): SignatureRow[Key] =>
    (earliest[key] === null ? (group.find((row) => row[key] !== null) ?? earliest) : earliest)[key];
  const all = (list: "domains" | "emails" | "logins" | "organizations"): string[] => [
    ...new Set(group.flatMap((row) => row.company?.[list] ?? [])),
  ];
  return {
    ...earliest,
    accountId: known("accountId"),
    login: known("login"),
    email: known("email"),
    name: known("name"),
    ...(earliest.company && {
      company: {
        ...earliest.company,
        domains: all("domains"),
        emails: all("emails"),
        logins: all("logins"),
        organizations: all("organizations"),
      },
    }),
  };
}
