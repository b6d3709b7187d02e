import type { FileColumn } from "./types";

export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 500;
/** Empty cells cost memory but hardly any bytes, so the size limit alone does not bound them. */
export const MAX_CELLS = 10_000_000;
/** Names, titles, versions and column headers. */
export const MAX_LINE_LENGTH = 1_000;
/** Answers and reasons. It is also the most that an Excel cell holds. */
export const MAX_TEXT_LENGTH = 32_767;
/** A company's approved list, or all of a row's answers in one cell. */
export const MAX_LIST_LENGTH = 1_000_000;

export type SignatureFileErrorCode =
  | "file_too_large"
  | "too_many_rows"
  | "too_many_columns"
  | "unsupported_format"
  | "empty_file"
  | "no_identity_column"
  | "invalid_mapping"
  | "broken_json"
  | "broken_csv"
  | "list_is_elsewhere";

/** The whole file cannot be read. The message names the cause and the fix. */
export class SignatureFileError extends Error {
  override readonly name = "SignatureFileError";

  constructor(
    readonly code: SignatureFileErrorCode,
    message: string,
    /** Present when another mapping would help, so that a preview can offer one. */
    readonly columns?: FileColumn[],
  ) {
    super(message);
  }
}

/** Why one row cannot be read. Not an Error: 200,000 stack traces would take seconds. */
export class RowProblem {
  constructor(readonly reason: string) {}
}

export function fileTooLarge(): SignatureFileError {
  return new SignatureFileError(
    "file_too_large",
    `The file is over the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB. Split it and import each part.`,
  );
}

export function tooManyRows(): SignatureFileError {
  return new SignatureFileError(
    "too_many_rows",
    `The file is over the limit of ${MAX_ROWS.toLocaleString("en")} rows. Split it and import each part.`,
  );
}

export function tooManyColumns(): SignatureFileError {
  return new SignatureFileError(
    "too_many_columns",
    `The file is over the limit of ${MAX_COLUMNS} columns or ${MAX_CELLS.toLocaleString("en")} cells. Delete the columns that you do not need, and check that each signature has a row of its own.`,
  );
}

export function emptyFile(): SignatureFileError {
  return new SignatureFileError(
    "empty_file",
    "The file is empty: it lists no signatures. Export it again, with one row for each signer.",
  );
}

/** A value made short, and safe to store, for a message or a preview. */
export function excerpt(value: string, length = 80): string {
  const short = value.length > length ? `${value.slice(0, length)}…` : value;
  return short.replace(/\s/g, " ").replace(/[\p{Cc}\p{Cs}]/gu, "\uFFFD");
}

export function quoted(value: string): string {
  return `"${excerpt(value)}"`;
}
