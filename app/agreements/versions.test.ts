import { expect, test } from "vitest";
import { startProject, TEXT } from "../../test/project";
import { listFields } from "./fields/store.server";
import { publishVersion } from "./publish-version.server";
import { getCurrentVersion } from "./versions.server";

const editor = (app) => (values) =>
  app.maintainer.submit(`${app.path}/admin/text`, {
    _form: "text-individual",
    kind: "individual",
    ...values,
  });

test("an editorial change keeps signatures, and a material one says first whom it affects", async () => {
  const app = await startProject();
  const edit = editor(app);
  const [signer, idle, stranger] = [
    await app.signIn("signer"),
    await app.signIn("idle"),
    await app.signIn("stranger"),
  ];
  await app.sign(signer);
  await app.sign(idle);
  const pull = await app.openPull(signer);
  await app.openPull(stranger);

  expect((await edit({ intent: "review", text: TEXT, change: "editorial" })).text).toContain(
    "Nothing has changed",
  );
  expect((await edit({ intent: "review", text: "Draft" })).text).toContain(
    "Choose whether the change",
  );
  const editorial = {
    text: TEXT.replace("licence", "license"),
    change: "editorial",
    basedOn: "1.0",
  };
  expect((await edit({ intent: "review", ...editorial })).text).toContain(
    "Nobody has to sign again",
  );
  await edit({ intent: "publish", ...editorial, changelog: "Spelling" });
  expect((await app.checkOf(pull)).conclusion).toBe("success");

  const material = {
    text: `${editorial.text}\n\nAnd your <b>patents</b>.`,
    change: "material",
    basedOn: "1.1",
  };
  const review = await edit({ intent: "review", ...material });
  expect(review.text).toContain(
    "2 people must sign again, and 1 open pull request will be blocked",
  );
  expect(review.text).toContain("Publish version 2.0");
  expect((await edit({ intent: "edit", ...material })).text).toContain("And your <b>patents</b>.");
  expect((await app.checkOf(pull)).conclusion).toBe("success");
  await edit({ intent: "publish", ...material });
  expect(await app.checkOf(pull)).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("changed"),
  });
  expect((await signer.open("/agreements")).text).toContain("The text changed: sign again");

  const reader = await app.anonymous();
  const history = (query = "") => reader.open(`${app.path}/history${query}`);
  expect((await history()).text).toMatch(/from version 1\.1 to 2\.0.*Spelling/);
  const wide = await history("?kind=individual&from=2.0&to=1.0");
  expect(wide.text).toContain("[removed: licence ] [added: license ]");
  expect(wide.html).not.toContain("<b>patents");
  expect((await history("?version=1.0")).text).toMatch(/superseded.*a licence to your/);
  expect((await history("?version=9.9")).status).toBe(404);
  expect((await history("?from=soon")).status).toBe(400);
  expect(
    (await signer.submit(`${app.path}/admin/text`, { intent: "publish", ...material })).status,
  ).toBe(403);
});

test("an edit that was overtaken is kept, and overwrites nothing", async () => {
  const app = await startProject();
  await publishVersion(app.maintainer.context, app.address, { text: "Their edit" });

  const page = await editor(app)({
    intent: "publish",
    text: "My edit",
    change: "editorial",
    basedOn: "1.0",
  });

  expect(page.status).toBe(409);
  expect(page.text).toMatch(/Version 1\.1 was published while you were editing.*My edit/);
  expect(page.html).toContain("from=1.0&amp;to=1.1");
  expect((await getCurrentVersion(app.services, app.agreement.id, "individual")).text).toBe(
    "Their edit",
  );
});

test("the second text can be added later, with versions and fields of its own", async () => {
  const app = await startProject();
  const signer = await app.signIn("signer");
  await app.sign(signer);
  const pull = await app.openPull(signer);

  const page = await editor(app)({
    intent: "publish",
    kind: "corporate",
    text: "For companies",
    change: "material",
    basedOn: "none",
  });

  expect(page.text).toContain("Version 1.0 of the corporate text is published");
  expect(await listFields(app.services, app.agreement.id, "corporate")).toEqual([]);
  expect(await listFields(app.services, app.agreement.id, "individual")).toEqual([]);
  expect((await signer.open(`${app.path}/history?kind=corporate`)).text).toContain("For companies");
  expect((await app.checkOf(pull)).conclusion).toBe("success");
});

test("a private agreement's history and PDF are hidden; a PDF is revalidated and rationed", async () => {
  const app = await startProject({ isPrivate: true });
  const pdf = `${app.path}/agreement.pdf`;
  const stranger = await app.signIn("stranger");
  expect((await stranger.open(`${app.path}/history`)).status).toBe(404);
  expect((await stranger.open(pdf)).status).toBe(404);

  const first = await app.maintainer.open(pdf);
  expect(first.html).toMatch(/^%PDF/);
  expect(first.headers.get("content-disposition")).toContain("acme-widget-individual-1.0.pdf");
  const again = (path) =>
    app.maintainer.fetch(path, { headers: { "if-none-match": first.headers.get("etag") } });
  await app.services.db.updateTable("rateLimits").set({ points: 10 }).execute();
  expect((await again(pdf)).status).toBe(304);

  await publishVersion(app.maintainer.context, app.address, { text: "New text" });
  expect((await again(`${pdf}?version=1.0`)).status).toBe(304);
  expect((await again(pdf)).status).toBe(429);
}, 60_000);
