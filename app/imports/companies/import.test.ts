import { expect, test } from "vitest";
import { appointManager } from "~/companies/managers/appoint.server";
import { answerInvitation, listInvitations } from "~/companies/managers/managers.server";
import { getListOverview, listAgreementCompanies } from "~/companies/overview.server";
import { askSignatory } from "~/companies/signing/signatory.server";
import { startCorporateProject } from "~/companies/testing/company";
import { importSignatures } from "../import.server";

const EASYCLA = `Company Name,Signed,Approved,DomainApprovalList,EmailApprovalList,GitHubOrgApprovalList,GitHubUsernameApprovalList,Date Signed,Approved,Signed
"Initech",true,true,"*.initech.example","temp@home.example","initech-org","listed,vanished","Feb 6,2022",true,true
"Freemail Fans",true,true,"gmail.com","","","","Feb 7,2022",true,true`;

const CLAHUB = `Name,GitHub Username,Email,Type,Date Signed,CLA Version,IP Address,Source,Company Name,Company Domain,Company Title
Second Sample,second,second@home.example,Corporate,2025-05-06T07:08:09.000Z,1,192.0.2.2,online,Globex,claimed.example,Engineer
First Sample,first,first@globex.example,Corporate,2025-01-02T03:04:05.000Z,1,192.0.2.1,online,Globex,globex.example,Director`;

async function importFile({ maintainer, address, drain }, text, at = address) {
  const { result } = await importSignatures(maintainer.context, at, Buffer.from(text));
  await drain();
  return { accepted: result.imported, duplicates: result.duplicates, rejected: result.rejected };
}

test("EasyCLA's lists cover their people, apart from a namesake, and a repeat adds nothing", async () => {
  const project = await startCorporateProject();
  const { person, signFor, github, openPull, verdictOf, maintainer, address } = project;
  const namesake = await signFor(await person("squatter", "squatter@other.example"));
  await github.createOrg({ login: "initech-org", members: ["member"] });
  const people = [
    await person("employee", "dev@eu.initech.example"),
    await person("temp", "temp@home.example"),
    await github.createUser({ login: "listed" }),
    await github.user("member"),
  ];
  const pulls = [];
  for (const one of people) pulls.push(await openPull(one));

  const rejected = [
    { row: 3, reason: expect.stringContaining("gmail.com is a public mail provider") },
  ];
  expect(await importFile(project, EASYCLA)).toEqual({ accepted: 1, duplicates: 0, rejected });
  for (const pull of pulls) expect(await verdictOf(pull)).toBe("success");
  expect(await importFile(project, EASYCLA)).toEqual({ accepted: 0, duplicates: 1, rejected });
  expect((await listAgreementCompanies(maintainer.context, address, {})).items).toMatchObject([
    { entries: 4, hasManager: false, signedAt: new Date("2022-02-06") },
    { companyId: namesake.companyId, entries: 0 },
  ]);
});

test("CLAHub's rows become one company, whose unproven domain waits", async () => {
  const project = await startCorporateProject();
  const { person, github, openPull, verdictOf, maintainer, address } = project;
  await github.createUser({ login: "first" });
  const second = await github.createUser({ login: "second" });
  await importFile(project, CLAHUB);
  expect(await importFile(project, CLAHUB)).toEqual({ accepted: 0, duplicates: 2, rejected: [] });
  expect((await listAgreementCompanies(maintainer.context, address, {})).items).toMatchObject([
    {
      companyName: "Globex",
      entries: 4,
      waitingDomains: 1,
      signedAt: new Date("2025-01-02T03:04:05Z"),
    },
  ]);
  expect(await verdictOf(await openPull(second))).toBe("success");
  expect(await verdictOf(await openPull(await person("dev", "dev@globex.example")))).toBe(
    "success",
  );
  expect(await verdictOf(await openPull(await person("outsider", "dev@claimed.example")))).toBe(
    "failure",
  );
});

test("a revoked signature that is imported leaves a request to sign open", async () => {
  const project = await startCorporateProject();
  const { maintainer, agreement, address, signIn } = project;
  const importRevoked = (date) =>
    importFile(
      project,
      `kind,company,email,date,revoked at\ncorporate,Globex,a@globex.example,${date},2025-12-01`,
    );
  await importRevoked("2025-01-02");
  const [{ companyId }] = (await listAgreementCompanies(maintainer.context, address, {})).items;
  const { context } = await signIn("manager");
  await appointManager(maintainer.context, address, companyId, { person: "manager" });
  await answerInvitation(context, (await listInvitations(context))[0].id, true);
  await askSignatory(context, address, {
    company: { id: companyId, name: "Globex" },
    email: "legal@globex.example",
  });

  await importRevoked("2025-05-06");
  const list = await getListOverview(context, { companyId, agreementId: agreement.id });
  expect([list.signatures.length, list.signatoryRequests.length]).toEqual([2, 1]);
});

test("without a corporate text, corporate rows are rejected with the remedy", async () => {
  const project = await startCorporateProject({ agreement: { corporateText: undefined } });
  const { accepted, rejected } = await importFile(project, CLAHUB);
  expect(accepted).toBe(0);
  expect(rejected[0].reason).toContain("Publish one");
});
