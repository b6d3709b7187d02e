import type { FileCompany, SignatureRow } from "~/signatures/files/types";
import { provesDomain } from "../lists/domains.server";
import { readEntries, summarize, type Entry } from "../lists/entries.server";
import { LIST_LIMIT } from "../lists/store.server";

export type CorporateRow = SignatureRow & { company: FileCompany };

export function readList(row: CorporateRow): { entries: Entry[]; problems: string[] } {
  const { company, login, email, textHash } = row;
  // CLAHub has no lists: it covers the person who signed, and takes any domain that they type.
  const isPersonal = !textHash && (login !== null || email !== null);
  const parts = [
    readEntries("domain", company.domains),
    readEntries("email", [...company.emails, ...(isPersonal && !login && email ? [email] : [])]),
    readEntries("user", [...company.logins, ...(isPersonal && login ? [login] : [])]),
    readEntries("organization", company.organizations),
    readEntries("shut_out", company.shutOut ?? []),
  ];
  const isVouchedFor = ({ type, value }: Entry): boolean =>
    type === "domain" && (!isPersonal || (email !== null && provesDomain(email, value)));
  return {
    problems: parts.flatMap(({ problems }) => problems),
    entries: parts
      .flatMap(({ entries }) => entries)
      .map((entry) => (isVouchedFor(entry) ? { ...entry, proof: "maintainer" } : entry)),
  };
}

/** Why the row's list cannot be imported; null if it can. */
export function objectionTo(row: CorporateRow): string | null {
  const { entries, problems } = readList(row);
  if (problems.length > 0) return `${summarize(problems)} Correct the row, then import it again.`;
  return entries.length > LIST_LIMIT
    ? `A list holds at most ${LIST_LIMIT.toLocaleString("en")} entries.`
    : null;
}
