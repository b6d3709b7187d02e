import { expect, test } from "vitest";
import { groupAddress } from "~/agreements/agreement";
import { listFields } from "~/agreements/fields/store.server";
import { locateAgreement } from "~/agreements/find.server";
import { REPO, startProject, TEXT } from "../../../test/project";

const NEW = "/agreements/new";

test("the picker searches and pages through the repositories that one administers", async () => {
  const app = await startProject({ agreement: null });
  for (let index = 10; index < 32; index++) {
    await app.github.createRepo({ owner: "acme", name: `lib-${index}`, private: index === 31 });
  }
  await app.github.createUser({ login: "lead" });
  await app.github.setCollaborator("acme/lib-12", "lead", "admin");
  await app.drain();
  const names = ({ text }) => text.match(/acme\/[\w-]+/g) ?? [];

  const first = await app.maintainer.open(NEW);
  expect(names(first)).toHaveLength(20);
  const next = /href="([^"]*after=[^"]*)"/.exec(first.html)[1];
  expect(names(await app.maintainer.open(next))).toEqual(["acme/lib-30", "acme/lib-31", REPO]);
  expect(names(await app.maintainer.open(`${NEW}?q=WIDG`))).toEqual([REPO]);
  expect(names(await app.maintainer.open(`${NEW}?q=%25%00`))).toEqual([]);
  const typed = await app.maintainer.open(`${NEW}?typed=https://github.com/acme/lib-31.git`);
  expect(typed.text).toContain("For acme/lib-31.");
  const install = await app.maintainer.fetch(`${NEW}?install=on`);
  expect(install.headers.get("location")).toMatch(/\/installations\/new$/);

  const lead = await app.signIn("lead");
  const own = await lead.open(NEW);
  expect(names(own)).toEqual(["acme/lib-12"]);
  expect(own.text).not.toContain("Whole account");
  expect((await lead.open(`${NEW}?owner=acme&repo=~all`)).text).toContain("Only an owner or admin");
  const refused = await lead.submit(`${NEW}?owner=acme&repo=lib-12`, {
    owner: "acme",
    repo: "widget",
    text: "My draft",
  });
  expect(refused.text).toMatch(/Only an admin of this repository.*My draft/);
  expect(await locateAgreement(app.services, app.address)).toBeNull();
  expect((await (await app.anonymous()).open(NEW)).path).toContain("/auth/sign-in");
});

test("a template keeps what was typed, and publishing checks pull requests that were open", async () => {
  const app = await startProject({ agreement: null });
  const pull = await app.openPull(await app.signIn("contributor"));
  const at = `${NEW}?owner=acme&repo=widget`;
  const send = (values) =>
    app.maintainer.submit(at, { _form: "agreement", ...app.address, ...values });

  const filled = await send({
    text: "Our preamble.",
    corporateText: "For firms.",
    template: "text:individual",
  });
  expect(filled.text).toMatch(/Our preamble\. # .*widget.*For firms\./);
  const previewed = await send({ text: "*Hello*", preview: "text" });
  expect(previewed.html).toMatch(/"Preview of Agreement text"[^>]* autofocus.*<em>Hello<\/em>/s);
  expect((await send({})).text).toContain("Enter the agreement's text.");
  expect(await app.checkOf(pull)).toBeUndefined();

  const overview = await send({ text: TEXT, corporateText: "For firms." });
  expect(overview.path).toBe(`${app.path}/admin`);
  expect((await app.checkOf(pull)).conclusion).toBe("failure");
  const { agreement } = await locateAgreement(app.services, app.address);
  expect(await listFields(app.services, agreement.id, "individual")).toMatchObject([
    { label: "Full name", required: true },
    { label: "E-mail address", type: "email" },
  ]);
  const companyForm = await app.maintainer.open(`${app.path}/company/sign`);
  expect(companyForm.text.match(/full name/gi)).toHaveLength(1);
  expect((await send({ text: "Second try" })).text).toMatch(/already has an agreement.*Second try/);
});

test("the next steps find CONTRIBUTING.md wherever GitHub does", async () => {
  const app = await startProject();
  const overview = () => app.maintainer.open(`${app.path}/admin`);
  const editor = async () =>
    new URL(
      /href="([^"]*\/(?:new|edit)\/main[^"]*)"/
        .exec((await overview()).html)[1]
        .replaceAll("&amp;", "&"),
    );

  const { searchParams } = await editor();
  expect(searchParams.get("filename")).toBe("CONTRIBUTING.md");
  expect(searchParams.get("value")).toContain(`(${app.url}${app.path})`);

  await app.github.createRepo({ owner: "acme", name: ".github" });
  await app.github.putFile("acme/.github", "CONTRIBUTING.md", "Welcome");
  await app.drain();
  expect((await editor()).pathname).toBe("/acme/.github/edit/main/CONTRIBUTING.md");
  for (const path of ["docs/contributing.rst", "Contributing.md", ".github/CONTRIBUTING.md"]) {
    await app.github.putFile(REPO, path, "Welcome");
    expect((await editor()).pathname).toBe(`/${REPO}/edit/main/${path}`);
  }

  await app.github.setFaults({ errorRate: 1 });
  expect((await overview()).text).toContain("The file could not be looked up");
});

test.each([
  ["Web & Mobile", "~web-mobile"],
  ["Café", "~cafe"],
  ["All", "~group-all"],
  ["2026", "~group-2026"],
  ["核心", "~group-kl4-iwz"],
])("the group %s gets the address %s", (name, address) => {
  expect(groupAddress(name)).toBe(address);
});

test("the picker forgets a removed admin's private repository, and finds one among thousands", async () => {
  const app = await startProject({ agreement: null, isPrivate: true });
  await app.github.setCollaborator("acme/widget", "guest", "admin");
  const guest = await app.signIn("guest");
  expect((await guest.open("/agreements/new")).text).toContain("acme/widget");
  await app.github.removeCollaborator("acme/widget", "guest");
  await app.drain();
  expect((await guest.open("/agreements/new")).text).not.toContain("acme/widget");

  await app.github.setFaults({ dropWebhooks: true });
  for (let n = 0; n < 2_000; n++) await app.github.createRepo({ owner: "acme", name: `part-${n}` });
  await app.sweep();
  const found = await app.maintainer.open("/agreements/new?q=part-1999");
  expect(found.text.match(/acme\/part-\d+/g)).toEqual(["acme/part-1999"]);
});
