import type { FileFormat } from "~/signatures/origin";
import type { Blemish } from "./read-signer";
import type { SignatureRow } from "./types";

const NEVER_SIGNED =
  "cla-assistant also lists the bots and staff that a maintainer imported there to exempt them. They never signed, so an exclusion suits them better.";

const FORMAT_NOTICES: Partial<Record<FileFormat, string>> = {
  "cla-assistant-csv": NEVER_SIGNED,
  "cla-assistant-json": NEVER_SIGNED,
  "cla-assistant-mongo": `${NEVER_SIGNED} The dump also holds every repository's signatures, unless you filtered it.`,
  "easycla-employees":
    "These people acknowledged their employer's agreement and signed none of their own. Imported as individuals, they stay covered after they leave the company.",
  clabot: "A cla-bot list holds no evidence that anyone on it signed.",
  headerless: "No header row was found, so the first row is read as a signature.",
};

const BLEMISHES: Record<Blemish, string> = {
  roundedId: "A spreadsheet rounded the account id, so the login or address is used instead",
  badLogin: "The login is not valid, so the account id alone is used",
  badAddress: "The e-mail address is not valid, so it is kept only as an answer",
};

export function listNotices(
  format: FileFormat,
  rows: SignatureRow[],
  blemished: Record<Blemish, number[]>,
): string[] {
  const numbers = (test: (row: SignatureRow) => unknown): number[] =>
    rows.filter(test).map(({ row }) => row);
  return [
    FORMAT_NOTICES[format],
    about(
      numbers((row) => !row.signedAt),
      "No signing date was found, so the date of the import is used",
    ),
    about(
      numbers((row) => row.login && !row.accountId),
      "A row with a login but no account id goes to whoever has that login today",
    ),
    about(blemished.roundedId, BLEMISHES.roundedId),
    about(blemished.badLogin, BLEMISHES.badLogin),
    about(blemished.badAddress, BLEMISHES.badAddress),
  ].filter((notice) => notice !== undefined);
}

export function about(rows: number[], notice: string): string | undefined {
  if (rows.length === 0) return undefined;
  const more = rows.length > 3 ? ` and ${(rows.length - 3).toLocaleString("en")} more` : "";
  return `${notice} (${rows.length > 1 ? "rows" : "row"} ${rows.slice(0, 3).join(", ")}${more}).`;
}
