import { collapseDuplicates } from "./collapse-duplicates";
import { readCsvTable } from "./csv-table.server";
import { settleDateOrder } from "./dates";
import { decodeText, refuseKnownBinary, refuseNonTabular } from "./decode-text.server";
import {
  emptyFile,
  fileTooLarge,
  MAX_FILE_BYTES,
  MAX_ROWS,
  RowProblem,
  tooManyRows,
} from "./errors";
import { looksLikeJson, readJsonTable } from "./json-table";
import { mapColumns } from "./map-columns";
import { listNotices } from "./notices";
import { readRow, type DateRules } from "./read-row.server";
import type { Blemish } from "./read-signer";
import { RowCells } from "./row-cells";
import type { Table } from "./table";
import type { ReadOptions, RejectedRow, SignatureFile, SignatureRow } from "./types";

/**
 * Reads a list of signatures from any file that docs/migration.md describes.
 * A faulty row is listed in `rejected`; a faulty file throws a SignatureFileError.
 */
export function readSignatureFile(bytes: Uint8Array, options: ReadOptions = {}): SignatureFile {
  if (bytes.byteLength > MAX_FILE_BYTES) throw fileTooLarge();
  const now = options.now ?? new Date();
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  refuseKnownBinary(buffer);
  const decoded = decodeText(buffer, options.encoding);
  refuseNonTabular(decoded.text);
  const text = withoutCodeFence(decoded.text);
  const unanswered = { rows: [], rejected: [], duplicates: 0, notices: [] };
  // In the wrong encoding, half of a character can pass for a delimiter or a backslash.
  if (decoded.question) {
    const format = looksLikeJson(text) ? "json" : "spreadsheet";
    return { ...unanswered, format, columns: [], question: decoded.question };
  }

  const table = readTable(text, options.hasHeader, now);
  const { format } = table;
  const columns = mapColumns(table, options.mapping ?? {}, now);
  const dateColumns = columns
    .filter(({ mappedTo }) => mappedTo === "signedAt" || mappedTo === "revokedAt")
    .map(({ index }) => index);
  const { orders, question } = options.dateOrder
    ? { orders: [options.dateOrder] }
    : settleDateOrder(table.rows, dateColumns, now);
  if (question) return { ...unanswered, format, columns, question };

  const cells = new RowCells(table, columns, decoded.damaged);
  const { accepted, rejected, blemished } = readRows(table, cells, { orders, now });
  // The cells of a large file can be collected before its rows are compared.
  table.rows.length = 0;
  const rows = collapseDuplicates(accepted, cells.isExact, options.materialChanges);
  const notices = listNotices(format, rows, blemished);
  if (decoded.notice) notices.unshift(decoded.notice);
  return { format, columns, rows, rejected, duplicates: accepted.length - rows.length, notices };
}

function readTable(text: string, hasHeader: boolean | undefined, now: Date): Table {
  if (!/\S/.test(text)) throw emptyFile();
  const table = looksLikeJson(text) ? readJsonTable(text, now) : readCsvTable(text, hasHeader, now);
  if (table.rows.length > MAX_ROWS) throw tooManyRows();
  if (table.rows.length === 0) throw emptyFile();
  return table;
}

/** Lists copied from a comment or a chat arrive inside a Markdown fence. */
function withoutCodeFence(text: string): string {
  const opening = /^```\w*(?=[\r\n])/.exec(text)?.[0];
  const trimmed = opening ? text.trimEnd() : text;
  return opening && trimmed.endsWith("\n```") ? trimmed.slice(opening.length, -3) : text;
}

interface ReadRows {
  accepted: SignatureRow[];
  rejected: RejectedRow[];
  blemished: Record<Blemish, number[]>;
}

function readRows(table: Table, cells: RowCells, rules: DateRules): ReadRows {
  const result: ReadRows = {
    accepted: [],
    rejected: [],
    blemished: { roundedId: [], badLogin: [], badAddress: [] },
  };
  for (const { row, cells: values, problem } of table.rows) {
    try {
      if (problem) throw new RowProblem(problem);
      const blemishes: Blemish[] = [];
      cells.select(values);
      result.accepted.push(readRow(row, cells, rules, blemishes));
      for (const blemish of blemishes) result.blemished[blemish].push(row);
    } catch (error) {
      if (!(error instanceof RowProblem)) throw error;
      result.rejected.push({ row, reason: error.reason });
    }
  }
  return result;
}
