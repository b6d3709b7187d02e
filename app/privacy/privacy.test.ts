import { sql } from "kysely";
import { expect, test } from "vitest";
import { listHistory } from "~/companies/history.server";
import { askSignatory, signOnRequest } from "~/companies/signing/signatory.server";
import { linkIn, startCorporateProject } from "~/companies/testing/company";
import { importSignatures } from "~/imports/import.server";
import { sha256 } from "~/platform/secrets.server";
import { revokeSignature } from "~/records/revoke.server";
import { addOfflineSignature } from "~/signatures/receipts/testing/offline-signature";
import { signAgreement } from "~/signatures/sign.server";
import { commitBy, REPO, startProject } from "../../test/project";
import { mentionPattern, withoutMentions } from "./erase.server";

const IP = "203.0.113.77";
const DETAILS = /leaver|Sample Léaver|203\.0\.113\.77|Secret Street/i;

/** The tables in which a pattern occurs anywhere. */
async function tablesWith({ services: { db } }, pattern) {
  const tables = await sql`select schemaname || '.' || tablename as name from pg_tables
    where schemaname in ('public', 'graphile_worker') order by 1`.execute(db);
  const found = [];
  for (const { name } of tables.rows) {
    const { rows } = await sql`select t::text as row from ${sql.table(name)} t`.execute(db);
    if (rows.some(({ row }) => pattern.test(row))) found.push(name.replace("public.", ""));
  }
  return found;
}

test("a signer withdraws and is erased: pull requests are blocked, and only the period stays", async () => {
  const app = await startProject({ agreement: { fields: [{ label: "Postal address" }] } });
  await app.github.createUser({ login: "leaver", name: "Sample Léaver" });
  const leaver = await app.signIn("leaver");
  const stayer = await app.signIn("stayer");
  const agreementId = String(app.agreement.id);
  const signed = await signAgreement({ ...leaver.context, ip: IP }, app.address, {
    version: "1.0",
    agree: true,
    fields: { postalAddress: "1 Secret Street" },
  });
  const kept = await app.sign(stayer);
  const paper = await addOfflineSignature(app, {
    email: leaver.email,
    name: "Sample Léaver",
    source: "manual",
    origin: { format: "spreadsheet", source: "A letter from Sample Léaver" },
  });
  const spare = await addOfflineSignature(app, { accountId: leaver.id, major: 0, login: "leaver" });
  await revokeSignature(app.maintainer.context, app.address, spare.id, {
    reason: "Sample Léaver phoned.",
  });
  const pull = await app.openPull(leaver);
  await app.github.pushBranch(REPO, { commits: [commitBy(leaver)] });
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  const data = JSON.parse((await leaver.open("/account/data.json")).html);
  expect(data.signatures.map(({ id }) => id)).toEqual([signed.id, paper.id, spare.id]);
  expect(data.signatures[0]).toMatchObject({ ip: IP, answers: [{ value: "1 Secret Street" }] });
  expect(JSON.stringify(data)).not.toContain("stayer");

  expect(
    (await app.maintainer.submit("/account", { intent: "withdraw", agreementId })).status,
  ).toBe(404);
  await leaver.submit("/account", { intent: "withdraw", agreementId });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  const row = (id) =>
    app.services.db.selectFrom("signatures").selectAll().where("id", "=", id).executeTakeFirst();
  const { revokedAt } = await row(signed.id);

  await app.github.clearMail();
  await leaver.submit("/account", { intent: "erase", agreementId });
  expect((await leaver.submit("/account", { intent: "erase", agreementId })).text).toContain(
    "have not answered yet",
  );
  await app.drain();
  expect(await app.github.mail()).toMatchObject([
    { to: app.maintainer.email, text: expect.not.stringMatching(DETAILS) },
  ]);
  const erasures = `${app.path}/admin/erasures`;
  expect((await app.maintainer.open(erasures)).text).toContain("leaver");
  expect((await leaver.submit(erasures, { intent: "grant", id: "1" })).status).toBe(403);
  expect(await tablesWith(app, DETAILS)).toEqual(
    expect.arrayContaining(["audit_events", "deliveries", "signatures"]),
  );

  expect((await app.maintainer.submit(erasures, { intent: "grant", id: "1" })).text).not.toMatch(
    DETAILS,
  );
  await app.drain();
  // Their sign-in, and what GitHub shows of their open pull request.
  expect(await tablesWith(app, DETAILS)).toEqual([
    "accounts",
    "pull_request_people",
    "pull_requests",
    "users",
    "verified_emails",
  ]);
  expect(await row(signed.id)).toMatchObject({
    accountId: leaver.id,
    textSha256: signed.textSha256,
    signedAt: signed.signedAt,
    revokedAt,
    erasedAt: expect.any(Date),
  });
  expect(await row(kept.id)).toEqual(kept);
  expect(await app.services.db.selectFrom("receipts").select("signatureId").execute()).toEqual([
    { signatureId: kept.id },
  ]);
  expect((await leaver.open(`/signatures/${signed.id}/receipt.jws`)).status).toBe(410);
  expect((await leaver.fetch(`/signatures/${signed.id}/receipt.pdf`)).status).toBe(200);
  for (const page of ["export.json", "export.csv", "audit"]) {
    expect((await app.maintainer.open(`${app.path}/admin/${page}`)).html).not.toMatch(DETAILS);
  }
  expect((await app.checkOf(await app.openPull(leaver))).conclusion).toBe("failure");

  await app.sign(leaver);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test("a declined request explains itself, and a granted one ends a signature and its unsent mail", async () => {
  const app = await startProject({ signerCopies: true });
  const signer = await app.signIn("signer");
  const pull = await app.openPull(signer);
  await app.sign(signer);
  const ask = () =>
    signer.submit("/account", { intent: "erase", agreementId: String(app.agreement.id) });
  const answer = (values) => app.maintainer.submit(`${app.path}/admin/erasures`, values);

  await ask();
  expect((await answer({ intent: "decline", id: "1" })).text).toContain("Enter a reason");
  await answer({ intent: "decline", id: "1", reason: "A dispute is pending." });
  expect((await signer.open("/account")).text).toContain("A dispute is pending.");
  expect((await answer({ intent: "grant", id: "1" })).status).toBe(409);

  await ask();
  await answer({ intent: "grant", id: "2" });
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  const received = (await app.github.mail()).filter(({ to }) => to === signer.email);
  expect(received.map(({ subject }) => subject)).toEqual([
    "Your details are erased from acme/widget",
  ]);
  expect((await ask()).status).toBe(409);
});

test("erasing a signatory leaves their company covered, and no trace of them in its history", async () => {
  const app = await startCorporateProject();
  const manager = await app.signIn("manager");
  const email = "leaver@initech.example";
  const company = { name: "Initech", includeMe: true };
  const request = await askSignatory(manager.context, app.address, { company, email });
  const signatory = await app.anonymous();
  await signatory.submit(linkIn((await app.mailTo(email))[0]));
  const { id } = await signOnRequest({ ...(await signatory.loadContext()), ip: IP }, request.id, {
    version: "1.0",
    agree: true,
    company: { name: "Initech", title: "Director", signatoryName: "Sample Léaver" },
  });
  const receipt = `/signatures/${id}/receipt.jws`;
  expect((await manager.open(receipt)).status).toBe(200);
  expect((await (await app.signIn("outsider")).open(receipt)).status).toBe(404);
  const file = Buffer.from(`Email,Date
${email},2020-01-01
`);
  await importSignatures(app.maintainer.context, app.address, file, {
    dryRun: true,
    keepAs: "old.csv",
  });

  await signatory.submit("/account", { intent: "erase", agreementId: String(app.agreement.id) });
  await app.maintainer.submit(`${app.path}/admin/erasures`, { intent: "grant", id: "1" });

  expect(await app.verdictOf(await app.openPull(manager))).toBe("success");
  const history = await listHistory(manager.context, request.companyId, {});
  expect(history.items[0]).toMatchObject({ action: "signature.erased", actor: "maintainer" });
  expect(await tablesWith(app, DETAILS)).toEqual(["users"]);
});

test("the download lists a person's keys, without their secrets", async () => {
  const signer = await (await startProject()).signIn("signer");
  const key = await signer.api("POST", "/api/account/keys", { name: "Script", access: "read" });
  const { html } = await signer.open("/account/data.json");
  expect(JSON.parse(html).apiKeys).toMatchObject([{ prefix: key.data.prefix, readOnly: true }]);
  for (const secret of [key.data.token, sha256(key.data.token)]) expect(html).not.toContain(secret);
});

test("only whole mentions are taken out, and only from strings", () => {
  const pattern = mentionPattern(["sam", "12", "Sam (Jr.)", "sam+a@acme.example"]);
  const json = JSON.stringify({
    sam: ["SAM", "sam-two", "sample", "/users/sam", 12, "Sam (Jr.) <sam+a@acme.example>"],
  });
  expect(JSON.parse(withoutMentions(json, pattern))).toEqual({
    sam: ["[erased]", "sam-two", "sample", "/users/[erased]", 12, "[erased] <[erased]>"],
  });
});
