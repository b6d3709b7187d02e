import { expect, test } from "vitest";
import { checkAccount } from "~/checks/check-account.server";
import { deleteAgreement, restoreAgreement } from "~/lifecycle/delete.server";
import { listContributors } from "~/records/contributors.server";
import { commitBy } from "../../../test/project";
import { startCorporateProject } from "../testing/company";
import { listRules, removeRule } from "./rules.server";

test("a domain covers verified addresses at it and under it, and nothing else", async () => {
  const { person, signFor, openPull, verdictOf, checkOf, github, signIn } =
    await startCorporateProject();
  const boss = await person("boss", "boss@acme.example", "boss@xn--bcher-kva.example");
  const signatorysOwn = await openPull(await person("plain", "plain@other.example"));
  await signFor(boss, { domains: ["*.acme.example", "Bücher.example"] });
  expect(await verdictOf(signatorysOwn)).toBe("failure");

  for (const [login, email, verdict] of [
    ["exact", "dev@acme.example", "success"],
    ["under", "dev@EU.acme.example", "success"],
    ["international", "dev@bücher.example", "success"],
    ["lookalike", "dev@notacme.example", "failure"],
    ["unverified", ["own@home.example", { email: "new@acme.example", verified: false }], "failure"],
  ]) {
    expect(await verdictOf(await openPull(await person(login, ...[email].flat()))), login).toBe(
      verdict,
    );
  }
  const typed = [commitBy({ name: "Typed", email: "typed@acme.example" })];
  expect(await verdictOf(await openPull(boss, { commits: typed }))).toBe("failure");

  const unseen = await openPull(
    await github.createUser({ login: "unseen", emails: [{ email: "unseen@acme.example" }] }),
  );
  expect(JSON.stringify(await checkOf(unseen))).toContain("or through your employer");
  await signIn("unseen");
  expect(await verdictOf(unseen)).toBe("success");
  const unlisted = await openPull(await person("unlisted", "dev@elsewhere.example"));
  expect(JSON.stringify(await checkOf(unlisted))).toContain("or through your employer");
});

test("a domain that nobody proved waits for a maintainer, who can also refuse it for good", async () => {
  const { person, signFor, openPull, verdictOf, maintainer, mailTo, path } =
    await startCorporateProject();
  const claimant = await person("claimant", "claimant@eu.big.example");
  const [own, colleague] = [
    await openPull(claimant),
    await openPull(await person("dev", "dev@big.example")),
  ];
  const company = await signFor(claimant, { domains: ["*.big.example"] });
  expect([await verdictOf(own), await verdictOf(colleague)]).toEqual(["failure", "failure"]);
  expect((await maintainer.open(`${path}/admin`)).text).toContain("Companies 1 waiting");
  expect((await maintainer.open(`${path}/admin/companies?show=waiting`)).text).toContain(
    "1 domain to approve",
  );

  const [{ id }] = (await listRules(claimant.context, company.key, {})).items;
  const approval = { intent: "domain", id, decision: "approve" };
  expect((await claimant.submit(company.admin, approval)).status).toBe(403);
  await maintainer.submit(company.admin, approval);
  expect(await verdictOf(colleague)).toBe("success");
  await maintainer.submit(company.admin, { ...approval, decision: "refuse" });
  expect(await verdictOf(colleague)).toBe("failure");
  expect((await mailTo("claimant@eu.big.example")).map(({ subject }) => subject)).toContain(
    "*.big.example was refused for acme/widget",
  );

  expect(await company.add("domain", "*.eu.big.example")).toMatchObject([
    { state: "awaiting_approval" },
  ]);
});

test("someone matched twice is covered until both rules are gone, and the history stays", async () => {
  const { person, signFor, openPull, verdictOf, github, drain } = await startCorporateProject();
  const boss = await person("boss", "boss@acme.example");
  const pull = await openPull(await person("dev", "dev@acme.example"));
  await openPull(await person("bystander", "bystander@other.example"));
  const company = await signFor(boss, { name: "=Initech" });
  const [byLogin] = await company.add("user", "@DEV");
  const [byDomain] = await company.add("domain", "acme.example");
  expect(await company.add("user", "dev")).toEqual([]);
  expect(await verdictOf(pull)).toBe("success");
  const csv = await boss.open(`${company.list}/contributors.csv`);
  expect(csv.html).toMatch(/'=Initech,acme\/widget,dev,\d+,Covered,acme.example dev,/);

  await removeRule(boss.context, company.key, byLogin.id);
  expect(await verdictOf(pull)).toBe("success");
  await github.clearCalls();
  await boss.submit(company.list, { intent: "remove", id: byDomain.id });
  await drain();
  const written = (await github.calls()).filter(
    ({ method, path }) => method !== "GET" && path.includes("check-runs"),
  );
  expect(written).toHaveLength(1);
  expect(await verdictOf(pull)).toBe("failure");

  const removed = await listRules(boss.context, company.key, { show: "removed" });
  expect(removed.items.map(({ value }) => value)).toEqual(["acme.example", "dev"]);
  expect((await boss.open(`${company.home}/history`)).text).toContain(
    "Removed from the list acme.example",
  );
});

test("a listed user is followed through a rename, and whoever takes the login is not", async () => {
  const { person, signApproved, openPull, verdictOf, github } = await startCorporateProject();
  const dev = await github.createUser({ login: "dev" });
  const company = await signApproved(await person("boss", "boss@acme.example"));
  await company.add("user", "dev");
  await github.updateUser("dev", { login: "renamed" });
  expect(await verdictOf(await openPull({ ...dev, login: "renamed" }))).toBe("success");
  expect(await verdictOf(await openPull(await person("dev", "other@other.example")))).toBe(
    "failure",
  );
});

test("a bad paste is refused whole and kept; a long one is looked up in a job", async () => {
  const { person, signFor, github, drain } = await startCorporateProject();
  const boss = await person("boss", "boss@acme.example");
  const company = await signFor(boss);
  const refused = await boss.submit(company.list, {
    intent: "add",
    type: "domain",
    values: "acme.example\ngmail.com, co.uk",
  });
  expect(refused.status).toBe(422);
  expect(refused.text).toMatch(
    /gmail.com is a public mail provider.*co.uk is a public suffix.*acme.example gmail.com, co.uk/,
  );
  await expect(company.add("user", "boss", "nobody", "acme")).rejects.toThrow(
    /no account called nobody.*acme is an organisation/,
  );
  expect((await listRules(boss.context, company.key, {})).items).toEqual([]);

  await company.add("user", "boss");
  const logins = Array.from({ length: 11 }, (_, index) => `dev${index}`);
  for (const login of logins) await github.createUser({ login });
  await boss.submit(company.list, {
    intent: "add",
    type: "user",
    values: [...logins, "boss", "nobody"].join("\n"),
  });
  await drain();
  const { items } = await listRules(boss.context, company.key, {});
  expect(items.map(({ state }) => state)).toEqual(Array(12).fill("active"));
  expect((await boss.open(`${company.list}?show=removed`)).text).toContain(
    "GitHub has no account called nobody",
  );
});

test("an organisation covers its members, without showing the private ones to a stranger", async () => {
  const { person, signApproved, openPull, verdictOf, github, drain, signIn } =
    await startCorporateProject();
  await github.createOrg({
    login: "outside",
    members: ["hidden", "shown"],
    publicMembers: ["shown"],
    install: false,
  });
  await github.createOrg({ login: "tenant", members: ["secret", "active"] });
  await signIn("secret");
  const boss = await person("boss", "boss@acme.example");
  const pulls = {};
  for (const login of ["hidden", "shown", "active"])
    pulls[login] = await openPull(await github.user(login));
  const company = await signApproved(boss);
  await company.add("organization", "outside", "tenant");
  expect(await verdictOf(pulls.shown)).toBe("success");
  expect(await verdictOf(pulls.active)).toBe("success");
  expect(await verdictOf(pulls.hidden)).toBe("failure");
  expect((await boss.open(company.list)).text.match(/Public members only/g)).toHaveLength(1);

  const shown = async () =>
    (await listContributors(boss.context, company.key, {})).items.map(({ login }) => login).sort();
  expect(await shown()).toEqual(["active", "shown"]);
  await github.setMember("tenant", "boss");
  await drain();
  expect(await shown()).toEqual(["active", "boss", "shown"]);
  await github.removeMember("tenant", "active");
  expect(await verdictOf(pulls.active)).toBe("failure");
});

test("someone who left an organisation while no rule used it is not covered when one does again", async () => {
  const { person, signFor, signApproved, github, drain, maintainer, address } =
    await startCorporateProject();
  await github.createOrg({ login: "tenant", members: ["first", "second", "stays"] });
  await drain();
  const boss = await person("boss", "boss@acme.example");
  const company = await signApproved(boss);
  const isCovered = async (login) =>
    (await checkAccount(maintainer.context, address, login)).covered;
  const [rule] = await company.add("organization", "tenant");
  await drain();

  await removeRule(boss.context, company.key, rule.id);
  await github.removeMember("tenant", "first");
  await drain();
  await company.add("organization", "tenant");
  expect(await isCovered("first")).toBe(false);
  await drain();
  expect(await isCovered("stays")).toBe(true);

  // A list that is in use is current, so another company's rule takes nothing from it.
  const other = await signFor(await person("chief", "chief@other.example"), { name: "Globex" });
  await other.add("organization", "tenant");
  expect(await isCovered("stays")).toBe(true);
  await drain();

  await deleteAgreement(maintainer.context, address);
  await github.removeMember("tenant", "second");
  await drain();
  await restoreAgreement(maintainer.context, address);
  await drain();
  expect(await isCovered("second")).toBe(false);
});
