import { expect, test } from "vitest";
import { call, companyBody, startApiProject, WIDGET } from "../api-project";
import { findShown } from "./find-shown";

const NEW = "/api/agreements/acme/moonshot";
const SECRETS = /moonshot|unreleased/i;

async function goPrivate(project) {
  await project.github.updateRepo("acme/widget", { private: true, name: "moonshot" });
  await project.drain();
  for (const kind of ["individual", "corporate"]) {
    const text = `# Unreleased ${kind} terms`;
    await call(project.maintainer, "PUT", NEW, {
      kind,
      text,
      changelog: text,
      requireResign: true,
    });
  }
  await project.drain();
}

/** hidden-dev has dealt only with the private organisation, of which they are a private member. */
async function withSecretOrg() {
  const project = await startApiProject();
  await project.github.createUser({
    login: "hidden-dev",
    emails: [{ email: "jane.doe@secretcorp.example" }],
  });
  await project.github.createUser({ login: "outsider" });
  await project.github.createOrg({
    login: "secretcorp",
    owners: ["boss"],
    members: ["hidden-dev"],
  });
  await project.github.createRepo({ owner: "secretcorp", name: "vault", private: true });
  await project.github.setCollaborator("secretcorp/vault", "hidden-dev", "write");
  await project.drain();
  await call(await project.signIn("boss"), "POST", "/api/agreements", {
    owner: "secretcorp",
    repo: "vault",
    text: "# Vault",
  });
  const dev = await project.signIn("hidden-dev");
  await call(dev, "POST", "/api/agreements/secretcorp/vault/signatures", {
    version: "1.0",
    agree: true,
  });
  await project.signIn("outsider");
  return { ...project, dev };
}

/** A request for a signatory neither shows the new text nor lets it be signed. */
async function expectClosed(visitor, { id }) {
  expect((await visitor.open(`/companies/sign/${id}`)).text).not.toMatch(/Unreleased/);
  const body = companyBody({ name: "Fake" }, "2.0");
  const reply = await visitor.api("POST", `/api/signatory-requests/${id}/signature`, body);
  expect(reply.status).toBe(404);
}

test("a manual signature does not turn an address into an account", async () => {
  const project = await withSecretOrg();
  const { id } = await project.admin("POST", `${WIDGET}/signatures/manual`, {
    name: "Probe",
    email: "jane.doe@secretcorp.example",
    signedAt: "2024-01-01",
  });
  const page = await project.maintainer.open(`${project.path}/admin/signatures/${id}`);
  expect(page.text.match(/Address proved by \S+/)?.[0]).toBeUndefined();
});

test("an import and an export do not turn addresses into accounts", async () => {
  const project = await withSecretOrg();
  await project.upload(
    "name,email,date\nA,jane.doe@secretcorp.example,2021-01-01\nB,nobody@secretcorp.example,2021-01-01",
  );
  expect(await project.download(`${WIDGET}/export.csv`)).not.toContain(String(project.dev.id));
  expect(await project.download(`${WIDGET}/export.json`)).not.toContain(`"holderId"`);
});

test("another organisation's maintainer cannot test private membership or an address", async () => {
  const project = await withSecretOrg();
  const company = await project.signCompany(project.maintainer);
  const rule = await company.add("organization", "secretcorp");
  await project.drain();
  const ask = (login) => project.admin("GET", `${WIDGET}/check/${login}`);
  expect(await ask("hidden-dev"), "organisation").toEqual(await ask("outsider"));
  await project.admin("DELETE", `${company.list}/rules/${rule.id}`);
  await company.add("email", "jane.doe@secretcorp.example");
  expect(await ask("hidden-dev"), "address").toEqual(await ask("outsider"));
});

test("a withdrawn signatory request gives no sight", async () => {
  const project = await startApiProject();
  const engineer = await project.signIn("engineer");
  await project.github.setCollaborator("acme/widget", "engineer", "write");
  const wrong = await call(engineer, "POST", `${WIDGET}/signatory-requests`, {
    company: { name: "Initech" },
    email: "typo@elsewhere.example",
  });
  await call(
    engineer,
    "DELETE",
    `/api/companies/${wrong.companyId}/agreements/${project.agreement.id}/signatory-requests/${wrong.id}`,
  );
  const stranger = await project.person("stranger", "typo@elsewhere.example");
  const own = await call(stranger, "POST", `${WIDGET}/signatory-requests`, {
    company: { name: "Fake" },
    email: "typo@elsewhere.example",
  });
  await goPrivate(project);
  expect(
    (await stranger.open(`/companies/sign/${wrong.id}`)).html.match(SECRETS)?.[0],
    "name",
  ).toBeUndefined();
  await expectClosed(stranger, own);
});

test("a signatory whose signature was revoked learns no new name", async () => {
  const project = await startApiProject();
  const engineer = await project.signIn("engineer");
  await project.github.setCollaborator("acme/widget", "engineer", "write");
  const company = await project.signByMail(engineer, "counsel@bigco.example");
  await project.revoke(company.signature);
  const counsel = await project.person("counsel", "counsel@bigco.example");
  await goPrivate(project);
  expect(
    await findShown(counsel, ["/companies", "/account", "/companies/sign/1"], SECRETS),
  ).toEqual([]);
});

test("an appointment under another agreement does not open the private one", async () => {
  const project = await startApiProject();
  const other = await project.publishAlso("gadget");
  const stranger = await project.person("stranger", "s@initech.example");
  const company = await project.signCompany(stranger);
  await project.signCompany(stranger, {}, { at: other });
  await goPrivate(project);
  await project.admin("DELETE", `${NEW}/signatures/${company.signature.id}`, {});
  const pal = await project.signIn("pal");
  await project.admin("POST", `${other}/companies/${company.id}/managers`, { person: "pal" });
  const accept = async (who) => {
    for (const { id } of (await call(who, "GET", "/api/account/companies")).invitations)
      await call(who, "POST", `/api/manager-invitations/${id}/accept`);
  };
  await accept(pal);
  await call(stranger, "POST", `/api/companies/${company.id}/managers`, { person: "pal" });
  await accept(pal);
  expect((await pal.open("/agreements/acme/widget/company/sign")).status).toBe(404);
  const third = await project.signIn("third");
  await call(pal, "POST", `/api/companies/${company.id}/managers`, { person: "third" });
  await accept(third);
  expect((await third.open(company.page)).html.match(SECRETS)?.[0], "name").toBeUndefined();
  expect(
    (await third.open("/agreements/acme/moonshot/company/sign")).text.match(/Unreleased.{20}/)?.[0],
    "text",
  ).toBeUndefined();
});

test("a past signer whose row is imported after the rename learns no new name", async () => {
  const project = await startApiProject();
  const past = await project.signIn("past");
  await goPrivate(project);
  await project.upload("login,date\npast,2021-01-01", NEW);
  expect(await findShown(past, ["/account", "/account/data.json", "/agreements"], SECRETS)).toEqual(
    [],
  );
});

test("export of a public project, imported into a private successor", async () => {
  const project = await startApiProject();
  const past = await project.signIn("past");
  await project.revoke(await project.signSelf(past));
  await project.github.createRepo({ owner: "acme", name: "moonshot", private: true });
  await project.drain();
  await project.admin("POST", "/api/agreements", {
    owner: "acme",
    repo: "moonshot",
    text: "# Unreleased terms",
  });
  await project.upload(await project.download(`${WIDGET}/export.json`), NEW);
  const data = (await past.open("/account/data.json")).html;
  expect(data.match(/moonshot|unreleased terms/gi)).toBeNull();
});

test("a revoked stranger whom an insider asked before the revocation, by signatory request", async () => {
  const project = await startApiProject();
  const engineer = await project.signIn("engineer");
  await project.github.setCollaborator("acme/widget", "engineer", "write");
  const stranger = await project.person("stranger", "counsel@bigco.example");
  const asked = await call(engineer, "POST", `${WIDGET}/signatory-requests`, {
    company: { name: "BigCo LLC" },
    email: "counsel@bigco.example",
  });
  await project.revoke(
    await call(stranger, "POST", `/api/signatory-requests/${asked.id}/signature`, companyBody()),
  );
  const own = await call(stranger, "POST", `${WIDGET}/signatory-requests`, {
    company: { name: "Fake" },
    email: "counsel@bigco.example",
  });
  await goPrivate(project);
  await expectClosed(stranger, own);
});

test("a paper signature shows a stranger who manages its company no private text", async () => {
  const project = await startApiProject();
  const stranger = await project.person("stranger", "s@gmail.com");
  const company = await project.signCompany(stranger);
  await goPrivate(project);
  await project.admin("DELETE", `${NEW}/signatures/${company.signature.id}`, {});
  await project.admin("POST", `${NEW}/signatures/paper`, {
    company: { id: company.id, name: "BigCo LLC", title: "Counsel", signatoryName: "Real" },
    signedOn: "2024-01-31",
    manager: "real@bigco.example",
  });
  await project.drain();
  expect(
    await findShown(stranger, ["/companies", company.page, "/account/data.json"], SECRETS),
  ).toEqual([]);
  const pdf = await stranger.fetch(`/signatures/${company.signature.id + 1}/receipt.pdf`);
  expect(pdf.status).toBe(403);
});
