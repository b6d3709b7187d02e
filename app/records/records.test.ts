import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import { startRecords } from "~/imports/testing/project";
import { deleteAgreement } from "~/lifecycle/delete.server";
import { commitBy } from "../../test/project";
import { listSignatures } from "./list.server";
import { reinstateSignature, revokeSignature } from "./revoke.server";

test("the list is searched by name, address and both logins, and filtered", async () => {
  const app = await startRecords();
  const early = await app.signIn("early-bird");
  await app.sign(early);
  await publishVersion(app.context, app.address, { text: "New terms.", requireResign: true });
  const later = new Date().toISOString();
  await app.github.updateUser("early-bird", { login: "night-owl" });
  await app.signIn("night-owl");
  await app.importFile(`name,email,date,revoked at
Zoë O'Sample,zoe.sample@acme.example,${later},
Иван Образец,ivan@other.example,${later},${later}`);
  const [owl, zoe, ivan] = (await app.records()).map(({ id }) => id);
  const found = async (query) => (await app.records(query)).map(({ id }) => id);

  for (const q of ["early-b", "BIRD", "@night-owl", "night"])
    expect(await found({ q }), q).toEqual([owl]);
  for (const q of ["zoe", "o'sam ZOË", "zoe.sample@acme.example", "acme.ex"]) {
    expect(await found({ q }), q).toEqual([zoe]);
  }
  expect(await found({ q: "образ" })).toEqual([ivan]);
  for (const q of ["%", "'", "＇＼", "a:* | b", "nobody", "zoe ivan", "\u0301", "x\0"]) {
    expect(await found({ q }), q).toEqual([]);
  }
  expect(await found({ state: "current" })).toEqual([zoe]);
  expect(await found({ state: "outdated" })).toEqual([owl]);
  expect(await found({ state: "revoked" })).toEqual([ivan]);
  expect(await found({ source: "online" })).toEqual([owl]);
  expect(await found({ version: "2.0" })).toEqual([zoe, ivan]);
  expect(await found({ version: "9.0" })).toEqual([]);
  expect(await found({ kind: "corporate" })).toEqual([]);
  expect(await found({ q: "ivan", state: "current" })).toEqual([]);

  const { text } = await app.maintainer.open(`${app.admin}/signatures?q=zoe&state=&version=`);
  expect(text).toContain("Zoë O'Sample");
  expect(text).not.toContain("Иван");
  const page = await app.maintainer.open(`${app.admin}/signatures/${owl}`);
  expect(page.text).toContain("night-owl (signed as early-bird)");
});

test("a common search is paged through without a gap, and stays within its agreement", async () => {
  const app = await startRecords();
  const rows = Array.from({ length: 240 }, (_, n) => `${n % 2 ? "odd" : "even"}-${n}@acme.example`);
  await app.importFile(["email", ...rows].join("\n"));
  await app.importFile("email\nodd-one@acme.example", {}, await app.publishElsewhere("gadget"));
  const seen = [];
  let after;
  do {
    const page = await listSignatures(app.context, app.address, { q: "odd", after });
    seen.push(...page.items.map(({ email }) => email));
    after = page.next ?? undefined;
  } while (after);
  expect(seen.reverse()).toEqual(rows.filter((row) => row.startsWith("odd")));
  expect(await app.records({ q: "odd-one" })).toEqual([]);
});

test("a signature entered by hand covers its login or address, and bad entries are explained", async () => {
  const app = await startRecords({
    agreement: { fields: [{ label: "Employer", type: "line", required: true }] },
  });
  const paper = await app.github.createUser({ login: "Paper-Signer" });
  const stranger = { name: "Sample Author", email: "author@acme.example" };
  const pull = await app.openPull(paper, { commits: [commitBy(stranger)] });
  const enter = (values) =>
    app.maintainer.submit(`${app.admin}/signatures/new`, {
      name: "Sample Signer",
      signedAt: "2024-03-04",
      ...values,
    });

  for (const [values, message] of [
    [{}, "Enter a GitHub login or an e-mail address"],
    [{ login: "nobody-here" }, "GitHub has no account named “nobody-here”"],
    [{ login: "acme" }, "is an organisation"],
    [{ login: "paper-signer", signedAt: "2999-01-01" }, "not in the future"],
    [{ login: "paper-signer", signedAt: "2023-02-30" }, "Enter a date such as"],
    [{ login: "paper-signer", version: "4.0" }, "no version 4.0"],
  ]) {
    const refused = await enter(values);
    expect(refused).toMatchObject({ status: 422, text: expect.stringContaining(message) });
    expect(refused.html).toContain('value="Sample Signer"');
  }
  expect(await app.records()).toEqual([]);

  const page = await enter({ login: "@paper-signer", "fields.employer": "Acme <b>" });
  expect(page.text).toMatch(/Paper-Signer.*4 Mar 2024.*by maintainer.*Employer Acme <b>/);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  await enter({ email: "Author@acme.example" });
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect((await enter({ login: "paper-signer" })).status).toBe(409);
  expect(await app.records()).toMatchObject([
    { accountId: paper.id, source: "manual" },
    { accountId: null, email: stranger.email },
  ]);
  expect(await app.audited("signature.created")).toHaveLength(2);
  const log = await app.maintainer.open(`${app.path}/admin/audit`);
  expect(log.text).toContain("Signature recorded by");
});

test("revoking blocks only the signer's pull request, and undoing releases it", async () => {
  const app = await startRecords();
  const [signer, other] = [await app.signIn("signer"), await app.signIn("other")];
  const { id } = await app.sign(signer);
  await app.sign(other);
  const pull = await app.openPull(signer);
  await app.openPull(other);
  const path = `${app.admin}/signatures/${id}`;

  const revoked = await app.maintainer.submit(path, {
    intent: "revoke",
    reason: "Signed in error",
  });
  expect(revoked.text).toMatch(/Revoked on .* by maintainer Reason: Signed in error/);
  await app.github.clearCalls();
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect(
    (await app.github.calls()).filter((call) => call.path.includes("check-runs")),
  ).toHaveLength(1);

  await app.maintainer.submit(path, { intent: "reinstate" });
  await reinstateSignature(app.context, app.address, id);
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect(await app.audited("signature.reinstated")).toMatchObject([
    { before: { reason: "Signed in error" }, after: { revokedAt: null } },
  ]);

  await revokeSignature(app.context, app.address, id, {});
  await app.sign(signer);
  const refused = await app.maintainer.submit(path, { intent: "reinstate" });
  expect(refused).toMatchObject({ status: 409, text: expect.stringContaining("signed again") });

  const own = await app.sign(app.maintainer);
  await revokeSignature(app.context, app.address, own.id, {});
  await expect(reinstateSignature(app.context, app.address, own.id)).rejects.toThrow("withdrew");
});

test("a member reads and exports but changes nothing, and an outsider sees nothing", async () => {
  const app = await startRecords();
  const outsider = await app.signIn("outsider");
  const { id } = await app.sign(outsider);
  const member = await app.addMember("reader");
  const draft = await app.importFile("email\na@acme.example", { dryRun: true, keepAs: "a.csv" });

  const [list, page] = [`${app.admin}/signatures`, `${app.admin}/signatures/${id}`];
  for (const path of [list, page, `${app.admin}/export.csv`, `${app.admin}/export.json`]) {
    const { text } = await member.open(path);
    expect(text).toContain("outsider");
    expect(text).not.toMatch(/Add a signature|Revoke this/);
    expect((await outsider.open(path)).status).toBe(404);
  }
  for (const [path, form] of [
    [page, { intent: "revoke" }],
    [page, { intent: "reinstate" }],
    [`${list}/new`, { name: "A", email: "a@acme.example", signedAt: "2024-01-01" }],
    [`${app.admin}/import`, { file: new File(["email\na@acme.example"], "a.csv") }],
    ...["confirm", "discard", "reread"].map((intent) => [
      `${app.admin}/import/${draft.id}`,
      { intent },
    ]),
  ]) {
    expect((await member.submit(path, form)).status, path).toBe(403);
  }
  expect((await member.open(`${app.admin}/import/${draft.id}`)).status).toBe(403);

  await app.publishElsewhere("gadget");
  for (const path of [`signatures/${id}`, `import/${draft.id}`]) {
    expect((await app.maintainer.open(`/agreements/acme/gadget/admin/${path}`)).status).toBe(404);
  }

  await deleteAgreement(app.context, app.address);
  const { text } = await app.maintainer.open(page);
  expect(text).toContain("outsider");
  expect(text).not.toContain("Revoke this");
});
