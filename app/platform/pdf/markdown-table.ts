import { alignmentOf } from "../markdown.server";
import { box, text, type Block, type Span } from "./layout";
import { inlineSpans, type MarkdownNode } from "./markdown-spans";
import { colors } from "./theme";

const SIZE = 9;
const PADDING = 5;
const AVERAGE_CHARACTER = 0.62 * SIZE;
const NARROWEST_COLUMN = 48;

const rule = { borderBottomWidth: 0.5, borderBottomColor: colors.rule };
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The room that a column's longest word needs, and the room that its longest cell would like. */
function columnNeeds(cells: Span[][]): { least: number; most: number } {
  let word = 2;
  let whole = 2;
  for (const cell of cells) {
    const content = cell.map((span) => span.text).join("");
    const narrow = content.replace(/[\u2e80-\ud7ff]/g, "xx");
    whole = Math.max(whole, Math.min(narrow.length, 80));
    for (const part of narrow.split(" ")) word = Math.max(word, Math.min(part.length, 16));
  }
  const room = (characters: number): number => (characters + 1) * AVERAGE_CHARACTER + 2 * PADDING;
  return { least: room(word), most: room(whole) };
}

function columnWidths(columns: Span[][][], width: number): number[] {
  const needs = columns.map(columnNeeds);
  const least = sum(needs.map((need) => need.least));
  const most = sum(needs.map((need) => need.most));
  if (most <= width) return needs.map((need) => (need.most * width) / most);
  if (least >= width) return needs.map((need) => (need.least * width) / least);
  const share = (width - least) / (most - least);
  return needs.map((need) => need.least + (need.most - need.least) * share);
}

/** A table with too many columns for the page is set as one "heading: value" list a row. */
function stackedRows([header = [], ...body]: Span[][][], width: number): Block[] {
  const entries =
    body.length === 0
      ? [header]
      : body.map((row) => row.map((cell, at) => [...(header[at] ?? []), { text: ": " }, ...cell]));
  return entries.map((lines) =>
    box(
      { ...rule, paddingVertical: PADDING },
      lines.map((spans) => text(spans, width, SIZE)),
      { keepTogether: true },
    ),
  );
}

export function tableRows(table: MarkdownNode, width: number, accent: string): Block[] {
  const cells = table.children.flatMap((part) => part.children).map((row) => row.children);
  const alignments = (cells[0] ?? []).map(({ token }) => alignmentOf(token));
  const count = alignments.length;
  const rows = cells.map((row, at) =>
    row.map((cell) => inlineSpans(cell.children, { bold: at === 0 }, accent)),
  );
  if (count * NARROWEST_COLUMN > width) return stackedRows(rows, width);

  const columns = Array.from({ length: count }, (_, at) => rows.map((row) => row[at] ?? []));
  const widths = columnWidths(columns, width);
  return rows.map((row, at) =>
    box(
      { ...rule, flexDirection: "row", ...(at === 0 && { backgroundColor: colors.panel }) },
      widths.map((columnWidth, column) =>
        box({ width: columnWidth, paddingHorizontal: PADDING, paddingVertical: 4 }, [
          {
            ...text(row[column] ?? [], columnWidth - 2 * PADDING, SIZE),
            align: alignments[column],
          },
        ]),
      ),
      { keepTogether: true, keepWithNext: at === 0 && rows.length > 1 },
    ),
  );
}
