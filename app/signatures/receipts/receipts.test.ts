import { createPublicKey, verify } from "node:crypto";
import { CompactSign, exportJWK, generateKeyPair } from "jose";
import { expect, test } from "vitest";
import { publishVersion } from "~/agreements/publish-version.server";
import { readPdf } from "~/platform/pdf/testing/read-pdf";
import { sha256 } from "~/platform/secrets.server";
import { getReceipt } from "~/records/download-receipt.server";
import { revokeSignature } from "~/records/revoke.server";
import { REPO, startProject, TEXT } from "../../../test/project";
import { RECEIPT_TYPE } from "./claims";
import { issueReceipts } from "./issue.server";
import { getSigningKey } from "./keys.server";
import { addOfflineSignature } from "./testing/offline-signature";

const decode = (part) => JSON.parse(Buffer.from(part, "base64url").toString());
const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");

test("a receipt verifies with the published key alone, and never changes", async () => {
  const app = await startProject({ settings: { SMTP_URL: "" } });
  const signer = await app.signIn("signer");
  const { id } = await app.sign(signer);
  const receipt = (await signer.open(`/signatures/${id}/receipt.jws`)).html;
  const { keys } = await (await fetch(`${app.url}/.well-known/jwks.json`)).json();

  const [header, payload, signature] = receipt.split(".");
  const key = createPublicKey({ key: keys[0], format: "jwk" });
  expect(
    verify(null, Buffer.from(`${header}.${payload}`), key, Buffer.from(signature, "base64url")),
  ).toBe(true);
  expect(keys[0]).not.toHaveProperty("d");
  expect(decode(payload)).toMatchObject({
    signer: { accountId: signer.id, login: "signer" },
    agreement: { name: REPO },
    version: "1.0",
    textSha256: sha256(TEXT),
    source: "online",
  });

  await app.github.updateRepo(REPO, { name: "gizmo" });
  await app.drain();
  expect(await getReceipt(app.maintainer.context, id)).toBe(receipt);
  await expect(app.services.db.updateTable("receipts").set({ jws: "x" }).execute()).rejects.toThrow(
    "rewrite evidence",
  );

  const other = await app.signIn("other");
  for (const file of ["receipt.jws", "receipt.pdf"]) {
    expect((await other.open(`/signatures/${id}/${file}`)).status).toBe(404);
    expect((await (await app.anonymous()).open(`/signatures/${id}/${file}`)).path).toContain(
      "/auth/sign-in",
    );
  }
});

test("processes that start together make one key", async () => {
  const { services } = await startProject();
  const made = await Promise.all([1, 2, 3, 4].map(() => getSigningKey(services)));
  expect(new Set(made.map(({ keyId }) => keyId)).size).toBe(1);
});

test("the page accepts what people really paste, and refuses what was altered", async () => {
  const app = await startProject({ settings: { SMTP_URL: "" } });
  await app.github.createUser({ login: "signer", name: "Łukasz Иван 张伟" });
  const signer = await app.signIn("signer");
  const { id } = await app.sign(signer);
  const receipt = await getReceipt(signer.context, id);
  await publishVersion(app.maintainer.context, app.address, { text: "A later wording." });
  const stranger = await app.anonymous();
  const check = async (values) =>
    (await stranger.submit("/verify", { _form: "verify", ...values })).text;

  const download = await signer.fetch(`/signatures/${id}/receipt.pdf`);
  const pdf = await readPdf(Buffer.from(await download.arrayBuffer()));
  expect(pdf.text).toContain("Łukasz Иван 张伟");
  expect(pdf.text).toContain("You grant the project a licence");
  expect(pdf.text).not.toContain("A later wording");
  expect(await check({ receipt: pdf.text })).toMatch(/This receipt is genuine.*Łukasz Иван 张伟/);
  expect(await check({ receipt, text: `${TEXT}\n`.replaceAll("\n", "\r\n") })).toContain(
    "is the one that it names",
  );
  expect(await check({ receipt, text: "Other words." })).toContain("but not for this text");

  const [header, payload, signature] = receipt.split(".");
  const altered = encode({ ...decode(payload), signedAt: "2001-01-01T00:00:00.000Z" });
  expect(await check({ receipt: `${header}.${altered}.${signature}` })).toContain("is not valid");
  expect(await check({ receipt: `${encode({ alg: "none" })}.${payload}.` })).toContain(
    "is not valid",
  );
  const own = await generateKeyPair("EdDSA");
  const selfSigned = await new CompactSign(Buffer.from(payload, "base64url"))
    .setProtectedHeader({ alg: "EdDSA", typ: RECEIPT_TYPE, jwk: await exportJWK(own.publicKey) })
    .sign(own.privateKey);
  expect(await check({ receipt: selfSigned })).toContain("is not valid");
  expect(await check({ receipt: "Hello." })).toContain("There is no receipt in this");
  expect(await check({})).toContain("Paste a receipt, or choose a file");

  const imported = await addOfflineSignature(app, { email: "paper@acme.example" });
  const [second, first] = await issueReceipts(app.services, [imported, { id }]);
  expect(first).toBe(receipt);
  expect(await check({ receipt: second })).toContain("proves only what a maintainer recorded");

  const exported = (await app.maintainer.open(`${app.path}/admin/export.json`)).html;
  const upload = (json) => check({ file: new File([json], "export.json") });
  expect(await upload(exported)).toContain("All 2 receipts are genuine");
  expect(await upload(exported.replace('"login":"signer"', '"login":"other"'))).toMatch(
    /1 of 2 receipts did not pass.*“login”/,
  );
  expect(await upload(exported.slice(0, -10))).toContain("not a whole JSON export");
  expect(await upload((await signer.open("/account/data.json")).html)).toContain(
    "This receipt is genuine",
  );

  await revokeSignature(app.maintainer.context, app.address, id, {});
  expect(await check({ receipt })).toMatch(/This receipt is genuine.*was revoked on/);
});

test("an imported signature of an older text is never shown with a text of ours", async () => {
  const app = await startProject();
  const signer = await app.signIn("signer");
  const textSha256 = sha256("An older wording.");
  const { id } = await addOfflineSignature(app, { accountId: signer.id, major: -1, textSha256 });

  const claims = decode((await getReceipt(signer.context, id)).split(".")[1]);
  expect(claims).toMatchObject({ version: "earlier than 1.0", textSha256 });
  const download = await signer.fetch(`/signatures/${id}/receipt.pdf`);
  const pdf = await readPdf(Buffer.from(await download.arrayBuffer()));
  expect(pdf.text).toContain("does not hold the text");
  expect(pdf.text).not.toContain("You grant the project a licence");
  const { signatures } = JSON.parse((await signer.open("/account/data.json")).html);
  expect(signatures).toMatchObject([{ textHash: textSha256, text: null }]);
});
