import type { FileFormat } from "~/signatures/origin";
import { readDate } from "./dates";
import {
  excerpt,
  MAX_CELLS,
  MAX_COLUMNS,
  MAX_ROWS,
  quoted,
  SignatureFileError,
  tooManyColumns,
  tooManyRows,
} from "./errors";
import { JSON_EXPORT_FORMAT } from "./export-layout";
import { identifiesSigner, matchHeader } from "./header-names";
import type { Cell, Table, TableRow } from "./table";

const MAX_DEPTH = 32;
const MAX_CONTAINERS = MAX_ROWS * 25;

export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\/[/*][^\n]*\n\s*)?(?:\{|\[\s*(?:[{["'\]/]|[\d.]+\s*[,\]]\s*(?:\d|$)|null|$))/.test(
    text.slice(0, 4096),
  );
}

/** Parses one document, or the run of documents that mongoexport writes, which gives an array. */
function parseJson(text: string): unknown {
  const ends = findDocumentEnds(text);
  if (ends.length < 2) return parseDocument(text, 0, text.length);
  return ends.map((end, at) =>
    parseDocument(text, ends[at - 1] ?? 0, at === ends.length - 1 ? text.length : end),
  );
}

function parseDocument(text: string, start: number, end: number): unknown {
  try {
    return JSON.parse(text.slice(start, end));
  } catch (error) {
    const detail = error instanceof Error ? error.message : String(error);
    const position = /at position (\d+)/.exec(detail)?.[1];
    const where = position ? ` on line ${lineAt(text, start + Number(position))}` : "";
    const cause = excerpt(detail.replace(/ in JSON at position.*| is not valid JSON$/s, ""), 120);
    throw new SignatureFileError(
      "broken_json",
      `The file is not valid JSON${where}: ${cause}. JSON allows no comments or trailing commas. Correct it, or export it again if it was cut short.`,
    );
  }
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (text[at] === "\n") line++;
  return line;
}

/** Measures the text without building anything, so that an oversized file is refused at once. */
function findDocumentEnds(text: string): number[] {
  const ends: number[] = [];
  const commas: number[] = [];
  let containers = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === "\\") at++;
    } else if (character === "{" || character === "[") {
      if (commas.push(0) > MAX_DEPTH || ++containers > MAX_CONTAINERS) throw tooIntricate();
    } else if (character === "}" || character === "]") {
      if (commas.pop() !== undefined && commas.length === 0) ends.push(at + 1);
      if (ends.length > MAX_ROWS) throw tooManyRows();
    } else if (character === "," && commas.length > 0) {
      if (++commas[commas.length - 1]! >= MAX_ROWS) throw tooManyRows();
    }
  }
  return ends;
}

function tooIntricate(): SignatureFileError {
  return new SignatureFileError(
    "unsupported_format",
    `The JSON nests more than ${MAX_DEPTH} levels deep or holds millions of objects. Import a flat list, with one object for each signature.`,
  );
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const CLABOT_KEYS = [
  "contributors",
  "contributorListGithubUrl",
  "contributorListUrl",
  "contributorWebhook",
];
const MONGO_WRAPPER = /^\$(?:date|oid|number(?:Long|Int|Double))$/;

export function readJsonTable(text: string, now: Date): Table {
  const { format, entries } = findEntries(parseJson(text));
  if (format === "clabot")
    return { format, headers: ["login", "email"], rows: entries.map(readListEntry) };

  const maxColumns = Math.min(MAX_COLUMNS, MAX_CELLS / entries.length);
  const positions = new Map<string, number>();
  const rows = entries.map((entry, index): TableRow => {
    const row = index + 1;
    if (!isRecord(entry)) {
      return {
        row,
        cells: [],
        problem: `The entry ${quoted(JSON.stringify(entry))} is not an object.`,
      };
    }
    const cells: Cell[] = [];
    for (const [key, value] of Object.entries(flatten(format, entry, now))) {
      if (!positions.has(key)) positions.set(key, positions.size);
      if (positions.size > maxColumns) throw tooManyColumns();
      cells[positions.get(key)!] = toCell(value);
    }
    return { row, cells };
  });
  return { format, headers: [...positions.keys()], rows };
}

function findEntries(document: unknown): { format: FileFormat; entries: unknown[] } {
  if (Array.isArray(document)) return { format: recognizeEntries(document), entries: document };
  if (isRecord(document)) {
    const { signatures, signedContributors } = document;
    if (document.format === JSON_EXPORT_FORMAT && Array.isArray(signatures)) {
      return { format: "countersign-json", entries: signatures };
    }
    if (Array.isArray(signedContributors)) {
      return { format: "cla-assistant-lite", entries: signedContributors };
    }
    const list = CLABOT_KEYS.map((key) => document[key]).find((value) => value != null);
    if (typeof list === "string") throw listIsElsewhere(list);
    const wrapped = list ?? signatures ?? document.signers ?? document.data;
    if (Array.isArray(wrapped)) return findEntries(wrapped);
    if (Object.keys(document).some((key) => identifiesSigner(matchHeader(key)?.target))) {
      return findEntries([document]);
    }
  }
  throw new SignatureFileError(
    "unsupported_format",
    'The JSON holds no list of signatures. Import an array of objects that each have a "login", "accountId" or "email".',
  );
}

function listIsElsewhere(url: string): SignatureFileError {
  return new SignatureFileError(
    "list_is_elsewhere",
    `This .clabot file lists no contributors itself: it points to ${quoted(url)}, which is not fetched. Download that list and import it. If the address is a look-up service, export the signers from the system behind it.`,
  );
}

function recognizeEntries(entries: unknown[]): FileFormat {
  const first = entries.find(isRecord);
  if (!first) return entries.some((entry) => typeof entry === "string") ? "clabot" : "json";
  const has = (key: string): boolean => entries.some((entry) => isRecord(entry) && key in entry);
  if (!has("gist_url") && !has("gist_version")) return "json";
  return has("user_name") ? "cla-assistant-json" : "cla-assistant-mongo";
}

/** In a .clabot list, a leading "@" marks a domain, not a login. */
function readListEntry(entry: unknown, index: number): TableRow {
  const row = index + 1;
  const text = typeof entry === "string" ? entry.trim() : "";
  if (text.startsWith("@")) {
    const problem = `${quoted(text)} stands for everyone at a domain, which is not a signature. Record the company's corporate signature and put the domain on its approved list.`;
    return { row, cells: [], problem };
  }
  if (/^https?:\/\/(?!github\.com\/[^/]+\/?$)/i.test(text)) {
    const problem = `${quoted(text)} is a URL, which is not fetched. Download the list and import it.`;
    return { row, cells: [], problem };
  }
  return { row, cells: text.includes("@") ? ["", text] : [text] };
}

/** Brings nested and differently spelled properties to one column each. */
function flatten(
  format: FileFormat,
  entry: Record<string, unknown>,
  now: Date,
): Record<string, unknown> {
  switch (format) {
    case "countersign-json": {
      const { company, receipt, ...rest } = entry;
      const parts = Object.entries(isRecord(company) ? company : {}).map(([key, value]) => [
        `company.${key}`,
        Array.isArray(value) ? value.join(", ") : value,
      ]);
      return { ...rest, ...Object.fromEntries(parts) };
    }
    case "cla-assistant-lite": {
      const { createdAt, ...rest } = entry;
      return { ...rest, created_at: entry.created_at ?? createdAt };
    }
    case "cla-assistant-mongo": {
      const { custom_fields: fields, ...rest } = entry;
      const end = readDate(String(toCell(entry.end_at)), now);
      const hasEnded = end instanceof Date && end <= now;
      const revoked = toCell(entry.revoked_at) || (hasEnded ? entry.end_at : "");
      return { ...rest, revoked_at: revoked, ...readCustomFields(fields, rest) };
    }
    default:
      return entry;
  }
}

/** The dump keeps answers as JSON in a string. One that cannot be spread is kept whole. */
function readCustomFields(
  fields: unknown,
  fixed: Record<string, unknown>,
): Record<string, unknown> {
  if (!fields) return {};
  try {
    const parsed = typeof fields === "string" ? parseJson(fields) : fields;
    if (isRecord(parsed) && !Object.keys(parsed).some((key) => key in fixed)) return parsed;
  } catch (error) {
    if (!(error instanceof SignatureFileError)) throw error;
  }
  return { custom_fields: fields };
}

function toCell(value: unknown): Cell {
  if (value == null) return "";
  if (typeof value === "string" || typeof value === "boolean") return value;
  const [key = ""] = isRecord(value) ? Object.keys(value) : [];
  return isRecord(value) && MONGO_WRAPPER.test(key) ? toCell(value[key]) : JSON.stringify(value);
}
