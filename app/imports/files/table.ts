import type { FileFormat } from "~/signatures/origin";

export type Cell = string | boolean;

export interface TableRow {
  row: number;
  cells: Cell[];
  /** Set when the row is known to be unreadable before any column is mapped. */
  problem?: string;
}

/** What CSV and JSON files are both reduced to before their columns are given a meaning. */
export interface Table {
  format: FileFormat;
  headers: string[];
  rows: TableRow[];
}

export function cellText(cell: Cell | undefined): string {
  const text = String(cell ?? "");
  return text.replace(/[\u200B\uFEFF]/g, "").trim();
}

/** The first values in a column that are not blank. */
export function sampleColumn(rows: readonly TableRow[], index: number, count: number): string[] {
  const samples: string[] = [];
  for (const { cells } of rows) {
    const text = cells[index] ? cellText(cells[index]) : String(cells[index] ?? "");
    if (text && samples.push(text) === count) break;
  }
  return samples;
}

/** "E-Mail address:", "email_address" and "emailAddress" all give "emailaddress". */
export function headerKey(header: string): string {
  return header
    .slice(0, 200)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Our own exports are read to the letter; other files are tidied. */
export function isOwnFormat(format: FileFormat): boolean {
  return format === "countersign-csv" || format === "countersign-json";
}
