import { CsvError, parse, type Options } from "csv-parse/sync";
import {
  MAX_CELLS,
  MAX_COLUMNS,
  MAX_ROWS,
  SignatureFileError,
  tooManyColumns,
  tooManyRows,
} from "./errors";

/** How far down a header is looked for. */
const LEADING_RECORDS = 50;
/** Leaves room for an empty row after every full one. */
const MAX_RECORDS = 2 * (MAX_ROWS + LEADING_RECORDS);

function lenient(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    // Whatever follows stays in one cell, so a line of commas cannot fill the memory.
    ignore_last_delimiters: MAX_COLUMNS + 1,
  };
}

/** csv-parse builds an error for each row of another length, and the stack traces triple its time. */
function parseRagged(text: string, options: Options): string[][] {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parse(text, options);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Spaces may follow a closing quote. Where text follows them, the quote was part of the value. */
function parsePadded(text: string, options: Options): string[][] {
  if (!/" +(?:[,;|\t\r\n]|$)/.test(text)) return parseRagged(text, options);
  try {
    return parseRagged(text, { ...options, rtrim: true });
  } catch {
    return parseRagged(text, options);
  }
}

export function parseLeadingRecords(text: string, delimiter: string): string[][] {
  const options = { ...lenient(delimiter), to: LEADING_RECORDS, skip_records_with_error: true };
  return parseRagged(text.slice(0, 256 * 1024), options);
}

/** Every record, empty ones included, so that an index is a spreadsheet's row number less one. */
export function parseRecords(
  text: string,
  delimiter: string,
  header: { rows: number; width: number },
): string[][] {
  const filled = withoutEmptyTail(text, delimiter);
  refuseOversized(filled, delimiter, MAX_ROWS + header.rows);
  // The first record sets the expected length: a short title would put every row on the slow path.
  const ruler = header.rows > 1 ? `${delimiter.repeat(header.width - 1)}\n` : "";
  const added = ruler ? 1 : 0;
  try {
    const records = parsePadded(ruler + filled, {
      ...lenient(delimiter),
      from: added + 1,
      to: MAX_RECORDS + 2,
    });
    if (records.length > MAX_RECORDS) throw tooManyRows();
    return records;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new SignatureFileError(
      "broken_csv",
      `Row ${Number(error.records) + 1 - added} opens a quote (") that is never closed, so the rows after it cannot be told apart. Close or remove the quote, or export the file again if it was cut short.`,
    );
  }
}

/** Excel can write a million rows of bare delimiters below the data. */
function withoutEmptyTail(text: string, delimiter: string): string {
  let end = text.length;
  const blanks = `${delimiter} \t\r\n`;
  while (end > 0 && blanks.includes(text[end - 1]!)) end--;
  const rest = text.slice(end).search(/[\r\n]/);
  return rest < 0 ? text : text.slice(0, end + rest);
}

/** Counts rows and cells without storing them, so that an oversized file is refused at once. */
function refuseOversized(text: string, delimiter: string, maxRows: number): void {
  let [records, rows, cells] = [0, 0, 0];
  let isQuoted = false;
  let hasContent = false;
  for (let at = 0; at <= text.length; at++) {
    const character = text[at] ?? "\n";
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) hasContent = true;
    else if (character === delimiter) {
      if (++cells > MAX_CELLS) throw tooManyColumns();
    } else if (character === "\n" || (character === "\r" && text[at + 1] !== "\n")) {
      if (++records > MAX_RECORDS || (hasContent && ++rows > maxRows)) throw tooManyRows();
      hasContent = false;
    } else hasContent ||= character > " ";
  }
}
