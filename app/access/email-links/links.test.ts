import { expect, test } from "vitest";
import { linkIn, startCorporateProject } from "~/companies/testing/company";

const ADDRESS = "legal@initech.example";

async function startWithLink(options) {
  const project = await startCorporateProject(options);
  const engineer = await project.signIn("engineer");
  const sent = await engineer.submit(`${project.path}/company/send`, {
    "company.name": "Initech",
    email: ADDRESS,
  });
  return { ...project, sent };
}

const actorOf = async (visitor) => (await visitor.loadContext()).actor;

test("a link does nothing when opened, works once, and never signs a GitHub account in", async () => {
  const { anonymous, mailTo, person } = await startWithLink();
  await person("holder", ADDRESS);
  const link = linkIn((await mailTo(ADDRESS))[0]);
  const visitors = [await anonymous(), await anonymous()];
  expect((await visitors[0].open(link)).text).toContain(`This signs you in as ${ADDRESS}`);
  expect(await actorOf(visitors[0])).toBeNull();

  await Promise.all(visitors.map((visitor) => visitor.submit(link)));
  const actors = await Promise.all(visitors.map(actorOf));
  expect(actors.filter(Boolean)).toMatchObject([{ email: ADDRESS, accountId: null }]);
  expect((await visitors[0].open(link)).text).toContain("already used");
  expect((await visitors[0].open(link.slice(0, -1))).text).toContain("We do not know this link");
});

test("an expired link leads to a new one, on a form that reveals nothing and is rationed", async () => {
  const { anonymous, mailTo, services } = await startWithLink();
  const link = linkIn((await mailTo(ADDRESS))[0]);
  const { expiresAt } = await services.db.selectFrom("emailLinks").selectAll().executeTakeFirst();
  expect(Math.round((expiresAt - Date.now()) / 3_600_000)).toBe(7 * 24);
  await services.db
    .updateTable("emailLinks")
    .set({ expiresAt: new Date(Date.now() - 1) })
    .execute();
  const visitor = await anonymous();
  expect((await visitor.submit(link)).text).toContain("This link has expired");
  expect(await actorOf(visitor)).toBeNull();

  const ask = (email) =>
    visitor.submit("/auth/email", { email, returnTo: "https://elsewhere.example/" });
  expect((await ask("stranger@other.example")).text).toBe((await ask(ADDRESS)).text);
  expect(await mailTo("stranger@other.example")).toEqual([]);
  const home = await visitor.submit(linkIn((await mailTo(ADDRESS))[1]));
  expect(home).toMatchObject({
    path: "/companies",
    text: expect.stringContaining("You are asked to sign for Initech"),
  });

  for (const email of [ADDRESS, "stranger@other.example"]) {
    for (let count = 1; count < 5; count++) expect((await ask(email)).status).toBe(200);
    expect((await ask(email)).status).toBe(429);
  }
});

test("without SMTP the pages say so, and no link exists", async () => {
  const { sent, anonymous, services } = await startWithLink({ settings: { SMTP_URL: undefined } });
  expect(sent.text).toContain("Mail is off");
  expect((await (await anonymous()).submit("/auth/email", { email: ADDRESS })).text).toContain(
    "Mail is off",
  );
  expect(await services.db.selectFrom("emailLinks").selectAll().execute()).toEqual([]);
});
