import { describe, expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../../test/api-project";
import { startInstance } from "../../test/instance";
import { TEXT } from "../../test/project";

const TWO_ROWS = `Name,GitHub Username,Email,Type,Date Signed,CLA Version,IP Address,Source,Company Name,Company Domain,Company Title
First Sample,first,first@globex.example,Corporate,2024-01-02T03:04:05.000Z,1,,online,Globex,globex.example,Director
Second Sample,second,second@globex.example,Corporate,2024-05-06T07:08:09.000Z,1,,online,Globex,globex.example,Engineer`;

describe("importing a company's two rows again", () => {
  async function start() {
    const project = await startApiProject();
    await project.github.createUser({ login: "first" });
    const pull = await project.openPull(await project.person("second", "second@globex.example"));
    await project.upload(TWO_ROWS);
    expect(await project.verdictOf(pull)).toBe("success");
    return { ...project, pull };
  }

  test.each([
    ["the same file", TWO_ROWS],
    ["only the row that was not kept", TWO_ROWS.replace(/^First.*\n/m, "")],
    ["the file with another spelling", TWO_ROWS.replaceAll(",Globex,", ",GLOBEX ,")],
  ])("undoes no revocation: %s", async (_, file) => {
    const { pull, upload, revoke, signatures, verdictOf } = await start();
    await revoke((await signatures())[0]);
    expect(await upload(file)).toMatchObject({ imported: 0 });
    expect(await verdictOf(pull)).toBe("failure");
  });

  test("does not sign a text that came after them", async () => {
    const { pull, upload, changeMaterially, signatures, verdictOf } = await start();
    await changeMaterially("corporate");
    await upload(TWO_ROWS);
    expect(await verdictOf(pull)).toBe("failure");
    expect(await signatures()).toMatchObject([{ version: "1.0" }]);
  });
});

test.each([
  ["was a duplicate before", true],
  ["is imported for the first time", false],
])("a row from 2021 that %s never signs 2.0", async (_, signsFirst) => {
  const project = await startApiProject();
  const { upload, verdictOf } = project;
  const file = "login,date\nveteran,2021-03-05";
  const veteran = await project.signIn("veteran");
  const pull = await project.openPull(veteran);
  if (signsFirst) {
    await project.signSelf(veteran);
    expect(await upload(file)).toMatchObject({ duplicates: 1 });
  }
  await project.changeMaterially();
  await upload(file);
  expect(await verdictOf(pull)).toBe("failure");
  expect(await project.signatures()).toMatchObject([{ version: "1.0" }]);

  expect((await upload("login\nveteran")).imported).toBe(0);
  await upload(`login,date\nveteran,${new Date().toISOString()}`);
  expect(await verdictOf(pull)).toBe("success");
});

test("someone's row from after a material change is not folded into their older one", async () => {
  const project = await startApiProject();
  const pull = await project.openPull(await project.signIn("veteran"));
  await project.changeMaterially();
  await project.upload(`login,date\nveteran,2021-03-05\nveteran,${new Date().toISOString()}`);
  expect(await project.signatures()).toMatchObject([{ version: "1.0" }, { version: "2.0" }]);
  expect(await project.verdictOf(pull)).toBe("success");
});

describe.each(["csv", "json"])("an export as %s", (type) => {
  test("keeps a company waiting, and apart from its approved namesake", async () => {
    const project = await startApiProject();
    const { admin, signIn, signCompany } = project;
    await admin("PATCH", `${WIDGET}/settings`, { companiesNeedApproval: true });
    const listed = { real: "BigCo LLC", namesake: "BigCo LLC", unknown: "Other Ltd" };
    for (const [login, name] of Object.entries(listed)) {
      await signIn(`${login}-dev`);
      const company = await signCompany(await signIn(login), { name });
      await company.add("user", `${login}-dev`);
      if (login === "real") await project.approve(company.signature);
    }

    const gadget = await project.publishAlso("gadget");
    const file = await project.download(`${WIDGET}/export.${type}`);
    await project.upload(file, gadget);
    await project.upload(file, gadget);
    const covered = [];
    for (const login of Object.keys(listed)) {
      if ((await admin("GET", `${gadget}/check/${login}-dev`)).covered) covered.push(login);
    }
    expect(covered).toEqual(["real"]);
    expect(await admin("GET", `${gadget}/companies`)).toHaveLength(3);
  });

  test("does not vouch for a list that nobody reviewed, nor let in someone shut out", async () => {
    const project = await startApiProject();
    const { admin, person } = project;
    const boss = await person("boss", "boss@bigco.example");
    await person("leaver", "leaver@bigco.example");
    await project.signIn("listed");
    const company = await project.signCompany(boss, { domains: ["bigco.example"] });
    await company.add("user", "listed");
    await company.add("shut_out", "leaver");

    const gadget = await project.publishAlso("gadget");
    await project.upload(await project.download(`${WIDGET}/export.${type}`), gadget);
    for (const [login, covered] of Object.entries({ boss: true, listed: false, leaver: false })) {
      expect(await admin("GET", `${gadget}/check/${login}`), login).toMatchObject({ covered });
    }
  });
});

test("an erased signer stays erased after SECRET_KEY is lost", async () => {
  const project = await startApiProject();
  const { admin, agreement } = project;
  const file = "name,email,date\nSample Erased,erased@home.example,2021-03-05";
  await project.upload(file);
  const erased = await project.person("erased", "erased@home.example");
  await call(erased, "POST", `/api/account/agreements/${agreement.id}/erasure`);
  const [request] = await admin("GET", `${WIDGET}/erasures`);
  await admin("POST", `${WIDGET}/erasures/${request.id}/grant`);
  // Nothing but the digest is left to know them by.
  await project.github.updateUser("erased", { emails: [{ email: "new@home.example" }] });
  await project.signIn("erased");
  const { token } = await admin("POST", "/api/account/keys", { name: "CI", access: "write" });

  const { url } = await startInstance({
    databaseUrl: project.databaseUrl,
    settings: { SECRET_KEY: "another key for tests, of at least 32 characters" },
  });
  for (const body of [file, file.replace("2021", "2022")]) {
    const headers = { authorization: `Bearer ${token}` };
    const reply = await fetch(`${url}${WIDGET}/imports`, { method: "POST", headers, body });
    expect(await reply.json()).toMatchObject({ data: { imported: 0 } });
  }
  expect(await project.download(`${WIDGET}/export.json`)).not.toContain("Sample Erased");
});

test("a duplicate row imported again after its login changed hands covers nobody new", async () => {
  const project = await startApiProject();
  const file = "login,date\nveteran,2021-03-05";
  await project.signSelf(await project.signIn("veteran"));
  expect(await project.upload(file)).toMatchObject({ duplicates: 1 });
  await project.github.updateUser("veteran", { login: "renamed" });
  const squatter = await project.github.createUser({
    login: "veteran",
    emails: [{ email: "s@other.example" }],
  });
  await project.upload(file);
  expect(await project.verdictOf(await project.openPull(squatter))).toBe("failure");
});

test("a row dated a few hours ahead does not undo a withdrawal", async () => {
  const project = await startApiProject();
  const file = `login,date\nveteran,${new Date(Date.now() + 8 * 3_600_000).toISOString().slice(0, 19)}`;
  const veteran = await project.signIn("veteran");
  await project.signSelf(veteran);
  expect(await project.upload(file)).toMatchObject({ duplicates: 1 });
  await call(veteran, "POST", `/api/account/agreements/${project.agreement.id}/withdraw`);
  await project.upload(file);
  expect(await project.verdictOf(await project.openPull(veteran))).toBe("failure");
});

test("a 2021 row does not sign 2.0 by way of another agreement's export", async () => {
  const project = await startApiProject();
  const file = "login,date\nveteran,2021-03-05";
  const veteran = await project.signIn("veteran");
  const pull = await project.openPull(veteran);
  await project.signSelf(veteran);
  await project.upload(file);
  await project.changeMaterially();
  const gadget = await project.publishAlso("gadget", { text: `${TEXT}\n\nClause 1.` });
  await project.upload(file, gadget);
  await project.upload(await project.download(`${gadget}/export.csv`));
  expect(await project.verdictOf(pull)).toBe("failure");
});
