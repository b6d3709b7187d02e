import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import { deleteAgreement } from "~/lifecycle/delete.server";
import { revokeSignature } from "~/records/revoke.server";
import { REPO, TEXT } from "../../../test/project";
import { startRecords } from "../testing/project";
import { streamSignaturesCsv } from "./stream.server";

const AWKWARD = '=Zoë, "the"; first\nand 张伟';
const fields = [
  { label: "Notes; more", type: "paragraph" },
  { label: "Name", type: "checkbox" },
];

async function download(app, format, repo = "widget") {
  const response = await app.maintainer.fetch(`/agreements/acme/${repo}/admin/export.${format}`);
  expect(response.headers.get("content-disposition")).toMatch(
    /^attachment; filename="acme-.*-signatures-/,
  );
  return Buffer.from(await response.arrayBuffer());
}

async function values(app, repo) {
  const { signatures } = JSON.parse(await download(app, "json", repo));
  return signatures.map(({ source, receipt, answers, ...rest }) => ({
    ...rest,
    answers: answers.map(({ label, value }) => [label, value]),
  }));
}

test.each(["csv", "json"])("the %s export imports back to the same values", async (format) => {
  const app = await startRecords({ agreement: { fields } });
  const [stayed, lapsed, left] = [
    await app.signIn("Stayed"),
    await app.signIn("lapsed"),
    await app.signIn("left"),
  ];
  await app.sign(stayed, { fields: { notesMore: AWKWARD, name: true } });
  await app.sign(lapsed);
  await publishVersion(app.context, app.address, { text: "New terms.", requireResign: true });
  await app.sign(stayed, { version: "2.0" });
  const { id } = await app.sign(left, { version: "2.0" });
  await revokeSignature(app.context, app.address, id, { reason: AWKWARD });
  const file = await download(app, format);
  expect((await app.importFile(file)).result).toMatchObject({
    imported: 0,
    duplicates: 4,
    rejected: [],
  });

  const fresh = await app.publishElsewhere("fresh", { text: "New terms." });
  const twin = await app.publishElsewhere("twin", { text: TEXT });
  await publishVersion(app.context, twin, { text: "New terms.", requireResign: true });
  const original = await values(app);
  expect(original[0].answers).toEqual([
    ["Notes; more", AWKWARD],
    ["Name", true],
  ]);
  for (const target of [fresh, twin]) {
    expect((await app.importFile(file, {}, target)).result).toMatchObject({
      imported: 4,
      rejected: [],
    });
    expect(await values(app, target.repo)).toEqual(original);
    const states = (await app.records({}, target)).map(({ state }) => state);
    expect(states).toEqual(["outdated", "outdated", "current", "revoked"]);
    expect(await app.records({ state: "outdated" }, target)).toHaveLength(2);
    expect((await app.importFile(file, {}, target)).result).toMatchObject({
      imported: 0,
      duplicates: 4,
    });
    const repo = `acme/${target.repo}`;
    expect((await app.checkOf(await app.openPull(lapsed, { repo }))).conclusion).toBe("failure");
    expect((await app.checkOf(await app.openPull(stayed, { repo }))).conclusion).toBe("success");
  }
});

test("records stay exportable after a rename, a deletion on GitHub and a deletion here", async () => {
  const app = await startRecords();
  const first = await app.sign(await app.signIn("first"));
  await app.sign(await app.signIn("second"));
  const { receipt } = JSON.parse(await download(app, "json")).signatures[0];
  expect(receipt).toBe(
    (await (await app.maintainer.fetch(`/signatures/${first.id}/receipt.jws`)).text()).trim(),
  );
  const later = await new Response(
    await streamSignaturesCsv(app.services, app.agreement.id, { afterId: first.id }),
  ).text();
  expect(later).toContain("second");
  expect(later).not.toContain("first");

  const before = await download(app, "csv");
  await app.github.updateRepo(REPO, { name: "gizmo" });
  await app.drain();
  expect(await download(app, "csv", "widget")).toEqual(before);
  await app.github.deleteRepo("acme/gizmo");
  await app.drain();
  const byId = `~${app.agreement.id}`;
  expect(await download(app, "csv", byId)).toEqual(before);
  await deleteAgreement(app.context, { owner: "acme", repo: byId });
  expect(await download(app, "csv", byId)).toEqual(before);
});
