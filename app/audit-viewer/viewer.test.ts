import { parse } from "csv-parse/sync";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { audit } from "~/audit/record.server";
import { transaction } from "~/platform/context";
import { startProject } from "../../test/project";
import { getAuditLog, listAuditEntries } from "./query.server";

test("maintainers read, filter and export the log, and nobody else does", async () => {
  const app = await startProject();
  const { maintainer, agreement } = app;
  const signer = await app.signIn("signer");
  await app.sign(signer);
  await app.github.createOrg({ login: "rival", owners: ["rival-owner"] });
  await app.drain();
  const actor = { ...maintainer.context.actor, login: "=cmd()" };
  await transaction({ ...maintainer.context, actor }, (tx) =>
    audit(tx, {
      action: "new-thing.re-checked",
      subject: { type: "thing", id: 1 },
      agreement,
      companyId: 7,
      before: { exemptBots: true, note: "same" },
      after: { exemptBots: false, note: "same", tags: ["<i>a</i>", "b"] },
    }),
  );
  const [ofAgreement, ofOrganization] = [`${app.path}/admin/audit`, "/orgs/acme/audit"];

  const { text, html } = await maintainer.open(ofAgreement);
  expect(text).toContain("Agreement signed by signer");
  expect(text).toContain("New thing re checked by =cmd()");
  expect(text).toContain("Exempt bots yes no Tags – <i>a</i>, b Note same same");
  expect(html).not.toContain("<i>a");
  expect(text).not.toContain("App installation changed");
  expect((await maintainer.open(ofOrganization)).text).toContain(
    "App installation changed by the system",
  );

  const actions = async (query) =>
    (await getAuditLog(maintainer.context, { organization: "acme" }, query)).items.map(
      (it) => it.action,
    );
  await sql`update audit_events set at = '2026-03-05T23:59:59Z' where action = 'signature.created'`.execute(
    app.services.db,
  );
  expect(await actions({ actor: "@SIGN" })).toEqual(["signature.created"]);
  expect(await actions({ actor: "%" })).toEqual([]);
  expect(await actions({ actor: "system" })).toEqual(["installation.changed"]);
  expect(await actions({ action: "agreement.created" })).toEqual(["agreement.created"]);
  expect(await actions({ from: "2026-03-05", to: "2026-03-05" })).toEqual(["signature.created"]);
  expect(await actions({ to: "2026-03-04" })).toEqual([]);
  expect((await listAuditEntries(app.services, { companyId: 7 }, {})).items).toHaveLength(1);
  for (const bad of ["from=2026-02-30", "to=soon", "actor=a%00b", "after=0"]) {
    expect((await maintainer.open(`${ofAgreement}?${bad}`)).status, bad).toBe(400);
  }

  const file = await maintainer.open(`${ofAgreement}.csv?action=new-thing.re-checked`);
  const [row, ...others] = parse(file.html, { columns: true, bom: true });
  expect(others).toEqual([]);
  expect(row).toMatchObject({ actor: "'=cmd()", agreement: "acme/widget" });
  expect(JSON.parse(row.before)).toEqual({ exemptBots: true, note: "same" });

  const rival = await app.signIn("rival-owner");
  for (const path of [ofAgreement, ofOrganization].flatMap((path) => [path, `${path}.csv`])) {
    expect((await signer.open(path)).status, path).toBe(404);
    expect((await rival.open(path)).status, path).toBe(404);
    expect((await (await app.anonymous()).open(path)).path).toContain("/auth/sign-in");
  }
  expect((await rival.open("/orgs/rival/audit.csv")).html).not.toContain("acme");
});

test("a long log is paged without gaps, and exported whole", async () => {
  const { maintainer, agreement, address, path, services } = await startProject();
  await sql`insert into audit_events (action, agreement_id, subject_type, subject_id, via)
    select 'bulk.added', ${agreement.id}, 'row', n, 'system' from generate_series(1, 2100) n`.execute(
    services.db,
  );
  const read = (query) => getAuditLog(maintainer.context, { agreement: address }, query);
  const first = await read({ limit: 2 });
  const second = await read({ limit: 2, after: first.next });
  expect([...first.items, ...second.items].map((it) => it.subjectId)).toEqual([
    "2100",
    "2099",
    "2098",
    "2097",
  ]);
  expect(first.actions).toEqual(expect.arrayContaining(["agreement.created", "bulk.added"]));

  const { html } = await maintainer.open(`${path}/admin/audit.csv?action=bulk.added&limit=2`);
  expect(new Set(parse(html, { columns: true, bom: true }).map((row) => row.id)).size).toBe(2100);
});
