import fc from "fast-check";
import { expect, it } from "vitest";
import { now, read } from "./testing/read";
import { writeSignaturesCsv, writeSignaturesJson } from "./write-signature-file.server";

const bytesOf = async (stream) => Buffer.from(await new Response(stream).arrayBuffer());
const withoutRowNumbers = (file) => file.rows.map(({ row: _row, ...signature }) => signature);

const signature = {
  kind: "individual",
  login: "Sample-North",
  accountId: 7,
  email: "North@acme.example",
  name: "Renée North",
  signedAt: new Date("2022-03-04T05:06:07.008Z"),
  revokedAt: null,
  revokeReason: null,
  version: "1.0",
  textHash: "ab12",
  ip: "2001:db8::1",
  source: "online",
  answers: [],
};

const awkward = fc.constantFrom(
  ..."=+-@' \t\r\n,;\"é张😀＝\u00A0\uFEFF\u200B",
  "e\u0301",
  "TRUE",
  "N/A",
  " (answer)",
);
const text = fc.string({ unit: fc.oneof(awkward, fc.constantFrom(..."ab1")), minLength: 1 });
const label = fc.oneof(
  text,
  fc.constantFrom(
    "Name",
    "email",
    "Other answers",
    "Team",
    "team",
    "Status",
    "2020-01-01",
    "a@b.example",
  ),
);
const person = fc.record({
  name: fc.option(text),
  revokeReason: fc.option(text),
  signedAt: fc.date({
    min: new Date("2001-01-01"),
    max: new Date("2020-01-01"),
    noInvalidDate: true,
  }),
  revokedAt: fc.option(fc.date({ min: new Date("2020-01-01"), max: now, noInvalidDate: true })),
  values: fc.array(fc.option(fc.oneof(text, fc.boolean())), { minLength: 4, maxLength: 4 }),
  company: fc.option(
    fc.record({
      name: text,
      title: fc.option(text),
      domains: fc.subarray(["acme.example", "*.labs.example"]),
      emails: fc.subarray(["+tag@other.example", "b@other.example"]),
      logins: fc.subarray(["sample-south", "true"]),
      organizations: fc.subarray(["acme"]),
    }),
  ),
});

it("imports both exports back to identical values", async () => {
  const people = fc.array(person, { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.array(label, { maxLength: 4 }), people, async (labels, drafts) => {
      const fields = labels.map((label, at) => ({ key: `field${at}`, label }));
      const signatures = drafts.map(({ values, company, ...rest }, at) => ({
        ...signature,
        ...rest,
        accountId: at + 1,
        answers: fields
          .map((field, at) => ({ ...field, value: values[at] }))
          .filter(({ value }) => value !== null),
        ...(company && { kind: "corporate", company }),
      }));
      const batches = [signatures.slice(0, 1), [], signatures.slice(1)];

      const json = read(await bytesOf(writeSignaturesJson(batches)));
      expect(json.format).toBe("countersign-json");
      expect(withoutRowNumbers(json)).toEqual(signatures);

      const csv = read(await bytesOf(writeSignaturesCsv(batches, fields)));
      expect(csv.format).toBe("countersign-csv");
      expect(withoutRowNumbers(csv)).toEqual(
        signatures.map((s) => ({
          ...s,
          answers: s.answers.map(({ label, value }) => ({ label, value })),
        })),
      );
    }),
    { seed: 3, numRuns: 400 },
  );
});

it("keeps a person's signature on each version", async () => {
  const both = [signature, { ...signature, version: "2.0", signedAt: new Date("2023-01-01") }];
  expect(withoutRowNumbers(read(await bytesOf(writeSignaturesCsv([both], []))))).toEqual(both);
});

it.each(["Imported", "imported ", "imported."])("knows the source %j", async (source) => {
  const csv = await bytesOf(writeSignaturesCsv([[{ ...signature, source }]], []));
  expect(read(csv).rows[0].source).toBe("imported");
});

it("loses no answer that was given no column", async () => {
  const answers = [
    { label: "Team", value: "Docs" },
    { label: "Team", value: "Tools" },
    { key: "late", label: "Added meanwhile", value: true },
  ];
  const csv = await bytesOf(writeSignaturesCsv([[{ ...signature, answers }]], [{ label: "Team" }]));
  expect(read(csv).rows[0].answers).toEqual(answers);
});

it("writes the receipt to JSON, and no property that is not part of the export", async () => {
  const stream = writeSignaturesJson([[{ ...signature, receipt: "a.b.c", internal: 1 }]]);
  const [written] = (await new Response(stream).json()).signatures;
  expect(written.receipt).toBe("a.b.c");
  expect(written).not.toHaveProperty("internal");
});

it("writes valid JSON for no signatures", async () => {
  expect((await new Response(writeSignaturesJson([])).json()).signatures).toEqual([]);
});
