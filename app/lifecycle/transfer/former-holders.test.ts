import { expect, test } from "vitest";
import { join } from "~/access/testing/people";
import { startCorporateProject } from "~/companies/testing/company";
import { readPdf } from "~/platform/pdf/testing/read-pdf";

const OLD = "/api/agreements/acme/widget";
const NEW = "/api/agreements/globex/skunkworks";
const signing = { version: "1.0", agree: true };

async function ok(visitor, request, body) {
  const { error, data } = await visitor.api(...request.split(" "), body);
  expect(error, request).toBeUndefined();
  return data;
}

/** acme has the agreement, and `receiver` owns globex, whose repository is private. */
async function startGiving(options) {
  const app = await startCorporateProject(options);
  await app.github.createOrg({ login: "globex", owners: ["receiver"] });
  await app.github.createRepo({ owner: "globex", name: "skunkworks", private: true });
  await app.drain();
  const receiver = await app.signIn("receiver");
  async function transfer(from = OLD) {
    const { id } = await ok(app.maintainer, `POST ${from}/transfer`, { to: "globex" });
    await ok(receiver, `POST /api/transfers/${id}/accept`, { repo: "skunkworks" });
    await app.drain();
  }
  async function keptPage(visitor = app.maintainer) {
    return /\/transferred\/\d+/.exec((await visitor.open("/agreements")).html)?.[0];
  }
  return { ...app, receiver, transfer, keptPage };
}

test("only an owner offers an agreement, and every owner is told", async () => {
  const app = await startGiving({ org: { owners: ["maintainer", "partner"] } });
  await app.signIn("partner");
  await app.github.createUser({ login: "steward" });
  await app.github.setCollaborator("acme/widget", "steward", "admin");

  for (const other of [await app.signIn("steward"), await join(app, "deputy", "admin")]) {
    expect((await other.api("POST", `${OLD}/transfer`, { to: "globex" })).status).toBe(403);
    const settings = `${app.path}/admin/settings`;
    expect((await other.open(settings)).text).toContain("Only an owner of acme can offer");
    const offer = { intent: "offer-transfer", to: "globex" };
    expect((await other.submit(settings, offer)).status).toBe(403);
  }

  const { id } = await ok(app.maintainer, `POST ${OLD}/transfer`, { to: "globex" });
  await app.drain();
  await ok(app.receiver, `POST /api/transfers/${id}/accept`, { repo: "skunkworks" });
  const mails = await app.mailTo("partner@users.example");
  expect(mails.map(({ subject }) => subject)).toEqual([
    "The agreement for acme/widget is on offer to globex",
    "The agreement for acme/widget now belongs to globex",
  ]);
  expect(mails[1].text).toContain(await app.keptPage());
  expect(JSON.stringify(mails)).not.toContain("skunkworks");
});

test("an offer lapses when its maker is no owner, until an owner renews it", async () => {
  const app = await startGiving({ org: { owners: ["maintainer", "partner"] } });
  const partner = await app.signIn("partner");
  const { id } = await ok(partner, `POST ${OLD}/transfer`, { to: "globex" });
  await app.github.holdWebhooks();
  await app.github.setMember("acme", "partner", { role: "member" });

  const accept = (offer) =>
    app.receiver.api("POST", `/api/transfers/${offer}/accept`, { repo: "skunkworks" });
  expect((await accept(id)).status).toBe(404);
  expect((await app.receiver.api("GET", `/api/transfers/${id}`)).status).toBe(404);
  expect(await ok(app.receiver, "GET /api/transfers")).toEqual([]);
  expect((await app.maintainer.open(`${app.path}/admin/settings`)).text).toContain(
    "can no longer be accepted",
  );

  const renewed = await ok(app.maintainer, `POST ${OLD}/transfer`, { to: "globex" });
  expect(renewed.offeredBy).toBe("maintainer");
  expect((await accept(renewed.id)).status).toBe(200);
});

test("the giver keeps its records as they stood, and learns nothing of what follows", async () => {
  const app = await startGiving();
  const { maintainer, receiver } = app;
  const sign = async (login) => ok(await app.signIn(login), `POST ${OLD}/signatures`, signing);
  const [early, dropped] = [await sign("early"), await sign("dropped")];
  await ok(maintainer, `DELETE ${OLD}/signatures/${dropped.id}`, { reason: "A mistake" });
  const manager = await app.person("manager", "manager@initech.example");
  const company = await app.signFor(manager, { domains: ["initech.example"] });
  const member = await join(app, "counsel", "member");
  const paths = ["export.csv", "export.json", "signatures", "signatures?state=current"]
    .concat(`signatures/${early.id}`, `signatures/${early.id}/receipt.jws`)
    .map((path) => `${OLD}/${path}`);
  const readAll = (visitor) =>
    Promise.all(paths.map(async (path) => (await visitor.open(path)).html));
  const before = await readAll(maintainer);

  await app.transfer();
  await ok(receiver, `DELETE ${NEW}/signatures/${early.id}`, { reason: "Afterwards" });
  await ok(receiver, `POST ${NEW}/signatures/${dropped.id}/reinstate`);
  await company.add("email", "afterwards@initech.example");
  const fields = [{ label: "Afterwards" }];
  await ok(receiver, `POST ${NEW}/fields`, fields[0]);
  await ok(receiver, `PUT ${NEW}`, { text: "# Afterwards", requireResign: true });
  const late = await ok(receiver, `POST ${NEW}/signatures`, {
    version: "2.0",
    agree: true,
    fields: { afterwards: "Yes" },
  });

  expect(await readAll(maintainer)).toEqual(before);
  expect(await readAll(member)).toEqual(before);
  const kept = await app.keptPage(member);
  const page = await member.open(kept);
  expect(page.text).toMatch(/Initech.*dropped.*Revoked.*early.*In force/);
  expect((await member.open(`${app.path}/admin/signatures`)).path).toBe(kept);
  expect((await member.open(`${kept}/export.csv`)).html).toBe(before[0]);
  expect((await member.open(`${kept}/export.json`)).html).toBe(before[1]);
  const [listed] = await ok(member, "GET /api/former-agreements");
  expect(listed).toMatchObject({ owner: "acme", title: "acme/widget", to: "globex" });
  const byId = `/api/agreements/acme/${listed.repo}/export.csv`;
  expect((await member.open(byId)).html).toBe(before[0]);

  const pdf = await member.fetch(`/signatures/${early.id}/receipt.pdf`);
  const { text } = await readPdf(Buffer.from(await pdf.arrayBuffer()));
  expect(text).toContain("acme/widget");
  const log = await member.open("/orgs/acme/audit.csv");
  expect([text, page.html, log.html].join()).not.toMatch(/skunkworks|afterwards/i);
  expect(text).not.toContain("Revoked");

  for (const path of [
    `/signatures/${late.id}/receipt.jws`,
    `${OLD}/signatures/${late.id}`,
    `${OLD}/signatures/${late.id}/receipt.pdf`,
    `${OLD}/versions`,
    `${NEW}/export.csv`,
  ]) {
    expect((await maintainer.open(path)).status, path).toBe(404);
  }
  expect((await maintainer.api("DELETE", `${OLD}/signatures/${early.id}`, {})).status).toBe(404);
  expect((await receiver.open(kept)).status).toBe(404);

  // A new agreement takes the address; the kept records stay at theirs.
  await app.publish();
  expect(await ok(maintainer, `GET ${OLD}/signatures`)).toEqual([]);
  expect((await member.open(byId)).html).toBe(before[0]);
});

test("an erasure reaches what the giver keeps", async () => {
  const app = await startGiving();
  const signer = await app.signIn("forgettable");
  const { id } = await ok(signer, `POST ${OLD}/signatures`, signing);
  await ok(app.maintainer, `DELETE ${OLD}/signatures/${id}`, { reason: "forgettable has left" });
  await ok(signer, `POST ${OLD}/signatures`, signing);
  await app.transfer();

  await ok(signer, `POST /api/account/agreements/${app.agreement.id}/erasure`);
  const [request] = await ok(app.receiver, `GET ${NEW}/erasures`);
  await ok(app.receiver, `POST ${NEW}/erasures/${request.id}/grant`);

  for (const path of [`${OLD}/export.csv`, `${OLD}/export.json`, await app.keptPage()]) {
    const reply = await app.maintainer.open(path);
    expect(reply.status).toBe(200);
    expect(reply.html).not.toContain("forgettable");
  }
  const kept = await ok(app.maintainer, `GET ${OLD}/signatures`);
  expect(kept.map(({ state }) => state)).toEqual(["revoked", "revoked"]);
  expect((await app.maintainer.open(`/signatures/${id}/receipt.jws`)).status).toBe(410);
});

test("an account keeps the records of a repository that leaves it on GitHub", async () => {
  const app = await startGiving();
  const { maintainer, receiver } = app;
  await ok(await app.signIn("early"), `POST ${OLD}/signatures`, signing);
  const key = await ok(maintainer, "POST /api/account/keys", {
    name: "Backup",
    access: "read",
    organization: "acme",
  });
  const headers = { authorization: `Bearer ${key.token}` };
  const backUp = async () => (await fetch(`${app.url}${OLD}/export.csv`, { headers })).text();
  const before = await backUp();

  await app.github.updateRepo("acme/widget", { owner: "globex", name: "moonshot", private: true });
  await app.drain();
  await ok(receiver, "POST /api/agreements/globex/moonshot/signatures", signing);

  expect(before).toContain("early");
  expect(await backUp()).toBe(before);
  expect((await fetch(app.url + OLD, { headers })).status).toBe(404);
  const [mail] = await app.mailTo("maintainer@users.example");
  expect(mail.subject).toBe("The agreement for acme/widget now belongs to globex");
  for (const path of [await app.keptPage(), "/orgs/acme/audit.csv", "/agreements"]) {
    expect((await maintainer.open(path)).html, path).not.toContain("moonshot");
  }
});

test("a group's history does not bring the giver's repositories along", async () => {
  const app = await startGiving({ agreement: { repo: "~core", repositories: ["widget"] } });
  const group = "/api/agreements/acme/~core";
  await app.github.createRepo({ owner: "acme", name: "vault", private: true });
  await app.drain();
  await ok(app.maintainer, `PUT ${group}/repositories`, { repositories: ["vault"] });
  await app.github.updateRepo("acme/vault", { name: "vault-two" });
  await app.drain();
  await app.transfer(group);

  const { html } = await app.receiver.open(`${NEW}/audit.csv`);
  expect(html).toContain("agreement.created");
  expect(html).not.toMatch(/vault|widget/);
  expect((await app.maintainer.open("/orgs/acme/audit.csv")).html).toContain("vault-two");
  expect((await app.maintainer.open(`${group}/export.csv`)).status).toBe(200);
});

test("a transfer back swaps the roles, and a purge ends what was kept", async () => {
  const app = await startGiving();
  const { maintainer, receiver } = app;
  await app.transfer();
  await ok(receiver, `POST ${NEW}/signatures`, signing);
  const { id } = await ok(receiver, `POST ${NEW}/transfer`, { to: "acme" });
  await ok(maintainer, `POST /api/transfers/${id}/accept`, { repo: "widget" });
  await ok(maintainer, `POST ${OLD}/signatures`, signing);

  expect(await app.keptPage()).toBeUndefined();
  expect(await ok(maintainer, `GET ${OLD}/signatures`)).toHaveLength(2);
  const { repo } = await ok(maintainer, `DELETE ${OLD}`);
  expect(await ok(receiver, `GET ${NEW}/signatures`)).toMatchObject([{ login: "receiver" }]);

  await app.services.db.updateTable("users").set({ isInstanceAdmin: true }).execute();
  await ok(maintainer, `POST /api/agreements/acme/${repo}/purge`);
  expect(await app.keptPage(receiver)).toBeUndefined();
  expect((await receiver.open("/orgs/globex/audit")).text).toContain("Agreement purged");
  const mails = await app.mailTo("receiver@users.example");
  expect(mails.map(({ subject }) => subject)).toContain(
    "The records of globex/skunkworks were purged",
  );
});

test("after a transfer, a PDF and an export name the project that the receipt names", async () => {
  const app = await startGiving();
  const { id } = await ok(await app.signIn("signer"), `POST ${OLD}/signatures`, signing);
  await app.transfer();

  const pdf = await app.receiver.fetch(`${NEW}/signatures/${id}/receipt.pdf`);
  const { text, info } = await readPdf(new Uint8Array(await pdf.arrayBuffer()));
  expect(text).toContain("acme/widget");
  expect(text + JSON.stringify(info)).not.toContain("skunkworks");
  expect((await app.receiver.open(`${NEW}/export.csv`)).html).toContain("acme/widget");
});
