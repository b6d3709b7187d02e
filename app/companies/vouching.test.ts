import { expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../../test/api-project";

async function start(options) {
  const project = await startApiProject(options);
  return { ...project, impostor: await project.person("impostor", "impostor@gmail.com") };
}

test("a stranger's list covers an organisation, a login or an address only once its person confirms", async () => {
  const { impostor, person, github, signCompany, openPull, checkOf, verdictOf } = await start();
  const people = [
    await person("member", "member@home.example"),
    await person("named", "named@home.example"),
    await person("mailed", "mailed@home.example"),
  ];
  await github.createOrg({ login: "bigco", publicMembers: ["member"], install: false });
  const company = await signCompany(impostor);
  await company.add("organization", "bigco");
  await company.add("user", "named");
  await company.add("email", "mailed@home.example");

  for (const one of people) {
    const pull = await openPull(one);
    expect(await checkOf(pull)).toMatchObject({
      conclusion: "failure",
      summary: expect.stringContaining("Confirm on the signing page"),
    });
    await call(one, "POST", `${WIDGET}/companies/${company.id}/acknowledgement`);
    expect(await verdictOf(pull)).toBe("success");
  }
});

test("listing someone who withdrew does not bring them back", async () => {
  const { impostor, signIn, signSelf, signCompany, openPull, verdictOf, agreement } = await start();
  const leaver = await signIn("leaver");
  await signSelf(leaver);
  await call(leaver, "POST", `/api/account/agreements/${agreement.id}/withdraw`);
  await (await signCompany(impostor)).add("user", "leaver");
  expect(await verdictOf(await openPull(leaver))).toBe("failure");
});

test("maintainers are mailed a new signature, and their approval vouches for that one only", async () => {
  const project = await start();
  const { impostor, maintainer, signCompany, verdictOf } = project;
  const pull = await project.openPull(await project.signIn("listed"));
  const company = await signCompany(impostor);
  await company.add("user", "listed");
  expect(await project.mailTo(maintainer.context.actor.email)).toMatchObject([
    { subject: "BigCo LLC has signed for acme/widget" },
  ]);

  await project.approve(company.signature);
  expect(await verdictOf(pull)).toBe("success");
  await project.changeMaterially("corporate");
  await signCompany(impostor, { id: company.id }, { version: "2.0" });
  expect(await verdictOf(pull)).toBe("failure");
});

test.each([
  ["as the same company", "boss", "BigCo LLC"],
  ["under another name", "boss", "Fresh Start"],
  ["from another account", "accomplice", "bigco llc"],
])("signing again after a revocation waits for approval: %s", async (_, login, name) => {
  const project = await startApiProject();
  const { signIn, signCompany, verdictOf } = project;
  await project.revoke((await signCompany(await signIn("boss"))).signature);

  const signatory = await signIn(login);
  const { signature } = await signCompany(signatory, { name, includeMe: true });
  const pull = await project.openPull(signatory);
  expect(await verdictOf(pull)).toBe("failure");
  // The setting has no say in this wait.
  await project.admin("PATCH", `${WIDGET}/settings`, { companiesNeedApproval: true });
  await project.admin("PATCH", `${WIDGET}/settings`, { companiesNeedApproval: false });
  expect(await verdictOf(pull)).toBe("failure");
  await project.approve(signature);
  expect(await verdictOf(pull)).toBe("success");
});

test("the web form preselects approval, and the API's default stays", async () => {
  const { maintainer, admin, github, drain } = await startApiProject();
  await github.createRepo({ owner: "acme", name: "gadget" });
  await drain();
  const { html } = await maintainer.open("/agreements/new?owner=acme&repo=gadget");
  expect(/<input[^>]*name="companiesNeedApproval"[^>]*>/.exec(html)?.[0]).toContain("checked");
  expect(await admin("GET", `${WIDGET}/settings`)).toMatchObject({ companiesNeedApproval: false });
});

test.each([
  ["*.uni.example", "cs.uni.example"],
  ["cs.uni.example", "*.uni.example"],
  ["*.uni.example", "*.cs.uni.example"],
])("after %s is refused, %s waits for a maintainer", async (refused, added) => {
  const { person, signCompany, openPull, verdictOf } = await startApiProject();
  const company = await signCompany(await person("boss", "boss@uni.example"));
  const pull = await openPull(await person("student", "student@cs.uni.example"));
  await company.decide(await company.add("domain", refused), "refuse");

  const rule = await company.add("domain", added);
  expect(await verdictOf(pull)).toBe("failure");
  await company.decide(rule, "approve");
  expect(await verdictOf(pull)).toBe("success");
});

test("a refusal reaches a domain that was added before it, and a second company", async () => {
  const { person, signCompany, openPull, verdictOf } = await startApiProject();
  const boss = await person("boss", "boss@uni.example");
  const company = await signCompany(boss, { domains: ["cs.uni.example"] });
  const pull = await openPull(await person("student", "student@cs.uni.example"));
  await company.decide(await company.add("domain", "*.uni.example"), "refuse");
  expect(await verdictOf(pull)).toBe("failure");

  await signCompany(boss, { name: "Second Try", domains: ["cs.uni.example"] });
  expect(await verdictOf(pull)).toBe("failure");
});

test("refusing a stranger's empty claim does not hold up the domain's owner", async () => {
  const { impostor, person, signCompany, openPull, verdictOf } = await start();
  const fake = await signCompany(impostor);
  await fake.decide(await fake.add("domain", "bigco.example"), "refuse");
  const boss = await person("boss", "boss@bigco.example");
  await signCompany(boss, { domains: ["bigco.example"] });
  expect(await verdictOf(await openPull(boss))).toBe("success");
});

test("Contributors shows only those who acted under this agreement", async () => {
  const { impostor, person, github, signCompany, openPull, checkOf } = await start();
  const hidden = await person("hidden", "hidden@secret.example");
  const member = await github.createUser({ login: "member" });
  await github.createOrg({ login: "secret", members: ["member"] });
  const company = await signCompany(impostor);
  await company.add("email", "hidden@secret.example");
  await company.add("organization", "secret");
  const trailers = [hidden, member].map(({ name, email }) => `Co-authored-by: ${name} <${email}>`);
  const author = { name: impostor.name, email: impostor.email };
  const commits = [{ author, message: `Probe\n\n${trailers.join("\n")}` }];

  expect((await checkOf(await openPull(impostor, { commits }))).summary).not.toContain("Listed by");
  expect(await call(impostor, "GET", `${company.list}/contributors`)).toEqual([]);
  const csv = await impostor.open(`${company.list}/contributors.csv`);
  expect(csv.html).not.toMatch(/hidden|member/);

  await openPull(hidden);
  expect(await call(impostor, "GET", `${company.list}/contributors`)).toMatchObject([
    { login: "hidden" },
  ]);
});

test("a revoked company's signatory waits for approval when asked to sign for another", async () => {
  const { signIn, signByMail, openPull, revoke, verdictOf } = await startApiProject();
  const counsel = "counsel@firm.example";
  await revoke((await signByMail(await signIn("first"), counsel)).signature);
  const second = await signIn("second");
  const pull = await openPull(second);
  await signByMail(second, counsel, { name: "Other Ltd", includeMe: true });
  expect(await verdictOf(pull)).toBe("failure");
});

test("refusing a domain holds although its manager has just removed it", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@uni.example");
  const company = await project.signCompany(boss);
  const pull = await project.openPull(await project.person("student", "student@cs.uni.example"));
  const rule = await company.add("domain", "*.uni.example");
  await call(boss, "DELETE", `${company.list}/rules/${rule.id}`);
  await company.decide(rule, "refuse");
  await company.add("domain", "*.uni.example");
  expect(await project.verdictOf(pull)).toBe("failure");
});

test("a refusal reaches an address-proved domain that came through an export", async () => {
  const project = await startApiProject();
  const boss = await project.person("boss", "boss@uni.example");
  await project.person("student", "student@cs.uni.example");
  await project.signCompany(boss, { domains: ["cs.uni.example", "*.uni.example"] });
  const gadget = await project.publishAlso("gadget");
  await project.upload(await project.download(`${WIDGET}/export.csv`), gadget);
  const [imported] = await project.admin("GET", `${gadget}/companies`);
  const company = await project.companyOf(project.maintainer, imported.companyId, gadget);
  const rules = await project.admin("GET", `${company.list}/rules`);
  await company.decide(
    rules.find((r) => r.value === "*.uni.example"),
    "refuse",
  );
  expect((await project.admin("GET", `${gadget}/check/student`)).covered).toBe(false);
});
