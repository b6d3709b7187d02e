import { expect, test } from "vitest";
import { linkIn, startCorporateProject } from "~/companies/testing/company";

const OLD = "/api/agreements/acme/widget";
const NEW = "/api/agreements/acme/moonshot";
const SECRETS = /moonshot|unreleased/i;

async function ok(visitor, request, body) {
  const { error, data } = await visitor.api(...request.split(" "), body);
  expect(error, request).toBeUndefined();
  return data;
}

/** The repository goes private under a new name, and gets new texts. */
async function goPrivate(app) {
  await app.github.updateRepo("acme/widget", { private: true });
  await app.github.updateRepo("acme/widget", { name: "moonshot" });
  await app.drain();
  for (const kind of ["individual", "corporate"]) {
    const text = `# Unreleased ${kind} terms`;
    await ok(app.maintainer, `PUT ${NEW}`, { kind, text, changelog: text, requireResign: true });
  }
  await app.drain();
}

async function expectNoSecrets(visitor, paths) {
  for (const path of paths) {
    const reply = await visitor.open(path);
    expect(`${reply.path} ${reply.html}`.match(SECRETS)?.[0], path).toBeUndefined();
  }
}

async function signInByMail(app, address) {
  const visitor = await app.anonymous();
  const mails = await app.mailTo(address);
  await visitor.submit(linkIn(mails.findLast(({ text }) => text.includes("/auth/link/"))));
  return visitor;
}

async function inviteByMail(app, inviter, companyId, address) {
  await ok(inviter, `POST /api/companies/${companyId}/managers`, { person: address });
  const manager = await signInByMail(app, address);
  const { invitations } = await ok(manager, "GET /api/account/companies");
  await ok(manager, `POST /api/manager-invitations/${invitations[0].id}/accept`);
  return manager;
}

test("a past signer keeps the name that they signed under, and learns no later one", async () => {
  const app = await startCorporateProject();
  const [signer, insider] = [await app.signIn("signer"), await app.signIn("insider")];
  await app.github.setCollaborator("acme/widget", "insider", "read");
  const { id } = await app.sign(signer);
  await app.sign(insider);
  await goPrivate(app);

  const own = ["/account", "/agreements", "/account/data.json", "/api/account/agreements"];
  await expectNoSecrets(signer, [...own, app.path, `${app.path}/history`, OLD]);
  for (const path of own) expect((await signer.open(path)).html, path).toContain("acme/widget");
  expect((await signer.open("/account")).text).not.toMatch(/deleted|sign again/i);
  expect((await signer.open(`/signatures/${id}/receipt.jws`)).status).toBe(200);
  expect((await insider.open("/account")).html).toContain('href="/agreements/acme/moonshot"');

  for (const [answer, body] of [["decline", { reason: "A dispute" }], ["grant"]]) {
    await ok(signer, `POST /api/account/agreements/${app.agreement.id}/erasure`);
    const [request] = await ok(app.maintainer, `GET ${NEW}/erasures`);
    await ok(app.maintainer, `POST ${NEW}/erasures/${request.id}/${answer}`, body);
    await app.drain();
  }
  const mails = await app.mailTo("signer@users.example");
  expect(mails.map(({ subject }) => subject)).toEqual([
    "acme/widget declined your request for erasure",
    "Your details are erased from acme/widget",
  ]);
  expect(JSON.stringify(mails)).not.toMatch(SECRETS);
});

test("a manager from the public days keeps the list, but neither reads nor signs on", async () => {
  const app = await startCorporateProject();
  const stranger = await app.person("stranger", "stranger@initech.example");
  const company = await app.signFor(stranger);
  const deputy = await inviteByMail(app, stranger, company.companyId, "deputy@initech.example");
  const asked = await ok(stranger, `POST ${OLD}/signatory-requests`, {
    company: { name: "Hooli" },
    email: "counsel@hooli.example",
  });
  const counsel = await signInByMail(app, "counsel@hooli.example");
  await goPrivate(app);
  await ok(app.maintainer, `DELETE ${NEW}/signatures/${company.signature.id}`, {});

  const addresses = ["widget", `~${app.agreement.id}`].map((repo) => `/agreements/acme/${repo}`);
  for (const manager of [stranger, deputy]) {
    await expectNoSecrets(manager, [
      "/companies",
      "/api/account/companies",
      ...["", "/history", "/managers", "/requests"].map((page) => company.home + page),
      ...["", "/history", "/agreements"].map((part) => `/api${company.home}${part}`),
      ...["", "/contributors", "/contributors.csv"].flatMap((part) => [
        company.list + part,
        `/api${company.list}${part}`,
      ]),
      ...addresses.flatMap((at) => ["", "/sign", "/send"].map((step) => `${at}/company${step}`)),
    ]);
    expect((await manager.open(company.list)).text).toMatch(/acme\/widget.*project is private/);
    expect((await manager.open(`${company.list}/contributors`)).status).toBe(403);
  }
  const signing = { version: "2.0", agree: true, company: { name: "Initech", title: "Director" } };
  for (const at of addresses) {
    expect((await stranger.api("POST", `/api${at}/signatures`, signing)).status).toBe(404);
  }
  await company.add("email", "colleague@initech.example");

  await expectNoSecrets(counsel, ["/companies", `/companies/sign/${asked.id}`]);
  const request = `/api/signatory-requests/${asked.id}`;
  expect((await counsel.api("GET", request)).status).toBe(404);
  expect((await counsel.api("POST", `${request}/signature`, signing)).status).toBe(404);

  const mails = await app.mailTo("stranger@initech.example");
  expect(mails.map(({ subject }) => subject)).toContain(
    "Initech needs to sign again for acme/widget",
  );
  expect(JSON.stringify(mails)).not.toMatch(SECRETS);
});

test("those whom someone with access brings in read a private project, while that lasts", async () => {
  const app = await startCorporateProject();
  const engineer = await app.signIn("engineer");
  await app.github.setCollaborator("acme/widget", "engineer", "write");
  await goPrivate(app);
  const { id, companyId } = await ok(engineer, `POST ${NEW}/signatory-requests`, {
    company: { name: "Initech" },
    email: "counsel@initech.example",
  });
  const counsel = await signInByMail(app, "counsel@initech.example");
  const first = await inviteByMail(app, engineer, companyId, "first@initech.example");
  const second = await inviteByMail(app, first, companyId, "second@initech.example");

  const signingPage = `/agreements/acme/moonshot/company/sign?company=${companyId}`;
  expect((await counsel.open(`/companies/sign/${id}`)).text).toContain("Unreleased corporate");
  expect((await second.open(signingPage)).text).toContain("Unreleased corporate");
  await ok(counsel, `POST /api/signatory-requests/${id}/signature`, {
    version: "2.0",
    agree: true,
    company: { name: "Initech", title: "Counsel", signatoryName: "Sample Counsel" },
  });
  expect((await app.mailTo("second@initech.example")).at(-1).subject).toContain("acme/moonshot");

  await app.github.removeCollaborator("acme/moonshot", "engineer");
  await app.drain();
  for (const manager of [engineer, second]) {
    expect((await manager.open(signingPage)).status).toBe(404);
  }
});

test("a request from someone with access lets a company's manager read, until a revocation", async () => {
  const app = await startCorporateProject();
  const manager = await app.person("manager", "manager@initech.example");
  const { companyId, signature } = await app.signFor(manager);
  await goPrivate(app);
  const ask = (kind) => ok(app.maintainer, `POST ${NEW}/companies/${companyId}/requests`, { kind });
  const read = async () => (await manager.open("/agreements/acme/moonshot/company")).status;

  expect(await read()).toBe(404);
  await ask("listing");
  expect(await read()).toBe(200);
  await ok(app.maintainer, `DELETE ${NEW}/signatures/${signature.id}`, {});
  expect(await read()).toBe(404);
});

test("a visitor from the public days is shut out at once, even under a rate limit", async () => {
  const app = await startCorporateProject();
  const [visitor, anonymous] = [await app.signIn("visitor"), await app.anonymous()];
  // This has GitHub asked about them, and of a public repository it says that anyone may read.
  await visitor.open(`${app.path}/admin`);

  await app.github.setFaults({ rateLimitedSeconds: 3_600 });
  await app.github.updateRepo("acme/widget", { private: true });
  await app.work();

  for (const outsider of [visitor, anonymous]) {
    expect((await outsider.open(app.path)).status).toBe(404);
    expect((await outsider.api("GET", OLD)).status).toBe(404);
  }
});

test("a reader of a private repository does not follow it to another account", async () => {
  const app = await startCorporateProject({ isPrivate: true });
  await app.github.createOrg({ login: "globex", owners: ["receiver"] });
  await app.github.createUser({ login: "reader" });
  await app.github.setCollaborator("acme/widget", "reader", "read");
  const reader = await app.signIn("reader");
  await app.github.updateRepo("acme/widget", { owner: "globex", name: "moonshot" });
  await app.drain();

  await app.github.setFaults({ rateLimitedSeconds: 3_600 });
  await expectNoSecrets(reader, [app.path, OLD]);
});
