import { expect, test } from "vitest";
import { startCorporateProject } from "./testing/company";

async function start() {
  const project = await startCorporateProject();
  const { maintainer, mailTo, person } = project;
  const inbox = () => mailTo(maintainer.context.actor.email);
  return { ...project, inbox, boss: await person("boss", "boss@initech.example") };
}

test("a maintainer is told of a domain that waits, and of none that was proved", async () => {
  const { boss, signFor, inbox, github } = await start();
  const company = await signFor(boss, { domains: ["initech.example"] });
  expect(await inbox()).toMatchObject([{ subject: "Initech has signed for acme/widget" }]);
  await github.clearMail();
  await company.add("domain", "eu.initech.example");
  expect(await inbox()).toEqual([]);

  await company.add("domain", "big.example", "us.initech.example");
  const [mail, ...others] = await inbox();
  expect(others).toEqual([]);
  expect(mail.subject).toBe("Initech waits for your approval on acme/widget");
  expect(mail.text).toContain("an address at big.example. ");
  expect(mail.text).toContain(company.admin);

  await company.add("email", "temp@agency.example");
  expect(await inbox()).toHaveLength(1);
});

test("a signature that needs approval and its domains come in one mail", async () => {
  const { boss, signFor, inbox, maintainer, path } = await start();
  await maintainer.submit(`${path}/admin/companies`, {
    intent: "settings",
    companiesNeedApproval: true,
  });

  await signFor(boss, { domains: ["big.example"] });

  expect((await inbox()).map(({ text }) => text)).toEqual([
    expect.stringMatching(/covers nobody until you approve it[^]*big\.example/),
  ]);
});
