import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { read, refusal } from "./testing/read";

const sheet = 'Login,Name,Date\nsample-north,"North, Renée",2022-03-04\n';
const north = { login: "sample-north", name: "North, Renée", signedAt: new Date("2022-03-04") };
const line = 'sample-north,"North, Renée",2022-03-04';

describe("ways of saving a sheet", () => {
  it.each(
    Object.entries({
      "a byte-order mark": `\uFEFF${sheet}`,
      "UTF-16": iconv.encode(sheet, "utf-16le", { addBOM: true }),
      "big-endian UTF-16 without a mark": iconv.encode(sheet, "utf-16be"),
      "Windows-1252": iconv.encode(sheet, "windows-1252"),
      "decomposed accents": sheet.normalize("NFD"),
      "bare carriage returns": sheet.replaceAll("\n", "\r"),
      "a sep= line": "sep=|\nLogin|Name|Date\nsample-north|North, Renée|2022-03-04",
      semicolons: "Benutzername;Name;Datum\nsample-north;North, Renée;2022-03-04",
      "tabs and an empty column": "Login\t\tName\tDate\nsample-north\t\tNorth, Renée\t2022-03-04",
      "title rows": `Signers,,\nEmail:,legal@acme.example,\nVersion\n,,\n${sheet}`,
      "a header of two rows": `Login,Details,\n,Name,Date\n${line}`,
      "empty rows": `Login,Name,Date\n,,\n \n${line}\n,,\n,,\n`,
      "a repeated header": `${sheet}Login,Name,Date\n`,
      spaces: ' LOGIN , Name, Date\n sample-north\u00A0, "North,\u00A0Renée", 2022-03-04 ',
      "spaces on both sides of quotes":
        'Login , Name , Date\nsample-north , "North, Renée" , 2022-03-04',
      "a form's wording": `What is your GitHub username?,Full name (required),Timestamp\n${line}`,
      "dates under Signed": `GitHub ID,Name,Signed\n${line}`,
      "a code fence": `\`\`\`csv\n${sheet}\`\`\`\n`,
      "a Markdown table":
        "| Login | Name | Date |\n|---|:--|---|\n| @sample-north | North, Renée | 2022-03-04 |",
    }),
  )("reads %s", (_, file) => {
    expect(read(file)).toMatchObject({ rows: [{ ...north, answers: [] }], rejected: [] });
  });

  it.each([
    ["windows-1251", "Иван Образцов"],
    ["windows-1250", "Łukasz Próbka"],
    ["shift_jis", "見本太郎"],
    ["gb18030", "赌哄话郴赌哄话郴赌哄"],
    ["macintosh", "Zoë Sample"],
  ] as const)("asks about %s instead of garbling a name", (encoding, name) => {
    const bytes = iconv.encode(`login,name\nsample-north,${name}\n`, encoding);
    const { question, rows } = read(bytes);
    expect(rows).toEqual([]);
    expect(question).toMatchObject({ option: "encoding", line: 2 });
    expect(question?.choices).toContainEqual({
      value: encoding,
      label: expect.stringContaining(name),
    });
    expect(read(bytes, { encoding }).rows).toMatchObject([{ name }]);
  });

  it("asks about the encoding before a trailing byte can break the JSON", () => {
    const bytes = iconv.encode('[{"login":"sample-north","name":"見本表"}]', "shift_jis");
    expect(read(bytes).question?.option).toBe("encoding");
    expect(read(bytes, { encoding: "shift_jis" }).rows).toMatchObject([{ name: "見本表" }]);
  });

  it("rejects only the row that holds a stray byte", () => {
    const bytes = Buffer.concat([Buffer.from(`${sheet}b,Zoë Müller,\nc,Ren`), Buffer.of(0xe9)]);
    const file = read(bytes);
    expect(file.rows).toMatchObject([north, { name: "Zoë Müller" }]);
    expect(file.rejected).toEqual([{ row: 4, reason: expect.stringContaining("encoding") }]);
  });

  it("reads a bare list of logins from its first line", () => {
    const { rows } = read("sample-north\nuser\nsample-south\n");
    expect(rows.map(({ login }) => login)).toEqual(["sample-north", "user", "sample-south"]);
  });

  it("finds the header of a single column under a title", () => {
    expect(read("Signers\nlogin\nsample-north").rows).toMatchObject([{ login: "sample-north" }]);
  });

  it("does not take a total for a login", () => {
    expect(read("login,commits\nsample-north,2\nTotal,2").rejected).toMatchObject([{ row: 3 }]);
  });
});

describe("ways of naming a signer", () => {
  it.each([
    ["login", "@Sample-North", { login: "sample-north" }],
    ["login", "https://www.github.com/sample-north/?tab=stars", { login: "sample-north" }],
    ["login", "sample-app[bot]", { login: "sample-app[bot]" }],
    ["login", "north@acme.example", { login: null, email: "north@acme.example" }],
    ["email", "mailto:North@Acme.example", { email: "north@acme.example" }],
    [
      "email",
      "Renée North <north@acme.example>",
      { email: "north@acme.example", name: "Renée North" },
    ],
    ["Wer", "github.com/sample-north", { login: "sample-north" }],
    ["id", '"7,000,001"', { accountId: 7000001 }],
    ["id", "7.000.001", { accountId: 7000001 }],
    ["id", "7000001.0", { accountId: 7000001 }],
    ["id", "7.000001E+06", { accountId: 7000001 }],
  ])("reads %s %s", (header, cell, expected) => {
    expect(read(`${header},date\n${cell},2022-03-04`).rows).toMatchObject([expected]);
  });

  it("never takes a rounded id at face value", () => {
    const file = read("id,login\n7.0E+06,sample-north\n7.0E+06,\n");
    expect(file.rows).toMatchObject([{ accountId: null, login: "sample-north" }]);
    expect(file.rejected).toEqual([{ row: 3, reason: expect.stringContaining('"7.0E+06"') }]);
    expect(file.notices).toContainEqual(expect.stringContaining("rounded"));
  });

  it("goes by the id when the login beside it is no login", () => {
    expect(read("id,login\n7000001,two words").rows).toMatchObject([
      { accountId: 7000001, login: null, answers: [{ label: "login", value: "two words" }] },
    ]);
  });

  it("does not take a sheet's own numbering for account ids", () => {
    expect(read("ID,login\n1,sample-north").rows).toMatchObject([{ accountId: null }]);
  });

  it("joins first and last names", () => {
    const { rows } = read("login,First name,Surname\nsample-north,Renée,North");
    expect(rows).toMatchObject([{ name: "Renée North" }]);
  });
});

describe("rows", () => {
  it.each([
    ["two words,,,yes", '"two words" is not a GitHub login'],
    [",Nobody,,yes", "no GitHub login"],
    ["a,,2022-02-30,yes", '"2022-02-30" is not a valid date'],
    ["a,,2031-01-01,yes", '"2031-01-01" is in the future'],
    ["a,,1970-01-01,yes", '"1970-01-01" is before 1990'],
    ["a,Re\0née,,yes", "NUL"],
    [`a,${"n".repeat(1001)},,yes`, "1,001 characters"],
    ["a,,,pending", "not in force"],
    ["a,North, Renée,2022-03-04,yes", "5 cells"],
  ])("rejects bad row %# alone, and names the cause", (bad, reason) => {
    const file = read(`login,name,date,status\n\n${bad}\n${line},yes\n`);
    expect(file.rows).toMatchObject([north]);
    expect(file.rejected).toEqual([{ row: 3, reason: expect.stringContaining(reason) }]);
  });

  it("keeps extra columns as answers, an individual's employer among them", () => {
    expect(read("login,Company,Adult\nsample-north,Acme,TRUE").rows[0]).toMatchObject({
      kind: "individual",
      answers: [
        { label: "Company", value: "Acme" },
        { label: "Adult", value: true },
      ],
    });
  });

  it("folds one person's live rows into the earliest, however they are named", () => {
    const file = read(
      `login,id,email,date,revoked at
      sample-north,7000001,north@acme.example,2023-01-01,
      Sample-North,,,2022-01-01,
      ,,north@acme.example,,
      sample-north,,,2020-01-01,2021-01-01
      sample-north,,,2020-01-01,2021-01-01`,
    );
    expect(file.duplicates).toBe(3);
    expect(file.rows).toMatchObject([
      { row: 3, accountId: 7000001, signedAt: new Date("2022-01-01"), revokedAt: null },
      { row: 5, revokedAt: new Date("2021-01-01") },
    ]);
  });

  it("keeps apart two accounts that held one login", () => {
    expect(read("login,id\nsample-north,7000001\nsample-north,7000002").rows).toHaveLength(2);
  });
});

describe("mapping", () => {
  const odd = "Who,Day,Shirt\nsample-north,2022-03-04,M\n";

  it("offers the columns when it finds no signer, and takes the preview's choice", () => {
    expect(refusal(odd)).toMatchObject({
      code: "no_identity_column",
      columns: [{ index: 0, header: "Who", samples: ["sample-north"], mappedTo: "answer" }, {}, {}],
    });
    expect(read(odd, { mapping: { 0: "login", 1: "signedAt", 2: "ignore" } }).rows).toMatchObject([
      { login: "sample-north", signedAt: north.signedAt, answers: [] },
    ]);
  });

  it("lets a choice displace the automatic column", () => {
    const { columns } = read("login,alias\na,b", { mapping: { 1: "login" } });
    expect(columns.map(({ mappedTo }) => mappedTo)).toEqual(["answer", "login"]);
  });

  it("takes the preview's word on the header", () => {
    expect(read("sample-north,Renée North", { hasHeader: false }).rows).toHaveLength(1);
    expect(
      read("Folk\nsample-north", { hasHeader: true, mapping: { 0: "login" } }).rows,
    ).toHaveLength(1);
  });

  it.each([{ 0: "login", 1: "login" }, { 9: "login" }] as const)("refuses %j", (mapping) => {
    expect(refusal(odd, { mapping }).code).toBe("invalid_mapping");
  });
});
