import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { call, companyBody, startApiProject, WIDGET } from "../../../test/api-project";

const COUNSEL = "counsel@bigco.example";

/** Counsel signed 1.0 for an engineer who asked, and 2.0 is out. */
async function start() {
  const project = await startApiProject();
  const engineer = await project.person("engineer", "engineer@bigco.example");
  const company = await project.signByMail(engineer, COUNSEL, { domains: ["bigco.example"] });
  const pull = await project.openPull(engineer);
  await project.changeMaterially("corporate");
  return { ...project, engineer, company, pull };
}

test("whoever asked counsel to sign cannot sign the next version", async () => {
  const { engineer, company, pull, verdictOf, signByMail } = await start();
  for (const choice of [{ id: company.id }, {}]) {
    const reply = await engineer.api("POST", `${WIDGET}/signatures`, companyBody(choice, "2.0"));
    expect(reply).toMatchObject({
      status: 403,
      error: { message: expect.stringContaining("no right to sign") },
    });
  }
  expect(await verdictOf(pull)).toBe("failure");

  await signByMail(engineer, COUNSEL, { id: company.id }, "2.0");
  expect(await verdictOf(pull)).toBe("success");
});

test.each([
  ["their own address", "engineer@bigco.example", "failure"],
  ["an alias of it", "engineer+legal@bigco.example", "failure"],
  ["an address elsewhere", "friend@elsewhere.example", "failure"],
  ["another person at the proven domain", "director@bigco.example", "success"],
])("counsel is told when a manager has %s sign", async (_, email, verdict) => {
  const { engineer, company, pull, verdictOf, signByMail, mailTo } = await start();
  await signByMail(engineer, email, { id: company.id, signatoryName: "Sample Other" }, "2.0");
  expect(await verdictOf(pull)).toBe(verdict);
  expect((await mailTo(COUNSEL)).at(-1).subject).toBe("Sample Other has signed for BigCo LLC");
});

test("the API's request stores the statement of authority, under the account's name", async () => {
  const { person, signCompany, admin, download } = await startApiProject();
  const boss = await person("boss", "boss@bigco.example");
  const record = `${WIDGET}/signatures/${(await signCompany(boss)).signature.id}`;
  const authority = expect.stringContaining("authority");
  expect(await admin("GET", record)).toMatchObject({ authority });
  expect(decodeJwt(await download(`${record}/receipt.jws`))).toMatchObject({
    signer: { name: boss.name ?? boss.login },
    company: { authority },
  });
});

test("a maintainer who appoints themselves neither signs for the company nor lends it a domain", async () => {
  const project = await startApiProject();
  const { person, github, admin, signCompany } = project;
  const boss = await person("boss", "boss@bigco.example");
  const real = await signCompany(boss, { domains: ["bigco.example"] });
  const owner = await person("owner", "owner@owner.example");
  await github.setMember("acme", "owner", { role: "owner" });
  await project.drain();
  await call(owner, "POST", `${WIDGET}/companies/${real.id}/managers`, { person: "owner" });
  const { invitations } = await call(owner, "GET", "/api/account/companies");
  await call(owner, "POST", `/api/manager-invitations/${invitations[0].id}/accept`);
  await project.changeMaterially("corporate");

  const body = companyBody({ id: real.id }, "2.0");
  expect((await owner.api("POST", `${WIDGET}/signatures`, body)).status).toBe(403);
  const request = { company: body.company, email: "second@owner.example" };
  expect((await owner.api("POST", `${WIDGET}/signatory-requests`, request)).status).toBe(403);

  await (await project.companyOf(owner, real.id, WIDGET)).add("domain", "owner.example");
  const elsewhere = await project.publishAlso("gadget");
  expect(await admin("GET", `${elsewhere}/companies/search?q=BigCo`)).toMatchObject([
    { id: real.id, provenDomains: ["bigco.example"] },
  ]);
});
