import { expect, test } from "vitest";
import { updateSettings } from "~/agreements/settings.server";
import { transaction } from "~/platform/context";
import { enqueue } from "~/platform/jobs.server";
import { addManualSignature } from "~/records/add-manual.server";
import { getReceipt } from "~/records/download-receipt.server";
import { startProject } from "../../../test/project";
import { addOfflineSignature } from "../receipts/testing/offline-signature";
import { announceSignature } from "./announce.server";
import { nextDigestTime } from "./subscriptions.server";

async function mailTo(app, { email }) {
  await app.drain();
  return (await app.github.mail()).filter(({ to }) => to === email);
}

async function reachDigestTime(app) {
  await app.services.db
    .updateTable("mailSubscriptions")
    .set({ nextDigestAt: new Date(0) })
    .execute();
  await enqueue(app.services, "mail-digests", {});
}

test("the signer gets one copy, and a maintainer hears of each signature while they have rights", async () => {
  const app = await startProject({ signerCopies: true, org: { owners: ["maintainer", "leaver"] } });
  const leaver = await app.signIn("leaver");
  const signer = await app.signIn("signer");
  const settings = `${app.path}/admin/mail`;
  await leaver.submit(settings, { frequency: "each", attachCsv: true });
  expect((await signer.submit(settings, { frequency: "each" })).status).toBe(404);

  const { id } = await app.sign(signer);
  await app.sign(signer);
  await app.drain();
  await enqueue(app.services, "mail-signer", { signatureId: id });
  const [copy, ...repeats] = await mailTo(app, signer);
  expect(repeats).toEqual([]);
  expect(copy.attachments.map(({ filename }) => filename)).toEqual([
    `signature-${id}.pdf`,
    `signature-${id}.jws`,
  ]);
  expect(atob(copy.attachments[0].content)).toMatch(/^%PDF/);
  const [notice] = await mailTo(app, leaver);
  expect(notice.subject).toMatch(/signer.* signed the agreement for acme\/widget/);
  expect(atob(notice.attachments[0].content)).toContain(signer.email);
  expect(await mailTo(app, app.maintainer)).toEqual([]);

  await app.github.clearMail();
  const imported = await addOfflineSignature(app, { email: "paper@acme.example" });
  await transaction(app.services, (tx) => announceSignature(tx, imported.id));
  await app.drain();
  expect(await app.github.mail()).toEqual([]);

  await app.github.removeMember("acme", "leaver");
  await app.drain();
  await app.sign(await app.signIn("later"));
  expect(await mailTo(app, leaver)).toEqual([]);
});

test("answers that are too long for a PDF still get the signer their receipt, and a reason", async () => {
  const keys = [..."abcdefg"];
  const fields = keys.map((key) => ({ key, label: key, type: "paragraph" }));
  const app = await startProject({ signerCopies: true, agreement: { fields } });
  const signer = await app.signIn("signer");
  const answers = Object.fromEntries(keys.map((key) => [key, "a\n".repeat(2_500)]));

  const { id } = await app.sign(signer, { fields: answers });

  const [copy] = await mailTo(app, signer);
  expect(copy.text).toContain("too long for a PDF");
  expect(copy.attachments.map(({ filename }) => filename)).toEqual([`signature-${id}.jws`]);
  const download = await signer.open(`/signatures/${id}/receipt.pdf`);
  expect(download).toMatchObject({
    status: 409,
    text: expect.stringContaining("15,000 plain lines"),
  });
});

test("a signature entered by hand is announced to maintainers only, and its receipt is fixed", async () => {
  const app = await startProject({ signerCopies: true });
  const { maintainer, address } = app;
  await maintainer.submit(`${app.path}/admin/mail`, { frequency: "each" });
  const paper = { name: "Paper Sample", email: "paper@acme.example", signedAt: "2020-01-31" };
  const { id } = await addManualSignature(maintainer.context, address, paper);
  const receipt = await getReceipt(maintainer.context, id);
  expect(await mailTo(app, maintainer)).toMatchObject([
    { subject: expect.stringContaining("Paper Sample") },
  ]);
  expect(await mailTo(app, paper)).toEqual([]);

  await updateSettings(maintainer.context, address, { name: "Renamed" });
  expect(await getReceipt(maintainer.context, id)).toBe(receipt);
});

test("a digest holds exactly what is new, and is not sent when nothing is", async () => {
  const app = await startProject();
  const signAs = async (login) => {
    await app.github.createUser({
      login,
      emails: [{ email: `${login}@users.noreply.github.com` }],
    });
    await app.sign(await app.signIn(login));
  };
  await signAs("earlier");
  await app.maintainer.submit(`${app.path}/admin/mail`, { frequency: "daily" });
  await signAs("signer-one");
  await signAs("signer-two");
  await enqueue(app.services, "mail-digests", {});
  await app.drain();
  expect(await app.github.mail()).toEqual([]);

  await reachDigestTime(app);
  const [first] = await mailTo(app, app.maintainer);
  expect(first).toMatchObject({ subject: "2 new signatures for acme/widget", attachments: [] });
  expect(first.text).toMatch(/signer-one.*\n.*signer-two/);
  await reachDigestTime(app);
  expect(await mailTo(app, app.maintainer)).toHaveLength(1);

  await signAs("signer-three");
  await reachDigestTime(app);
  const [, second] = await mailTo(app, app.maintainer);
  expect(second.subject).toBe("1 new signature for acme/widget");
  expect(second.text).toContain("signer-three");

  await signAs("signer-four");
  await app.maintainer.submit(`${app.path}/admin/mail`, { frequency: "off" });
  await reachDigestTime(app);
  expect(await mailTo(app, app.maintainer)).toHaveLength(2);
});

test("without SMTP the settings page says that mail is off", async () => {
  const app = await startProject({ settings: { SMTP_URL: "" } });
  expect((await app.maintainer.open(`${app.path}/admin/mail`)).text).toContain("Mail is off");
});

test.each([
  ["daily", "2026-03-04T07:59:59Z", "2026-03-04T08:00:00Z"],
  ["daily", "2026-12-31T08:00:00Z", "2027-01-01T08:00:00Z"],
  ["weekly", "2026-03-02T07:00:00Z", "2026-03-02T08:00:00Z"],
  ["weekly", "2026-03-02T08:00:01Z", "2026-03-09T08:00:00Z"],
])("the %s digest after %s is at %s", (frequency, now, next) => {
  expect(nextDigestTime(frequency, new Date(now))).toEqual(new Date(next));
});
