import { unguardText } from "~/platform/spreadsheet";
import type { FileFormat } from "~/signatures/origin";
import { MAX_LINE_LENGTH, MAX_LIST_LENGTH, MAX_TEXT_LENGTH, quoted, RowProblem } from "./errors";
import { answerLabel } from "./export-layout";
import { isBlank } from "./identifiers";
import { cellText, isOwnFormat, type Cell, type Table } from "./table";
import type { ColumnTarget, FileAnswer, FileColumn } from "./types";

const LENGTH_LIMITS: Partial<Record<ColumnTarget, number>> = {
  answer: MAX_TEXT_LENGTH,
  revokeReason: MAX_TEXT_LENGTH,
  answers: MAX_LIST_LENGTH,
  companyDomains: MAX_LIST_LENGTH,
  companyEmails: MAX_LIST_LENGTH,
  companyLogins: MAX_LIST_LENGTH,
  companyOrganizations: MAX_LIST_LENGTH,
  companyShutOut: MAX_LIST_LENGTH,
  companyAccountIds: MAX_LIST_LENGTH,
};

/** Refuses what Postgres cannot store, and what is too long to be meant. */
export function checkText(text: string, where: string, limit: number): void {
  if (text.length > limit) {
    throw new RowProblem(
      `${quoted(where)} holds ${text.length.toLocaleString("en")} characters, over the limit of ${limit.toLocaleString("en")}. Shorten it.`,
    );
  }
  if (/[\0\p{Cs}]/u.test(text)) {
    const what = text.includes("\0") ? "a NUL character" : "half of a Unicode character";
    throw new RowProblem(`${quoted(where)} contains ${what}: ${quoted(text)}. Remove it.`);
  }
}

/** Reads a table's rows by what their columns mean. `select` moves it to a row. */
export class RowCells {
  readonly format: FileFormat;
  readonly isExact: boolean;
  private readonly byTarget = new Map<ColumnTarget, FileColumn[]>();
  private readonly labels: string[];
  private cells: Cell[] = [];

  constructor(
    table: Table,
    private readonly columns: FileColumn[],
    private readonly isDamaged: boolean,
  ) {
    this.format = table.format;
    this.isExact = isOwnFormat(table.format);
    for (const column of columns) {
      this.byTarget.set(column.mappedTo, [...this.mappedTo(column.mappedTo), column]);
    }
    this.labels = columns.map(({ index, header }) => {
      const written = table.headers[index] ?? "";
      if (this.format === "countersign-csv") return answerLabel(unguardText(written)) || header;
      return this.tidy(written) || header;
    });
  }

  select(cells: Cell[]): void {
    this.cells = cells;
    for (const { index, header, mappedTo } of this.columns) {
      const cell = cells[index];
      if (!cell || cell === true || mappedTo === "ignore") continue;
      const text = this.format === "countersign-csv" ? unguardText(cell) : cell;
      checkText(text, header, LENGTH_LIMITS[mappedTo] ?? MAX_LINE_LENGTH);
      if (this.isDamaged && cell.includes("\uFFFD")) {
        throw new RowProblem(
          `${quoted(header)} holds a byte that does not fit the file's encoding: ${quoted(cell)}. Retype the value and save the file as "CSV UTF-8".`,
        );
      }
    }
  }

  mappedTo(target: ColumnTarget): FileColumn[] {
    return this.byTarget.get(target) ?? [];
  }

  /** Free text, such as a name: to the letter from our own export, tidied from other files. */
  text(target: ColumnTarget): string | null {
    const [column] = this.mappedTo(target);
    const text = column ? this.textAt(column) : "";
    return (this.isExact ? text === "" : isBlank(text)) ? null : text;
  }

  /** A value to be parsed, such as a login or a date. */
  token(target: ColumnTarget): string | null {
    return cellText(this.text(target) ?? "") || null;
  }

  textAt({ index }: FileColumn): string {
    const text = String(this.cells[index] ?? "");
    if (text === "" || this.format === "countersign-json") return text;
    return this.format === "countersign-csv" ? unguardText(text) : this.tidy(text);
  }

  /** The cells of this target as answers. A blank cell is no answer. */
  answers(target: ColumnTarget): FileAnswer[] {
    const answers: FileAnswer[] = [];
    const isKeyed = this.format === "cla-assistant-json" || this.format === "cla-assistant-mongo";
    for (const column of this.mappedTo(target)) {
      const text = this.textAt(column);
      if (text === "") continue;
      const label = this.labels[column.index]!;
      checkText(label, "A column's header", MAX_LINE_LENGTH);
      const cell = this.cells[column.index];
      const written = this.isExact ? String(cell) : text;
      const isTruth = typeof cell === "boolean" || (!isKeyed && /^(?:true|false)$/i.test(written));
      const value = isTruth ? written.toLowerCase() === "true" : text;
      answers.push(isKeyed ? { key: label, label, value } : { label, value });
    }
    return answers;
  }

  private tidy(text: string): string {
    const trimmed = cellText(text);
    return /\P{ASCII}/u.test(trimmed)
      ? trimmed.normalize("NFC").replace(/[\u00A0\u202F]/g, " ")
      : trimmed;
  }
}
