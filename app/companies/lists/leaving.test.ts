import { sql } from "kysely";
import { expect, test } from "vitest";
import { call, startApiProject } from "../../../test/api-project";

async function start(options) {
  const project = await startApiProject(options);
  const boss = await project.person("boss", "boss@bigco.example");
  const company = await project.signCompany(boss, { domains: ["bigco.example"] });
  const employee = await project.person("employee", "employee@bigco.example");
  const pull = await project.openPull(employee);
  expect(await project.verdictOf(pull)).toBe("success");

  async function letDaysPass(days) {
    await sql`update verified_emails set verified_at = verified_at - make_interval(days => ${days})`.execute(
      project.services.db,
    );
    await project.sweep();
  }
  return { ...project, boss, company, employee, pull, letDaysPass };
}

test("the proof of an address ages by itself, the check says so, and a sign-in renews it", async () => {
  const { pull, letDaysPass, checkOf, verdictOf, signIn } = await start();
  await letDaysPass(364);
  expect(await verdictOf(pull)).toBe("success");
  await letDaysPass(1);
  expect(await checkOf(pull)).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("can be checked again"),
  });
  await signIn("employee");
  expect(await verdictOf(pull)).toBe("success");
});

test("the operator chooses how long a proof lasts", async () => {
  const { pull, letDaysPass, verdictOf } = await start({ settings: { ADDRESS_PROOF_DAYS: "30" } });
  await letDaysPass(30);
  expect(await verdictOf(pull)).toBe("failure");
});

test("a manager shuts one person out, through a rename and whatever else lists them", async () => {
  const { boss, company, employee, pull, verdictOf, openPull, github } = await start();
  await company.add("user", "employee");
  await boss.submit(`${company.page}/contributors`, { intent: "shut-out", id: employee.id });
  expect(await verdictOf(pull)).toBe("failure");
  expect(await verdictOf(await openPull(boss))).toBe("success");

  await github.updateUser("employee", { login: "renamed" });
  expect(await verdictOf(await openPull({ ...employee, login: "renamed" }))).toBe("failure");

  const rules = await call(boss, "GET", `${company.list}/rules`);
  const { id } = rules.find(({ type }) => type === "shut_out");
  await call(boss, "DELETE", `${company.list}/rules/${id}`);
  expect(await verdictOf(pull)).toBe("success");
});
