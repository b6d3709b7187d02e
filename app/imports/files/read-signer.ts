import { approvals, type Approval } from "~/signatures/record";
import { quoted, RowProblem } from "./errors";
import { readAccountId, readAddress, readDomain, readLogin } from "./identifiers";
import type { RowCells } from "./row-cells";
import type { ColumnTarget, FileAnswer, FileCompany, FileSignature } from "./types";

type Signer = Pick<FileSignature, "login" | "accountId" | "email" | "name">;

/** Faults that cost a row a value but not its signature. */
export type Blemish = "roundedId" | "badLogin" | "badAddress";

export function readSigner(cells: RowCells, answers: FileAnswer[], blemishes: Blemish[]): Signer {
  const loginText = cells.token("login");
  const login = loginText ? readLogin(loginText) : null;
  // Lists of "users" often mix logins and addresses.
  const addressAsLogin = loginText && !login ? readAddress(loginText) : null;

  const idText = cells.token("accountId");
  const id = idText ? readAccountId(idText) : null;
  if (idText && id === null) {
    throw new RowProblem(`${quoted(idText)} is not a GitHub account id, which is a whole number.`);
  }
  const accountId = id === "rounded" ? null : id;

  if (loginText && !login && !addressAsLogin) {
    if (!accountId) {
      throw new RowProblem(
        `${quoted(loginText)} is not a GitHub login. Write the login as it stands in the profile's address.`,
      );
    }
    answers.push(...cells.answers("login"));
    blemishes.push("badLogin");
  }

  const emailText = cells.token("email");
  const written = emailText ? readAddress(emailText) : null;
  if (emailText && !written) {
    if (!login && !accountId)
      throw new RowProblem(`${quoted(emailText)} is not an e-mail address.`);
    answers.push(...cells.answers("email"));
    blemishes.push("badAddress");
  }
  const address = written ?? addressAsLogin;

  if (idText && id === "rounded") {
    if (!login && !address) {
      throw new RowProblem(
        `A spreadsheet rounded the account id to ${quoted(idText)}, and its digits are lost. Format the column as a whole number and save again, or add the login.`,
      );
    }
    blemishes.push("roundedId");
  }
  return {
    login: login && foldCase(cells, login),
    accountId,
    email: address && foldCase(cells, address.email),
    name: readName(cells) ?? address?.name ?? null,
  };
}

function foldCase(cells: RowCells, text: string): string {
  return cells.isExact ? text : text.toLowerCase();
}

function readName(cells: RowCells): string | null {
  const [name, first, last] = [cells.text("name"), cells.text("firstName"), cells.text("lastName")];
  // Beside "Vorname" or "Prénom", "Name" and "Nom" are the family name.
  const isFamilyName = name && first && !last && !name.includes(first);
  if (name && !isFamilyName) return name;
  return [first, last ?? name].filter(Boolean).join(" ") || null;
}

export function readCompany(cells: RowCells): FileCompany {
  const name = cells.text("companyName");
  if (!name) throw new RowProblem("The signature is corporate but names no company. Add its name.");
  const list = (
    target: ColumnTarget,
    what: string,
    read: (text: string) => string | null | undefined,
  ): string[] => {
    const items = (cells.token(target) ?? "").split(/[\s,;]+/).filter(Boolean);
    const values = items.map((item) => {
      const value = read(item);
      if (value) return foldCase(cells, value);
      throw new RowProblem(
        `${quoted(item)} on the approved list is not ${what}. Correct or remove it.`,
      );
    });
    return [...new Set(values)];
  };
  const [key, approval] = [cells.token("companyKey"), cells.token("companyApproval")];
  return {
    name,
    title: cells.text("companyTitle"),
    domains: list("companyDomains", "a domain", readDomain),
    emails: list("companyEmails", "an e-mail address", (text) => readAddress(text)?.email),
    logins: list("companyLogins", "a GitHub login", readLogin),
    organizations: list("companyOrganizations", "a GitHub organisation", readLogin),
    ...(cells.token("companyAccountIds") && {
      accountIds: list(
        "companyAccountIds",
        "a login with its id, such as octocat=583231",
        (pair) => (/^[^=]+=[1-9]\d{0,14}$/.test(pair) ? pair : null),
      ),
    }),
    ...(cells.token("companyShutOut") && {
      shutOut: list("companyShutOut", "a GitHub login", readLogin),
    }),
    ...(key && { key }),
    ...(approval && { approval: readApproval(approval) }),
  };
}

function readApproval(text: string): Approval {
  const approval = approvals.find((known) => known === text.toLowerCase());
  if (approval) return approval;
  throw new RowProblem(`${quoted(text)} is no approval. Write one of: ${approvals.join(", ")}.`);
}

export function readHolderId(text: string): number {
  const id = readAccountId(text);
  if (typeof id === "number") return id;
  throw new RowProblem(`${quoted(text)} is not a GitHub account id, which is a whole number.`);
}
