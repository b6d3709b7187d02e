import { provesDomain } from "~/companies/lists/domains.server";
import { readEntries, summarize, type Entry, type Proof } from "~/companies/lists/entries.server";
import { LIST_LIMIT } from "~/companies/lists/store.server";
import type { FileCompany, SignatureRow } from "../files/types";

export type CorporateRow = SignatureRow & { company: FileCompany };

export function readList(
  row: CorporateRow,
  {
    isSignerErased = false,
    proof = "maintainer",
  }: { isSignerErased?: boolean; proof?: Proof } = {},
): { entries: Entry[]; problems: string[] } {
  const { company, login, email, textHash } = row;
  // CLAHub has no lists: it covers the person who signed, and takes any domain that they type.
  const isPersonal = !textHash && (login !== null || email !== null);
  const listsSigner = isPersonal && !isSignerErased;
  const parts = [
    readEntries("domain", company.domains),
    readEntries("email", [...company.emails, ...(listsSigner && !login && email ? [email] : [])]),
    readEntries("user", [...company.logins, ...(listsSigner && login ? [login] : [])]),
    readEntries("organization", company.organizations),
    readEntries("shut_out", company.shutOut ?? []),
  ];
  const isVouchedFor = ({ type, value }: Entry): boolean =>
    type === "domain" && (!isPersonal || (email !== null && provesDomain(email, value)));
  const accountIds = new Map(
    company.accountIds?.map((pair) => pair.toLowerCase().split("=") as [string, string]),
  );
  const complete = (entry: Entry): Entry => {
    const id =
      ["user", "shut_out"].includes(entry.type) && accountIds.get(entry.value.toLowerCase());
    if (id) return { ...entry, githubId: Number(id) };
    return isVouchedFor(entry) ? { ...entry, proof } : entry;
  };
  return {
    problems: parts.flatMap(({ problems }) => problems),
    entries: parts.flatMap(({ entries }) => entries).map(complete),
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
