import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { MAX_FILE_BYTES, MAX_ROWS, SignatureFileError } from "./errors";
import { fixture, read, refusal } from "./testing/read";

const binary = (text: string) => Buffer.from(text, "latin1");

it.each([
  ["an .xlsx", binary("PK\x03\x04..[Content_Types].xml"), "unsupported_format", /\.xlsx.*CSV/],
  [
    "an .ods",
    binary("PK\x03\x04..vnd.oasis.opendocument.spreadsheet"),
    "unsupported_format",
    /\.ods.*CSV/,
  ],
  ["an .xls", binary("\xD0\xCF\x11\xE0\xA1\xB1"), "unsupported_format", /\.xls.*CSV/],
  ["a zip", binary("PK\x03\x04..list.csv"), "unsupported_format", /zip.*CSV/],
  ["a gzip", gzipSync("login\na"), "unsupported_format", /gzip.*CSV/],
  ["a PDF", "%PDF-1.7", "unsupported_format", /PDF.*CSV/],
  ["other binary data", Buffer.alloc(64, 1), "unsupported_format", /not a text file/],
  ["a web page", "<!DOCTYPE html><p>", "unsupported_format", /raw file/],
  ["JSON without a list", '{"label":"x"}', "unsupported_format", /no list/],
  ["deep JSON", "[".repeat(10_000), "unsupported_format", /levels deep/],
  ["nothing", "", "empty_file", /empty/],
  ["blank rows", "\uFEFF,,\n \n", "empty_file", /empty/],
  ["a header alone", "login,date\n", "empty_file", /no signatures/],
  ["an empty list", '{"signedContributors":[]}', "empty_file", /no signatures/],
  ["names alone", "Name,Date\nRenée North,2022-03-04", "no_identity_column", /"Name", "Date"/],
  [
    "employers alone",
    "Name,Company,Type\nRenée North,Acme,Individual",
    "no_identity_column",
    /login/,
  ],
  ["a trailing comma", '[\n{"login":"a",}]', "broken_json", /line 2/],
  ["JSON cut short", '[{"login":"a"},{"log', "broken_json", /cut short/],
  ["an open quote", 'login,name\na,A\nb,"B\nc,C', "broken_csv", /Row 3/],
  ["an open quote under a title", 'Signers\nlogin,name\nb,"B', "broken_csv", /Row 3/],
  ["too many bytes", Buffer.alloc(MAX_FILE_BYTES + 1), "file_too_large", /50 MB/],
  ["too many rows", `login\n${"a\n".repeat(MAX_ROWS + 1)}`, "too_many_rows", /200,000/],
  ["too many entries", JSON.stringify(Array(MAX_ROWS + 1).fill("a")), "too_many_rows", /200,000/],
  ["too many documents", "{}\n".repeat(MAX_ROWS + 1), "too_many_rows", /200,000/],
  [
    "too many cells",
    `login\n${`a${",".repeat(400)}b\n`.repeat(26_000)}`,
    "too_many_columns",
    /cells/,
  ],
  ["too many columns", `login\n${"a,".repeat(600)}`, "too_many_columns", /500/],
])("refuses %s", (_, file, code, message) => {
  expect(refusal(file)).toMatchObject({ code, message: expect.stringMatching(message) });
});

it("accepts exactly the most rows", () => {
  expect(read(`login\n${"a\n".repeat(MAX_ROWS)}`).duplicates).toBe(MAX_ROWS - 1);
});

it("gives a storable result or its own error, whatever the bytes", () => {
  const samples = [
    "cla-assistant.csv",
    "cla-assistant-mongo.json",
    "clahub.csv",
    "clabot.json",
    "easycla-corporate.csv",
    "easycla-employees.csv",
  ];
  const pieces = fc.constantFrom(
    ...[
      "login",
      "id",
      "date",
      "email",
      "a@b.example",
      "1/2/03",
      "__proto__",
      "null",
      "1e999",
      "sep=",
    ],
    ...[
      ",",
      ";",
      "\t",
      "\n",
      "\r",
      '"',
      "{",
      "}",
      "[",
      "]",
      ":",
      " ",
      "\0",
      "\\u0000",
      "\\ud800",
      "é",
    ],
  );
  const soup = fc.array(pieces, { maxLength: 30 }).map((parts) => Buffer.from(parts.join("")));
  const noise = fc.uint8Array({ maxLength: 60 });
  const damaged = fc
    .tuple(fc.constantFrom(...samples.map(fixture)), fc.nat(500), fc.nat(9), fc.oneof(soup, noise))
    .map(([file, at, cut, patch]) =>
      Buffer.concat([file.subarray(0, at), patch, file.subarray(at + cut)]),
    );
  const json = fc
    .jsonValue()
    .map((value) => Buffer.from(JSON.stringify([{ login: "a", value }, value])));
  fc.assert(
    fc.property(fc.oneof(noise, soup, damaged, json), (bytes) => {
      let result;
      try {
        result = read(bytes);
      } catch (error) {
        if (error instanceof SignatureFileError) return;
        throw error;
      }
      JSON.stringify(result, (_, value) => {
        if (typeof value === "string") expect(value).not.toMatch(/[\0\p{Cs}]/u);
        return value;
      });
    }),
    { seed: 5, numRuns: 2000 },
  );
});
