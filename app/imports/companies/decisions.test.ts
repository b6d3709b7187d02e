import { expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../../../test/api-project";

const HEAD =
  "Name,GitHub Username,Email,Type,Date Signed,CLA Version,IP Address,Source,Company Name,Company Domain,Company Title";

/** A file of CLAHub's, with one corporate row from 2024. */
const row = (name, login, email, company, domain) =>
  `${HEAD}\n${name},${login},${email},Corporate,2024-01-02T03:04:05.000Z,1,,online,${company},${domain},Director`;

test("a company that is revoked in a later export is reported, not counted as a duplicate", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@bigco.example");
  const company = await project.signCompany(boss, { domains: ["bigco.example"] });
  const gadget = await project.publishAlso("gadget");
  await project.upload(await project.download(`${WIDGET}/export.csv`), gadget);
  await project.revoke(company.signature);
  const result = await project.upload(await project.download(`${WIDGET}/export.csv`), gadget);
  expect(result.rejected).toHaveLength(1);
});

test("an old row of a namesake undoes no shut-out", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@globex.example");
  const company = await project.signCompany(boss, { name: "Globex", domains: ["globex.example"] });
  await project.approve(company.signature);
  const pull = await project.openPull(await project.person("leaver", "leaver@globex.example"));
  await company.add("shut_out", "leaver");
  expect(await project.verdictOf(pull)).toBe("failure");
  await project.upload(row("Boss", "boss", "boss@globex.example", "Globex", "globex.example"));
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("an old row of a namesake brings back no entry that was removed", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@initech.example");
  const company = await project.signCompany(boss, { name: "Initech" });
  await project.approve(company.signature);
  const pull = await project.openPull(await project.signIn("listed"));
  const rule = await company.add("user", "listed");
  await call(boss, "DELETE", `${company.list}/rules/${rule.id}`);
  await project.upload(
    `Company Name,Signed,Approved,DomainApprovalList,EmailApprovalList,GitHubOrgApprovalList,GitHubUsernameApprovalList,Date Signed,Approved,Signed\n"Initech",true,true,"","","","listed","Feb 6,2022",true,true`,
  );
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("an exported list follows accounts, not logins", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@bigco.example");
  const company = await project.signCompany(boss, { domains: ["bigco.example"] });
  await project.approve(company.signature);
  const leaver = await project.person("leaver", "leaver@bigco.example");
  await project.signIn("dev");
  await company.add("shut_out", "leaver");
  await company.add("user", "dev");
  await project.github.updateUser("leaver", { login: "gone" });
  await project.github.updateUser("dev", { login: "dev2" });
  const squatter = await project.github.createUser({
    login: "dev",
    emails: [{ email: "s@other.example" }],
  });
  const gadget = await project.publishAlso("gadget");
  await project.upload(await project.download(`${WIDGET}/export.json`), gadget);
  const at = { repo: "acme/gadget" };
  expect({
    leaver: await project.verdictOf(await project.openPull({ ...leaver, login: "gone" }, at)),
    squatter: await project.verdictOf(await project.openPull(squatter, at)),
  }).toEqual({ leaver: "failure", squatter: "failure" });
});

test.each([
  ["", "login only"],
  ["erased@globex.example", "with address"],
])("a company's row does not bring back an erased person: %s %s", async (email) => {
  const project = await startApiProject();
  const erased = await project.person("erased", "erased@globex.example");
  await project.signSelf(erased);
  await call(erased, "POST", `/api/account/agreements/${project.agreement.id}/erasure`);
  const [request] = await project.admin("GET", `${WIDGET}/erasures`);
  await project.admin("POST", `${WIDGET}/erasures/${request.id}/grant`);
  await project.upload(row("Sample Erased", "erased", email, "Globex", ""));
  const out = await project.download(`${WIDGET}/export.json`);
  expect({
    name: out.includes("Sample Erased"),
    login: out.includes('"erased"'),
    verdict: await project.verdictOf(await project.openPull(erased)),
  }).toEqual({ name: false, login: false, verdict: "failure" });
});

test("an old row under a longer name does not undo the revocation of its signatory's company", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@globex.example");
  const pull = await project.openPull(boss);
  await project.upload(row("Boss", "boss", "boss@globex.example", "Globex", "globex.example"));
  await project.revoke((await project.signatures())[0]);
  await project.upload(row("Boss", "boss", "boss@globex.example", "Globex Inc", "globex.example"));
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("an export keeps the real company in force beside a revoked impostor", async () => {
  const project = await startApiProject();
  const fake = await project.signCompany(await project.person("impostor", "i@gmail.com"));
  await project.signCompany(await project.person("boss", "boss@bigco.example"), {
    domains: ["bigco.example"],
  });
  await project.revoke(fake.signature);
  expect((await project.admin("GET", `${WIDGET}/check/boss`)).covered).toBe(true);
  const gadget = await project.publishAlso("gadget");
  await project.upload(await project.download(`${WIDGET}/export.json`), gadget);
  expect(await project.admin("GET", `${gadget}/check/boss`)).toMatchObject({ covered: true });
});

test("two approved namesakes stay apart when the target has an older one of that name", async () => {
  const project = await startApiProject();
  const gadget = await project.publishAlso("gadget");
  for (const who of ["one", "two"]) {
    const company = await project.signCompany(await project.person(who, `${who}@${who}.example`), {
      domains: [`${who}.example`],
    });
    await project.approve(company.signature);
    await project.upload(await project.download(`${WIDGET}/export.json`), gadget);
  }
  expect(await project.admin("GET", `${gadget}/check/two`)).toMatchObject({ covered: true });
});
