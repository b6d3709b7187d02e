import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { excerpt, SignatureFileError } from "./errors";
import { ENCODINGS, type Encoding, type FileQuestion } from "./types";

const SAVE_AS_CSV = 'choose File > Save As, pick "CSV UTF-8", and import that file.';
const UNPACK = "Unpack it and import the CSV or JSON file inside.";

/** Patterns for the first bytes, read as Latin-1. The first match wins. */
const KNOWN_FILES: { magic: string; holds?: RegExp; message: string }[] = [
  {
    magic: "PK\x03\x04",
    holds: /opendocument\.spreadsheet/,
    message:
      'This is an OpenDocument spreadsheet (.ods). Open it, choose File > Save As, pick "Text CSV", and import that file.',
  },
  {
    magic: "PK\x03\x04",
    holds: /xl\/|\[Content_Types\]/,
    message: `This is an Office file, such as an Excel workbook (.xlsx). Open it in Excel, ${SAVE_AS_CSV}`,
  },
  ...["PK\x03\x04", "PK\x05\x06"].map((magic) => ({
    magic,
    message: `This is a zip archive. ${UNPACK} If it is a workbook (.xlsx, .numbers), open it, ${SAVE_AS_CSV}`,
  })),
  {
    magic: "\xD0\xCF\x11\xE0",
    message: `This is an older or password-protected Excel workbook (.xls). Open it in Excel, ${SAVE_AS_CSV}`,
  },
  {
    magic: "%PDF-",
    message: `This is a PDF. Put the signers in a spreadsheet, ${SAVE_AS_CSV}`,
  },
  { magic: "\x1F\x8B", message: `This is a gzip archive. ${UNPACK}` },
];

export function refuseKnownBinary(bytes: Buffer): void {
  const start = bytes.toString("latin1", 0, 4096);
  const known = KNOWN_FILES.find(
    ({ magic, holds }) => start.startsWith(magic) && (holds?.test(start) ?? true),
  );
  if (known) throw new SignatureFileError("unsupported_format", known.message);
}

/** Refuses images, databases and web pages. A stray control character only spoils its row. */
export function refuseNonTabular(text: string): void {
  const start = text.slice(0, 4096);
  const controls = start.replace(/[\P{Cc}\t\r\n]/gu, "").length;
  if (controls > 4 && controls > start.length / 20) {
    throw new SignatureFileError(
      "unsupported_format",
      `This is not a text file. For a spreadsheet, ${SAVE_AS_CSV} For a MongoDB dump, use mongoexport to get JSON.`,
    );
  }
  if (/^\s*<(?:\?xml|!doctype|html|table)/i.test(start)) {
    throw new SignatureFileError(
      "unsupported_format",
      `This is a web page or XML. Download the raw file, or open it in Excel, ${SAVE_AS_CSV}`,
    );
  }
}

export interface DecodedText {
  text: string;
  /** Some bytes had no meaning and became U+FFFD. */
  damaged: boolean;
  notice?: string;
  question?: FileQuestion;
}

const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

export function decodeText(bytes: Buffer, chosen: Encoding | undefined): DecodedText {
  const unicode = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (unicode) return decodeAs(bytes, unicode);
  if (isUtf8(bytes)) return decodeAs(bytes, "utf-8");
  if (chosen) return decodeAs(bytes, chosen);

  const phrases = foreignPhrases(bytes);
  if (isMostlyUtf8(phrases)) return decodeAs(bytes, "utf-8");
  const western = decodeAs(bytes, "windows-1252");
  // A few names are too little for a detector, which takes Chinese for Korean with confidence.
  const garbled = phrases.filter(isGarbled);
  if (garbled[0] && garbled.length > phrases.length / 20) {
    return { ...western, question: askForEncoding(bytes, garbled[0]) };
  }
  const notice =
    'The file is not Unicode, and was read as Western European (Windows-1252). If names look wrong, save it as "CSV UTF-8".';
  return { ...western, notice };
}

function decodeAs(bytes: Buffer, encoding: Encoding | `utf-${16 | 32}${"le" | "be"}`): DecodedText {
  const text = iconv.decode(bytes, encoding);
  return { text, damaged: text.includes("\uFFFD") && !isUtf8(bytes) };
}

function markedEncoding(bytes: Buffer): (typeof BYTE_ORDER_MARKS)[number][1] | undefined {
  const start = bytes.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** In UTF-16, every other byte of a header is zero. */
function unmarkedUtf16(bytes: Buffer): "utf-16le" | "utf-16be" | undefined {
  const start = bytes.toString("latin1", 0, 8);
  if (/^(?:[^\0]\0){4}/.test(start)) return "utf-16le";
  return /^(?:\0[^\0]){4}/.test(start) ? "utf-16be" : undefined;
}

/** The first cells that hold more than ASCII. */
function foreignPhrases(bytes: Buffer): Buffer[] {
  const phrases: Buffer[] = [];
  const isBreak = (at: number): boolean => ',;\t\r\n"'.includes(String.fromCharCode(bytes[at]!));
  for (let at = 0; at < bytes.length && phrases.length < 500; at++) {
    if (bytes[at]! < 0x80) continue;
    let start = at;
    while (start > 0 && at - start < 40 && !isBreak(start - 1) && bytes[start - 1]! < 0x80) start--;
    while (at < bytes.length && at - start < 2000 && !isBreak(at)) at++;
    phrases.push(bytes.subarray(start, at));
  }
  return phrases;
}

/** Code pages seldom form valid UTF-8 by chance, so this is UTF-8 with stray bytes. */
function isMostlyUtf8(phrases: Buffer[]): boolean {
  const text = phrases.map((phrase) => phrase.toString("utf8")).join("");
  const broken = text.replace(/[^\uFFFD]/g, "").length;
  return text.replace(/[\p{ASCII}\uFFFD]/gu, "").length >= broken * 2;
}

const SYMBOL = "[£¥³¹¼¾±¯ˆ˜ƒ†‡‰¤¦§¨¬µ¶¸×÷]";
const GARBLED = new RegExp(
  [
    "\\uFFFD",
    "[^\\p{ASCII}\\s]{4}",
    "(?<!\\p{L})[À-ÿ]{2,3}(?!\\p{L})",
    "[^\\p{ASCII}\\p{L}\\s]{2}",
    `${SYMBOL}\\p{L}`,
    `\\p{L}(?:${SYMBOL}|[‘“‚„¿¡])`,
  ].join("|"),
  "u",
);

/** Read as Windows-1252, other code pages give runs of accents, or symbols inside words. */
function isGarbled(phrase: Buffer): boolean {
  return GARBLED.test(iconv.decode(phrase, "windows-1252"));
}

function askForEncoding(bytes: Buffer, phrase: Buffer): FileQuestion {
  const before = bytes.subarray(0, phrase.byteOffset - bytes.byteOffset);
  const line = before.reduce((count, byte) => count + Number(byte === 0x0a), 1);
  const read = (encoding: Encoding): string => excerpt(iconv.decode(phrase, encoding), 40);
  const value = read("windows-1252");
  return {
    option: "encoding",
    line,
    value,
    message: `The file is not UTF-8 and does not say which encoding it uses: line ${line} reads as "${value}". Choose the encoding, or save the file as "CSV UTF-8".`,
    choices: (Object.keys(ENCODINGS) as Encoding[])
      .filter((encoding) => encoding === "utf-8" || !read(encoding).includes("\uFFFD"))
      .map((encoding) => ({
        value: encoding,
        label: `${read(encoding)} (${ENCODINGS[encoding]})`,
      })),
  };
}
