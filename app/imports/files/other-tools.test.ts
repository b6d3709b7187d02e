import { describe, expect, it } from "vitest";
import { fixture, read, refusal } from "./testing/read";

describe("cla-assistant", () => {
  it("keeps a revoked period beside a later signature, and undoes the faulty quoting", () => {
    const file = read(fixture("cla-assistant.csv"));
    expect(file).toMatchObject({ format: "cla-assistant-csv", rejected: [], duplicates: 0 });
    expect(file.rows).toMatchObject([
      { name: "North, Renée", version: "b2", revokedAt: new Date("2021-09-01T12:00:00Z") },
      {
        name: 'Renée "Ren" North',
        signedAt: new Date("2022-03-04T05:06:07.008Z"),
        revokedAt: null,
      },
      { login: "sample-south", name: null },
      { name: "East; for Acme", kind: "individual" },
    ]);
    expect(file.rows[3].answers).toContainEqual({ label: "I agree", value: false });
  });

  const oldest =
    "User Name;Repository Owner;Repository Name;CLA Title;Gist URL;Gist Version;Signed At";
  const row = "sample-north;acme;gadget;terms.md;url;a1;2016-01-02T03:04:05.000Z";

  it.each([
    ["", ""],
    [";Signed for Organisation", ";TRUE"],
    [";Signed for Organization", ";TRUE"],
  ])("reads the older header ending %j", (header, cell) => {
    expect(read(`${oldest}${header}\r\n${row}${cell}\r\n`)).toMatchObject({
      format: "cla-assistant-csv",
      rows: [{ login: "sample-north", kind: "individual", version: "a1", revokedAt: null }],
    });
  });

  it("reads a bare value that begins with a quote", () => {
    const { rows } = read(`${oldest};Name\r\n${row};""Ren"" North\r\n`);
    expect(rows[0].name).toBe('"Ren" North');
  });

  it("rejects a row when a bare semicolon could belong to either of two answers", () => {
    const { rejected } = read(`${oldest};Street;City\r\n${row};a;b;c\r\n`);
    expect(rejected).toEqual([{ row: 2, reason: expect.stringContaining("JSON export") }]);
  });

  it("keeps the JSON export's answers under their keys", () => {
    const file = read(fixture("cla-assistant.json"));
    expect(file).toMatchObject({
      format: "cla-assistant-json",
      rows: [{ login: "sample-north", name: "North, Renée", revokedAt: null }],
    });
    expect(file.rows[0].answers).toContainEqual({ key: "agree", label: "agree", value: true });
    expect(file.rows[0].answers).toContainEqual({
      key: "status",
      label: "status",
      value: "student",
    });
  });

  it("reads a database dump, with ids, origins and end dates", () => {
    expect(read(fixture("cla-assistant-mongo.json"))).toMatchObject({
      format: "cla-assistant-mongo",
      rows: [
        { accountId: 7000001, name: "Renée North", source: "sign|sample-north", revokedAt: null },
        { accountId: 7000002, signedAt: new Date("2022-01-01"), revokedAt: new Date("2023-01-01") },
      ],
    });
  });

  it("reads its import file, which has no header", () => {
    expect(
      read("sample-north,2022-03-04,Renée North\nuser,2022-03-05,Sample User\n"),
    ).toMatchObject({
      format: "headerless",
      rows: [
        { row: 1, login: "sample-north", name: "Renée North", signedAt: new Date("2022-03-04") },
        { row: 2, login: "user" },
      ],
    });
  });
});

it("finds CLA Assistant Lite's signers by id, each with their earliest date", () => {
  expect(read(fixture("cla-assistant-lite.json"))).toMatchObject({
    format: "cla-assistant-lite",
    duplicates: 1,
    rows: [
      { row: 2, accountId: 7000001, name: null, signedAt: new Date("2022-03-04T05:06:07Z") },
      { row: 3, accountId: 7000002, login: "sample-south" },
    ],
  });
});

describe("CLAHub", () => {
  it("prefers the legal name, and keeps a signature whose typed address is no address", () => {
    const file = read(fixture("clahub-legacy.csv"));
    expect(file.format).toBe("clahub-legacy");
    expect(file.rows).toMatchObject([
      { name: "Renée North", signedAt: new Date("2016-02-03T14:15:16Z") },
      { login: "sample-south", email: null },
    ]);
    expect(file.rows[0].answers).toContainEqual({ label: 'Type "I AGREE"', value: "I AGREE" });
    expect(file.rows[1].answers).toContainEqual({ label: "Email", value: "ask me" });
  });

  it("reads corporate, offline and revoked rows", () => {
    expect(read(fixture("clahub.csv"))).toMatchObject({
      format: "clahub-v2",
      rows: [
        {
          kind: "corporate",
          login: "sample-north",
          ip: "198.51.100.7",
          version: "3",
          company: { name: "Acme GmbH", title: "Counsel", domains: ["acme.example"] },
          answers: [{ label: "Team", value: "Legal" }],
        },
        { kind: "individual", login: null, source: "manual", revokedAt: new Date("2024-12-01") },
      ],
    });
  });
});

describe("EasyCLA", () => {
  it("reads unescaped quotes, and rejects what was not signed or not approved", () => {
    expect(read(fixture("easycla-individual.csv"))).toMatchObject({
      format: "easycla-individual",
      rows: [
        { name: 'Renée "Ren", North', login: "sample-north", signedAt: new Date("2022-02-03") },
        { name: 'Sample "South"', login: null, email: "south@other.example", signedAt: null },
      ],
      rejected: [
        { row: 4, reason: expect.stringContaining("not approved") },
        { row: 5, reason: expect.stringContaining("never signed") },
      ],
    });
  });

  it("reads companies with their approved lists", () => {
    const file = read(fixture("easycla-corporate.csv"));
    expect(file.rows).toMatchObject([{ kind: "corporate", signedAt: new Date("2021-10-12") }]);
    expect(file.rows[0].company).toEqual({
      name: "Acme GmbH",
      title: null,
      domains: ["acme.example", "*.labs.example"],
      emails: ["agency@other.example"],
      logins: ["sample-north", "sample-south"],
      organizations: ["acme"],
    });
    expect(file.rejected).toEqual([{ row: 3, reason: expect.stringContaining("not approved") }]);
  });

  it("takes employees' GitHub ID as a login, and mends a name that a comma split", () => {
    const file = read(fixture("easycla-employees.csv"));
    expect(file.rows).toMatchObject([
      { login: "sample-north", name: "North, Renée", email: "north@acme.example" },
      { login: "700", accountId: null },
    ]);
    expect(file.notices[0]).toContain("signed none of their own");
  });
});

describe("cla-bot", () => {
  it("imports logins and addresses, and explains domains and URLs", () => {
    expect(read(fixture("clabot.json"))).toMatchObject({
      format: "clabot",
      rows: [{ login: "sample-north", signedAt: null }, { email: "south@other.example" }],
      rejected: [
        { row: 3, reason: expect.stringContaining("everyone at a domain") },
        { row: 4, reason: expect.stringContaining("not fetched") },
      ],
    });
  });

  it("reads the bare list that a URL serves", () => {
    expect(read('["sample-north"]').rows).toMatchObject([{ login: "sample-north" }]);
  });

  it.each(["contributors", "contributorListUrl"])("explains a URL under %s", (key) => {
    const error = refusal(JSON.stringify({ [key]: "https://lists.example/a" }));
    expect(error.code).toBe("list_is_elsewhere");
    expect(error.message).toContain("https://lists.example/a");
  });
});
