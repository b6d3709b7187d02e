import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import { reinstateSignature, revokeSignature } from "~/records/revoke.server";
import { startRecords } from "./testing/project";

const corporateText = "Terms for companies.";
const FILE = `kind,company,login,approved logins,approved domains,date
corporate,Sample Works Ltd,,employee,works.example,2024-01-09
individual,,freelancer,,,2024-01-10`;

test("a company is imported with its list, found, revoked, reinstated and exported", async () => {
  const app = await startRecords({ agreement: { corporateText } });
  await app.github.createUser({ login: "freelancer" });
  const pull = await app.openPull(await app.signIn("employee"));
  expect((await app.importFile(FILE)).result).toMatchObject({
    imported: 2,
    rejected: [],
    signatures: [{ company: "Sample Works Ltd" }, { login: "freelancer" }],
  });
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  expect(await app.audited("signatures.imported")).toHaveLength(1);
  expect((await app.importFile(FILE)).result).toMatchObject({ imported: 0, duplicates: 2 });

  const found = await app.records({ q: "works sample" });
  expect(found).toMatchObject([{ kind: "corporate", company: { name: "Sample Works Ltd" } }]);
  await revokeSignature(app.context, app.address, found[0].id, {});
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  expect((await app.importFile(FILE)).result.imported).toBe(0);
  await reinstateSignature(app.context, app.address, found[0].id);
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  const download = async () => (await app.maintainer.open(`${app.admin}/export.csv`)).html;
  const twin = await app.publishElsewhere("twin", { corporateText });
  await app.importFile(await download(), {}, twin);
  await app.drain();
  const copy = await app.maintainer.api("GET", "/agreements/acme/twin/admin/export.json");
  expect(copy.signatures[1].company).toMatchObject({
    domains: ["works.example"],
    logins: ["employee"],
  });

  const newer = { kind: "corporate", text: "Newer terms.", requireResign: true };
  await publishVersion(app.context, app.address, newer);
  const fresh = await app.publishElsewhere("fresh", { corporateText: newer.text });
  expect((await app.importFile(await download(), {}, fresh)).result).toMatchObject({
    imported: 1,
    rejected: [{ reason: expect.stringContaining("older version") }],
  });
});
