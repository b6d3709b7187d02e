import { expect, test } from "vitest";
import { startProject } from "../../test/project";

test("the error page after a refused form keeps the brand and the visitor's header", async () => {
  const app = await startProject({ settings: { APP_NAME: "Acme Agreements" } });
  const stranger = await app.signIn("stranger");

  const page = await stranger.submit("/admin/admins", { intent: "add", login: "stranger" });

  expect(page.status).toBe(403);
  expect(page.html).toContain("<title>You may not do this · Acme Agreements</title>");
  expect(page.text).toContain("Sign out");
  expect(page.text).toContain("Request id");
});

test("errors are listed in the order of the fields, with the unticked boxes last", async () => {
  const app = await startProject({ agreement: { corporateText: "For companies." } });
  const signatory = await app.signIn("signatory");

  const page = await signatory.submit(`${app.path}/company/sign`, {
    version: "1.0",
    "company.name": "",
    "company.signatoryName": "",
    "company.title": "",
  });

  const linked = [...page.html.matchAll(/href="#\w+-([\w.]+)"/g)].map(([, name]) => name);
  expect(linked.slice(0, 3)).toEqual(["company.name", "company.signatoryName", "company.title"]);
  expect(linked.slice(3)).toEqual(["authority", "agree"]);
});

test("a group's page goes by the group's name, also through a repository", async () => {
  const agreement = { repo: "~tools", name: "Developer tools", repositories: ["widget"] };
  const app = await startProject({ agreement });

  const page = await app.maintainer.open("/agreements/acme/widget");

  expect(page.html).toMatch(/<h1[^>]*>Developer tools<\/h1>/);
  expect(page.html).toContain("<title>Agreement for Developer tools");
  expect(page.text).toContain("acme/widget uses this agreement");

  const signer = await app.signIn("signer");
  const form = { intent: "sign", version: "1.0", agree: "on" };
  await signer.submit("/agreements/acme/widget", form);
  const thanks = await signer.open("/agreements/acme/widget/signed");
  expect(thanks.text).toMatch(/Developer tools\W+Thank you/);
});
