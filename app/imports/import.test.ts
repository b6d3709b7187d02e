import { sql } from "kysely";
import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import {
  grantErasure,
  listErasureRequests,
  requestErasure,
} from "~/privacy/erasure-requests.server";
import { withdrawSignatures } from "~/privacy/withdraw.server";
import { reinstateSignature, revokeSignature } from "~/records/revoke.server";
import { getImport } from "./import.server";
import { startRecords } from "./testing/project";

const FILE = `login,name,email,date,revoked at,Team
sample-one,Zoë Sample,,2023-04-05,,Docs
sample-two,Sample Two,,2023-04-06,2024-06-01,
,Paper Sample,paper@acme.example,,,
long-gone,Gone Sample,gone@acme.example,2023-04-07,,
no-such-user,Nobody,,2023-04-08,,
sample-three,Bad Date,,2023-13-45,,
acme,An Organisation,,2023-04-09,,`;

async function graphqlCalls({ github }) {
  return (await github.calls()).filter(({ path }) => path.endsWith("/graphql")).length;
}

test("a file with extra columns, a bad date and unknown logins is imported twice", async () => {
  const app = await startRecords();
  const one = await app.github.createUser({ login: "sample-one" });
  await app.github.createUser({ login: "sample-two" });
  const pull = await app.openPull(one);

  const dry = await app.importFile(FILE, { dryRun: true });
  expect(dry).toMatchObject({
    id: null,
    state: "previewed",
    result: { imported: 4, duplicates: 0 },
  });
  expect(dry.result.rejected).toEqual([
    { row: 6, reason: expect.stringContaining('no account with the login "no-such-user"') },
    { row: 7, reason: expect.stringContaining("2023-13-45") },
    { row: 8, reason: expect.stringContaining("is an organisation") },
  ]);
  expect(dry.result.notices).toContainEqual(expect.stringContaining("address alone (row 5)"));
  expect(await app.records()).toEqual([]);

  expect((await app.importFile(FILE)).result).toMatchObject({
    imported: 4,
    rejected: dry.result.rejected,
  });
  const records = await app.records();
  expect(records).toMatchObject([
    {
      accountId: one.id,
      name: "Zoë Sample",
      signedAt: new Date("2023-04-05"),
      answers: [{ label: "Team", value: "Docs" }],
    },
    { state: "revoked", revokedAt: new Date("2024-06-01") },
    { accountId: null, email: "paper@acme.example" },
    { accountId: null, login: null, email: "gone@acme.example", answers: [{ value: "long-gone" }] },
  ]);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  await expect(reinstateSignature(app.context, app.address, records[1].id)).rejects.toThrow(
    "before it was imported",
  );

  const again = await Promise.all([app.importFile(FILE), app.importFile(FILE)]);
  for (const { result } of again) expect(result).toMatchObject({ imported: 0, duplicates: 4 });
  expect(await app.records()).toEqual(records);
  expect(await app.audited("signatures.imported")).toMatchObject([
    { after: { imported: 4, rejected: 3 } },
  ]);
});

test("a repeat revives no revoked signature, follows no recycled login and signs no new text", async () => {
  const app = await startRecords();
  for (const login of ["sample-one", "sample-two"]) await app.github.createUser({ login });
  await app.importFile(FILE);
  const [first, , paper] = await app.records();
  for (const { id } of [first, paper]) await revokeSignature(app.context, app.address, id, {});

  const reworded = await app.importFile("login,date\nsample-one,2023-05-05");
  expect(reworded.result.rejected).toEqual([
    { row: 2, reason: expect.stringContaining("revoked here") },
  ]);
  const ended = await app.importFile(
    "email,date,revoked at\ngone@acme.example,2023-04-07,2024-01-01",
  );
  expect(ended.result.rejected).toEqual([
    { row: 2, reason: expect.stringContaining("in force here") },
  ]);

  await app.github.updateUser("sample-one", { login: "renamed" });
  for (const login of ["sample-one", "long-gone"]) await app.github.createUser({ login });
  expect((await app.importFile(FILE)).result).toMatchObject({ imported: 0, duplicates: 4 });
  await publishVersion(app.context, app.address, { text: "New terms.", requireResign: true });
  expect((await app.importFile(FILE)).result).toMatchObject({ imported: 0, duplicates: 4 });
});

test("GitHub says who holds a login, and an id needs no call", async () => {
  const app = await startRecords();
  const former = await app.signIn("recycled");
  await app.github.updateUser("recycled", { login: "moved-on" });
  const holder = await app.github.createUser({ login: "recycled" });
  const bot = await app.github.createUser({ login: "helper[bot]", type: "Bot" });
  await app.importFile("login\nRecycled\nhelper[bot]");
  expect(await app.records()).toMatchObject([{ accountId: holder.id }, { accountId: bot.id }]);

  await app.signIn("moved-on");
  await app.github.clearCalls();
  const { result } = await app.importFile(`login,GitHub ID\nold-name,${former.id}`);
  expect(result.signatures).toMatchObject([{ login: "moved-on" }]);
  expect(await app.github.calls()).toEqual([]);
  expect((await app.importFile("login\nmoved-on")).result).toMatchObject({
    imported: 0,
    duplicates: 1,
  });
});

test("many logins go to a job that waits out limits and outages, and asks about none twice", async () => {
  const app = await startRecords();
  await app.github.createUser({ login: "person-7" });
  const logins = Array.from({ length: 2_050 }, (_, n) => `person-${n}`);
  const started = await app.importFile(["login", ...logins].join("\n"));
  expect(started).toMatchObject({
    state: "resolving",
    progress: { resolved: 0, total: 2_050 },
    result: null,
  });
  const status = () => getImport(app.context, app.address, started.id);

  await app.github.setFaults({ rateLimitedSeconds: 600 });
  await app.work();
  const waiting = await app.maintainer.open(`${app.admin}/import/${started.id}`);
  expect(waiting.text).toMatch(/0 of 2,050.*rate limit.*carry on by itself/);

  await app.github.setFaults({});
  await app.github.clearCalls();
  await app.skipWaits();
  await sql`create function stop() returns trigger language plpgsql as $$ begin raise 'crash'; end $$`.execute(
    app.services.db,
  );
  await sql`create trigger stop before insert on audit_events execute function stop()`.execute(
    app.services.db,
  );
  await app.work();
  expect(await status()).toMatchObject({ state: "resolving", progress: { resolved: 2_050 } });
  expect(await app.records()).toEqual([]);

  await sql`drop trigger stop on audit_events`.execute(app.services.db);
  await app.drain({ retried: true });
  expect(await status()).toMatchObject({ state: "done", problem: null, result: { imported: 1 } });
  expect((await status()).result.rejected).toHaveLength(2_049);
  expect(await graphqlCalls(app)).toBe(21);
  expect(await app.audited("signatures.imported")).toMatchObject([{ actorLabel: "maintainer" }]);
});

test("while GitHub is down a small file waits in a job, and only a few may wait", async () => {
  const app = await startRecords();
  await app.github.createUser({ login: "sample-one" });
  await app.github.setFaults({ errorRate: 1 });
  const send = (dryRun) => app.importFile("login\nsample-one", { dryRun });
  const waiting = [await send(true), await send(false), await send(false)];
  await expect(send(false)).rejects.toThrow("3 imports under way");
  await app.work();

  await app.github.setFaults({});
  await app.drain({ retried: true });
  const ended = await Promise.all(waiting.map(({ id }) => getImport(app.context, app.address, id)));
  expect(ended.map(({ state }) => state)).toEqual(["previewed", "done", "done"]);
  expect(await app.records()).toHaveLength(1);
});

test("an open question is a refusal that names the option", async () => {
  const app = await startRecords();
  const file = "email,date\na@acme.example,03/04/2024";
  await expect(app.importFile(file)).rejects.toMatchObject({
    code: "invalid",
    message: expect.stringMatching(
      /"03\/04\/2024".*ambiguous.*dateOrder=day-first or dateOrder=month-first/,
    ),
  });
  await expect(app.importFile("colour,size\nred,large")).rejects.toThrow("No column holds");
  await expect(app.importFile("a\n".repeat(200_002))).rejects.toMatchObject({ status: 413 });
  const { result } = await app.importFile(file, { dateOrder: "day-first" });
  expect(result.signatures[0].signedAt).toEqual(new Date("2024-04-03"));
});

test("neither undo nor import brings back someone who withdrew or was erased", async () => {
  const app = await startRecords();
  const [online, offline] = [await app.signIn("online-signer"), await app.signIn("offline-signer")];
  const { id } = await app.sign(online);
  const file = `name,email,source\nSample Offline,${offline.email},sign|offline-signer`;
  await app.importFile(file);
  const { html: exported } = await app.maintainer.open(`${app.admin}/export.json`);
  const draft = await app.importFile(exported, { dryRun: true, keepAs: "export.json" });

  await withdrawSignatures(online.context, app.agreement.id);
  await expect(reinstateSignature(app.context, app.address, id)).rejects.toThrow("withdrew");
  for (const { context } of [online, offline]) await requestErasure(context, app.agreement.id);
  for (const request of (await listErasureRequests(app.context, app.address, {})).items) {
    await grantErasure(app.context, app.address, request.id);
  }
  await expect(reinstateSignature(app.context, app.address, id)).rejects.toThrow("erased");
  await expect(getImport(app.context, app.address, draft.id)).rejects.toThrow("no longer here");

  for (const again of [file, exported, `email,date\n${offline.email},2024-01-01`]) {
    expect((await app.importFile(again)).result.imported).toBe(0);
  }
  expect(await app.records({ q: "online-signer" })).toEqual([]);
  const records = await app.records();
  expect(records).toHaveLength(2);
  for (const record of records) {
    const { text, html } = await app.maintainer.open(`${app.admin}/signatures/${record.id}`);
    expect(text).toContain("Erased signer");
    expect(html).not.toMatch(/line-signer|Sample Offline/);
  }
});
