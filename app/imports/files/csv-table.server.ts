import type { FileFormat } from "~/signatures/origin";
import { readDate } from "./dates";
import { MAX_COLUMNS, quoted, tooManyColumns } from "./errors";
import { identifiesSigner, matchHeader } from "./header-names";
import { readAddress, readLogin } from "./identifiers";
import { parseLeadingRecords, parseRecords } from "./parse-csv.server";
import { cellText, headerKey, type Table, type TableRow } from "./table";

/** The headers that give each tool's export away. */
const TELLTALES: [FileFormat, string[]][] = [
  ["countersign-csv", ["githubaccountid", "revocationreason", "texthash"]],
  ["cla-assistant-csv", ["username", "repositoryowner", "gisturl"]],
  ["clahub-legacy", ["githubprofilename", "githubusername", "signaturetime"]],
  ["clahub-v2", ["githubusername", "type", "datesigned", "claversion"]],
  ["easycla-corporate", ["companyname", "domainapprovallist"]],
  ["easycla-individual", ["githubusername", "lfid", "signeddate"]],
  ["easycla-employees", ["githubid", "lfid", "datesigned"]],
];

function recognizeCsv(headers: string[]): FileFormat {
  const keys = new Set(headers.map(headerKey));
  return TELLTALES.find(([, names]) => names.every((name) => keys.has(name)))?.[0] ?? "spreadsheet";
}

const WELL_QUOTED_LINE = /^(?:(?:"(?:[^"]|"")*"|[^",]*)(?:,|$))*$/;

/** EasyCLA wraps values in quotes without escaping the quotes inside them. */
function repairText(format: FileFormat, text: string, delimiter: string): string {
  const isFaulty = format === "easycla-individual" || format === "easycla-corporate";
  if (!isFaulty || delimiter !== ",") return text;
  return text.replace(/^"[^\r\n]*/gm, (line) =>
    line.length > 100_000 || WELL_QUOTED_LINE.test(line)
      ? line
      : line.replace(/(?<!^|", ?|,(?="[^"]*"(?:,|$)))"(?!,(?: ?"|true|false)|$)/g, '""'),
  );
}

/** Undoes what a tool's faulty quoting did to a row, where only one reading is possible. */
function repairCells(
  format: FileFormat,
  cells: string[],
  headers: string[],
  delimiter: string,
): string[] {
  const surplus = cells.length - headers.length;
  if (format === "easycla-employees" && surplus > 0) {
    return rejoin(cells, headers.map(headerKey).indexOf("name"), surplus, `${delimiter} `);
  }
  if (format !== "cla-assistant-csv") return cells;

  const values = cells.map(halveQuotes);
  if (surplus <= 0) return values;
  // A bare semicolon split an answer. Only a lone text answer shows which one it was.
  const start = headers.map(headerKey).findLastIndex((key) => LAST_FIXED.test(key)) + 1;
  const isText = (cell: string): boolean => !/^(?:TRUE|FALSE)$/.test(cell);
  const first = values.findIndex((cell, index) => index >= start && isText(cell));
  const isLone = start < headers.length && values.findLastIndex(isText) - first === surplus;
  return isLone ? rejoin(values, first, surplus, "; ") : values;
}

const LAST_FIXED = /^(?:signedat|signedfororgani[sz]ation)$/;

function rejoin(cells: string[], index: number, surplus: number, glue: string): string[] {
  if (index < 0) return cells;
  return cells.toSpliced(index, surplus + 1, cells.slice(index, index + surplus + 1).join(glue));
}

/** cla-assistant doubles quotes even in values that it leaves bare: those with no comma or break. */
function halveQuotes(cell: string): string {
  const isDoubled = cell.includes('""') && !/[,\r\n"]/.test(cell.replaceAll('""', ""));
  return isDoubled ? cell.replaceAll('""', '"') : cell;
}

const DELIMITERS = [",", ";", "\t", "|"];
/** An empty cell, or the line under a Markdown table's header. */
const RULE = /^(?::?-+:? *)?$/;
const TOTAL = /^(?:grand )?(?:total|totals|sum|summe|gesamt):?$/i;

interface Layout {
  delimiter: string;
  records: string[][];
  /** The header's record, or -1 where there is none. */
  headerAt: number;
  score: number;
}

export function readCsvTable(source: string, hasHeader: boolean | undefined, now: Date): Table {
  // Excel hides the "sep=" line, so it takes no row number.
  const declared = /^"?sep=([,;\t|:])"?[^\r\n]*(?:\r\n?|\n)/i.exec(source);
  const text = source.slice(declared?.[0].length ?? 0);
  const layouts = (declared?.[1] ? [declared[1]] : DELIMITERS).map((delimiter) =>
    findLayout(parseLeadingRecords(text, delimiter), delimiter, hasHeader, now),
  );
  const {
    delimiter,
    headerAt,
    records: leading,
  } = layouts.reduce((best, layout) => (layout.score > best.score ? layout : best));
  const named = withoutTrailingBlanks(leading[headerAt] ?? []);
  const format = headerAt < 0 ? "headerless" : recognizeCsv(named);
  const records = parseRecords(repairText(format, text, delimiter), delimiter, {
    rows: headerAt + 1,
    width: leading[headerAt]?.length ?? 0,
  });
  const headers = withGroupNames(named, leading[headerAt - 1]);

  const rows: TableRow[] = [];
  for (let index = headerAt + 1; index < records.length; index++) {
    const cells = withoutTrailingBlanks(records[index]!);
    if (cells.every((cell) => RULE.test(cell)) || repeatsHeader(cells, headers)) continue;
    rows.push({ row: index + 1, cells: repairCells(format, cells, headers, delimiter) });
  }
  const longest = rows.reduce((most, { cells }) => Math.max(most, cells.length), headers.length);
  if (longest > MAX_COLUMNS) throw tooManyColumns();
  // Trailing delimiters in the header declare columns that have no name.
  const width = headerAt < 0 ? longest : Math.min(longest, leading[headerAt]!.length);
  flagOddRows(rows, width, format, delimiter);
  return { format, headers: Array.from({ length: width }, (_, at) => headers[at] ?? ""), rows };
}

/** The header is the row that names the most known columns, above the first row of data. */
function findLayout(
  records: string[][],
  delimiter: string,
  hasHeader: boolean | undefined,
  now: Date,
): Layout {
  const widths = records.map((cells) => withoutTrailingBlanks(cells).length);
  const scores = records.map((cells, at) => {
    if (hasHeader === false) return 0;
    const targets = new Set(cells.flatMap((cell) => matchHeader(cell)?.target ?? []));
    if (targets.size === 0 || (targets.size < 3 && holdsData(cells, now))) return 0;
    const continuesList = widths[at] === 1 && widths[at - 1] === 1 && holdsLogins(records[at - 1]!);
    if (continuesList && !/^(?:login|username|github|e-?mail)/i.test(cells[0]!)) return 0;
    return ([...targets].some(identifiesSigner) ? 1000 : 0) + targets.size * 1000 + widths[at]!;
  });
  const score = Math.max(0, ...scores);
  const headerAt = scores.indexOf(score);
  const followsData = records
    .slice(0, Math.max(0, headerAt))
    .some((cells, at) => widths[at]! >= widths[headerAt]! && holdsData(cells, now));
  // One known word below rows of data is somebody's login, not a header.
  if (score > 0 && (score >= 3000 || !followsData)) return { delimiter, records, headerAt, score };

  const filled = widths.filter(Boolean);
  const usual = filled.toSorted((a, b) => a - b)[Math.floor(filled.length / 2)] ?? 0;
  const first = widths.findIndex((width) => width > 0 && width >= Math.min(usual, 2));
  const isData =
    holdsData(records[first] ?? [], now) || records.every((cells) => holdsLogins(cells));
  return { delimiter, records, headerAt: (hasHeader ?? !isData) ? first : -1, score: usual };
}

function holdsData(cells: string[], now: Date): boolean {
  return cells.some((cell) => {
    const text = cellText(cell);
    const isMarkedLogin = /^@|github\.com\//.test(text) && readLogin(text);
    return isMarkedLogin || readAddress(text) || readDate(text, now);
  });
}

/** True of each row, the empty ones too, in a plain list of logins. */
function holdsLogins(cells: string[]): boolean {
  const [first, ...rest] = withoutTrailingBlanks(cells);
  return first === undefined || (rest.length === 0 && readLogin(cellText(first)) !== null);
}

function withoutTrailingBlanks(cells: string[]): string[] {
  const length = cells.findLastIndex((cell) => cell.trim() !== "") + 1;
  return length === cells.length ? cells : cells.slice(0, length);
}

/** In a header of two rows, a cell merged across both leaves its name in the upper one. */
function withGroupNames(headers: string[], above: string[] | undefined): string[] {
  if (!above || above.filter(cellText).length < 2) return headers;
  const length = Math.max(headers.length, withoutTrailingBlanks(above).length);
  return Array.from({ length }, (_, at) => headers[at] || (above[at] ?? ""));
}

/** Files that were joined end to end repeat their header. */
function repeatsHeader(cells: string[], headers: string[]): boolean {
  return (
    cells.length === headers.length &&
    cells.every((cell, at) => cellText(cell) === cellText(headers[at]))
  );
}

function flagOddRows(rows: TableRow[], width: number, format: FileFormat, delimiter: string): void {
  const fix =
    format === "cla-assistant-csv"
      ? "Use cla-assistant's JSON export, which has no such fault."
      : "Put quotes around that value.";
  for (const row of rows) {
    if (row.cells.length <= width) continue;
    row.problem = `The row has ${row.cells.length} cells but the header has ${width}, so a value probably contains a bare ${delimiter === "\t" ? "tab" : `"${delimiter}"`}. ${fix}`;
  }
  const last = rows.at(-1);
  const label = cellText(last?.cells[0]);
  if (last && format === "spreadsheet" && TOTAL.test(label)) {
    last.problem = `The last row begins with ${quoted(label)}, so it is taken for a total.`;
  }
}
