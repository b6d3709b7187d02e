import { decodeJwt } from "jose";
import { TEXT } from "../../../test/project";
import { CORPORATE_TEXT, linkIn } from "../testing/company";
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

test("a manager cannot make themselves a signatory by approving their own signature in their own project", async () => {
  const project = await startApiProject();
  const engineer = await project.person("engineer", "engineer@bigco.example");
  const company = await project.signByMail(engineer, "counsel@bigco.example", {
    domains: ["bigco.example"],
  });
  const pull = await project.openPull(await project.person("colleague", "colleague@bigco.example"));
  await project.changeMaterially("corporate");
  const body = companyBody({ id: company.id }, "2.0");
  expect((await engineer.api("POST", `${WIDGET}/signatures`, body)).status).toBe(403);

  await project.github.createOrg({ login: "hobby", owners: ["engineer"] });
  await project.github.createRepo({ owner: "hobby", name: "toy" });
  await project.drain();
  const again = await project.signIn("engineer");
  await call(again, "POST", "/api/agreements", {
    owner: "hobby",
    repo: "toy",
    text: TEXT,
    corporateText: CORPORATE_TEXT,
  });
  const TOY = "/api/agreements/hobby/toy";
  const own = companyBody({ id: company.id });
  const request = await call(again, "POST", `${TOY}/signatory-requests`, {
    company: own.company,
    email: "engineer@bigco.example",
  });
  const signature = await call(
    again,
    "POST",
    `/api/signatory-requests/${request.id}/signature`,
    own,
  );
  await call(again, "POST", `${TOY}/signatures/${signature.id}/approve`);

  await again.api("POST", `${WIDGET}/signatures`, body);
  expect(await project.verdictOf(pull)).toBe("failure");
});

test.each(["BigCo, LLC", "BigCo LLC."])("the asker cannot sign 2.0 alone as %s", async (name) => {
  const project = await start();
  const { engineer, pull } = project;
  await engineer.api(
    "POST",
    `${WIDGET}/signatures`,
    companyBody({ name, domains: ["bigco.example"] }, "2.0"),
  );
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("a signatory whose signature was revoked does not bind the company at the next version", async () => {
  const project = await start();
  const { engineer, company, pull } = project;
  const rogue = await project.signByMail(
    engineer,
    "intern@bigco.example",
    { id: company.id },
    "2.0",
  );
  await project.revoke(rogue.signature);
  await project.approve(
    (await project.signByMail(engineer, COUNSEL, { id: company.id }, "2.0")).signature,
  );
  await project.changeMaterially("corporate");
  await project.signByMail(engineer, "intern@bigco.example", { id: company.id }, "3.0");
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("the company's signatory hears when a maintainer records 2.0 for it on paper", async () => {
  const project = await start();
  const { company } = project;

  await project.admin("POST", `${WIDGET}/signatures/paper`, {
    company: {
      id: company.id,
      name: "BigCo LLC",
      title: "CEO",
      signatoryName: "Someone",
      domains: ["owner.example"],
    },
    signedOn: "2021-01-01",
  });
  expect((await project.mailTo(COUNSEL)).at(-1).subject).toBe("Someone has signed for BigCo LLC");
  expect((await project.mailTo("engineer@bigco.example")).at(-1).text).toContain("on paper");
});

test("a signatory without an account or a name signs as their address", async () => {
  const project = await startApiProject();
  const engineer = await project.person("engineer", "engineer@bigco.example");
  const body = companyBody();
  const request = await call(engineer, "POST", `${WIDGET}/signatory-requests`, {
    company: body.company,
    email: "counsel@bigco.example",
  });
  const counsel = await project.anonymous();
  await counsel.submit(linkIn((await project.mailTo("counsel@bigco.example"))[0]));
  const reply = await counsel.api("POST", `/api/signatory-requests/${request.id}/signature`, body);
  expect(reply).toMatchObject({ status: 201, data: { name: COUNSEL } });
});
