import type { FileFormat } from "~/signatures/origin";
import type { Approval } from "~/signatures/record";

/** What a column can be read as, with the label that a preview shows. */
export const COLUMN_TARGETS = {
  login: "GitHub login",
  accountId: "GitHub account id",
  email: "E-mail address",
  holderId: "Id of the account that proved the address",
  name: "Name",
  firstName: "First name",
  lastName: "Last name",
  signedAt: "Date signed",
  revokedAt: "Date revoked",
  revokeReason: "Reason for revoking",
  version: "Version",
  textHash: "Text hash",
  outdated: "Outdated (yes or no)",
  ip: "IP address",
  source: "Source",
  kind: "Individual or corporate",
  companyName: "Company",
  companyTitle: "Signatory's title",
  companyDomains: "Approved domains",
  companyEmails: "Approved addresses",
  companyLogins: "Approved logins",
  companyOrganizations: "Approved organisations",
  companyShutOut: "Shut-out logins",
  companyAccountIds: "Account ids of the listed logins",
  companyKey: "Company's number in the file",
  companyApproval: "Approval of the company's signature",
  agreementName: "Agreement as it was named",
  authority: "Statement of authority",
  inForce: "Signed or approved (yes or no)",
  answers: "Several answers, as JSON",
  answer: "Keep as an answer",
  ignore: "Leave out",
} as const;

export type ColumnTarget = keyof typeof COLUMN_TARGETS;

export const DATE_ORDERS = {
  "day-first": "Day first",
  "month-first": "Month first",
  "year-first": "Year first",
} as const;

export type DateOrder = keyof typeof DATE_ORDERS;

export const ENCODINGS = {
  "utf-8": "Unicode",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  macintosh: "Western European, Mac",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
} as const;

export type Encoding = keyof typeof ENCODINGS;

export interface ReadOptions {
  /** Targets by column index; columns not named keep their automatic target. */
  mapping?: Readonly<Record<number, ColumnTarget>>;
  dateOrder?: DateOrder;
  /** Used only for a file that is not Unicode. */
  encoding?: Encoding;
  hasHeader?: boolean;
  /** The moment that decides which dates are in the future. */
  now?: Date;
  materialChanges?: MaterialChange[];
}

/** The start of a major version after the first, in the agreement that takes the file. */
export type MaterialChange = { kind: FileSignature["kind"]; createdAt: Date };

export interface FileAnswer {
  key?: string;
  label: string;
  value: string | boolean;
}

export interface FileCompany {
  name: string;
  title: string | null;
  domains: string[];
  emails: string[];
  logins: string[];
  organizations: string[];
  shutOut?: string[];
  /** Each `login=id` keeps an entry with its account, whoever holds the login by now. */
  accountIds?: string[];
  /** Only our own export has these two. The key tells companies of one name apart. */
  key?: string;
  approval?: Approval;
}

/** One signature, as a file holds it. */
export interface FileSignature {
  kind: "individual" | "corporate";
  login: string | null;
  accountId: number | null;
  /** For a signature that names only an address: the account that it has come to belong to. */
  holderId?: number | null;
  /** Only our own export has these two. */
  agreementName?: string;
  authority?: string | null;
  email: string | null;
  name: string | null;
  signedAt: Date | null;
  revokedAt: Date | null;
  revokeReason: string | null;
  version: string | null;
  textHash: string | null;
  /** A later version had asked everyone to sign again. */
  outdated?: boolean;
  ip: string | null;
  source: string | null;
  answers: FileAnswer[];
  company?: FileCompany;
}

export interface SignatureRow extends FileSignature {
  /** The row number that a spreadsheet shows; in JSON, the entry's position from 1. */
  row: number;
}

export interface FileColumn {
  index: number;
  header: string;
  samples: string[];
  mappedTo: ColumnTarget;
}

export interface RejectedRow {
  row: number;
  reason: string;
}

/** Answered by reading the file again with `{ [option]: choice.value }`. */
export interface FileQuestion {
  option: "dateOrder" | "encoding";
  line: number;
  value: string;
  message: string;
  choices: { value: DateOrder | Encoding; label: string }[];
}

export interface SignatureFile {
  format: FileFormat;
  columns: FileColumn[];
  rows: SignatureRow[];
  rejected: RejectedRow[];
  /** How many rows repeated another row of this file and were folded into it. */
  duplicates: number;
  /** What the importer should know before going on, each a full sentence. */
  notices: string[];
  /** While there is a question, `rows` and `rejected` are empty. */
  question?: FileQuestion;
}
