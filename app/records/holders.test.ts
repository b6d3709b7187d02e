import { sql } from "kysely";
import { expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../../test/api-project";

const ADDRESS = "role@bigco.example";
const fields = [{ key: "country", label: "Country" }];

test("someone who was imported signs here, and their answers are kept", async () => {
  const project = await startApiProject({ agreement: { fields } });
  const { signSelf, signatures, verdictOf } = project;
  const veteran = await project.signIn("veteran");
  await project.upload("login,date\nveteran,2021-03-05");
  const signature = await signSelf(veteran, { fields: { country: "Peru" } });
  expect(await signSelf(veteran)).toMatchObject({ id: signature.id });
  expect(await signatures()).toMatchObject([
    { source: "imported", revokedAt: null },
    { id: signature.id, source: "online", answers: [{ value: "Peru" }] },
  ]);

  await project.revoke(signature);
  expect(await verdictOf(await project.openPull(veteran))).toBe("failure");
});

test("a signature that names an address belongs to the first account that proves it", async () => {
  const project = await startApiProject({ agreement: { fields } });
  const { github, signIn, openPull, checkOf, verdictOf } = project;
  const { id } = await project.admin("POST", `${WIDGET}/signatures/manual`, {
    name: "Sample First",
    email: ADDRESS,
    signedAt: "2024-01-31",
    fields: { country: "Atlantis" },
  });
  const pull = await openPull(
    await github.createUser({ login: "first", emails: [{ email: ADDRESS }] }),
  );
  expect(await checkOf(pull)).toMatchObject({
    conclusion: "failure",
    summary: expect.stringContaining("you need not sign"),
  });
  const first = await signIn("first");
  expect(await verdictOf(pull)).toBe("success");

  const moved = { email: "first@home.example" };
  await github.updateUser("first", { emails: [moved] });
  const later = await project.person("later", ADDRESS);
  expect(await verdictOf(await openPull(later))).toBe("failure");
  for (const file of ["receipt.jws", "receipt.pdf"]) {
    expect((await later.fetch(`/signatures/${id}/${file}`)).status).toBe(404);
  }
  expect((await later.open("/api/account/data.json")).html).not.toContain("Atlantis");
  expect((await first.open("/api/account/data.json")).html).toContain("Atlantis");
  expect(await verdictOf(await openPull({ ...first, ...moved }))).toBe("success");
});

test("an old row for a further address does not undo a withdrawal", async () => {
  const project = await startApiProject();
  const { github, person, agreement } = project;
  const leaver = await person("leaver", "leaver@home.example");
  await project.signSelf(leaver);
  await call(leaver, "POST", `/api/account/agreements/${agreement.id}/withdraw`);
  await project.upload(`name,email,date\nSample Leaver,${ADDRESS},2021-03-05`);

  await github.updateUser("leaver", { emails: [{ email: leaver.email }, { email: ADDRESS }] });
  await project.signIn("leaver");
  expect(await project.verdictOf(await project.openPull(leaver))).toBe("failure");
});

test("an aged proof does not take a new paper signature", async () => {
  const project = await startApiProject({
    agreement: { fields: [{ key: "country", label: "Country" }] },
  });
  await project.person("old", "role@bigco.example");
  await sql`update verified_emails set verified_at = verified_at - interval '800 days'`.execute(
    project.services.db,
  );
  await project.github.updateUser("old", { emails: [{ email: "old@home.example" }] });
  await project.github.createUser({ login: "fresh", emails: [{ email: "role@bigco.example" }] });
  await project.admin("POST", `${WIDGET}/signatures/manual`, {
    name: "Sample Fresh",
    email: "role@bigco.example",
    signedAt: new Date().toISOString().slice(0, 10),
    fields: { country: "Atlantis" },
  });
  const fresh = await project.signIn("fresh");
  const returned = await project.signIn("old");
  expect({
    fresh: await project.verdictOf(await project.openPull(fresh)),
    old: await project.verdictOf(await project.openPull(returned)),
    oldReads: (await returned.open("/api/account/data.json")).html.includes("Atlantis"),
  }).toEqual({ fresh: "success", old: "failure", oldReads: false });
});

test("revoking someone's signature ends an old row for their second address", async () => {
  const project = await startApiProject();
  const dev = await project.person("dev", "dev@home.example", "dev@work.example");
  const signature = await project.signSelf(dev);
  await project.upload("name,email,date\nDev,dev@work.example,2021-03-05");
  await project.revoke(signature);
  expect(await project.verdictOf(await project.openPull(dev))).toBe("failure");
});

test("a later holder's own row for the address is not swallowed as a duplicate", async () => {
  const project = await startApiProject();
  await project.upload("name,email,date\nFirst,role@bigco.example,2021-03-05");
  await project.person("first", "role@bigco.example");
  await project.github.updateUser("first", { emails: [{ email: "f@home.example" }] });
  await project.person("later", "role@bigco.example");
  const reply = await project.maintainer.api("POST", `${WIDGET}/signatures/manual`, {
    name: "Later",
    login: "later",
    email: "role@bigco.example",
    signedAt: "2025-01-01",
  });
  expect(reply.status).toBe(201);
  expect(await project.admin("GET", `${WIDGET}/check/later`)).toMatchObject({ covered: true });
});

test.each(["csv", "json"])("holders and answers survive an export as %s", async (type) => {
  const project = await startApiProject({
    agreement: { fields: [{ key: "country", label: "Country" }] },
  });
  await project.upload(
    "name,email,date\nFirst,role@bigco.example,2021-03-05\nVet,vet@home.example,2021-03-05",
  );
  await project.openPull(await project.person("first", "role@bigco.example"));
  await project.signSelf(await project.person("vet", "vet@home.example"), {
    fields: { country: "Peru" },
  });
  await project.github.updateUser("first", { emails: [{ email: "f@home.example" }] });
  await project.person("later", "role@bigco.example");
  const gadget = await project.publishAlso("gadget");
  await project.upload(await project.download(`${WIDGET}/export.${type}`), gadget);
  for (const [login, covered] of Object.entries({ first: true, later: false, vet: true }))
    expect(await project.admin("GET", `${gadget}/check/${login}`), login).toMatchObject({
      covered,
    });
  expect(await project.download(`${gadget}/export.json`)).toContain("Peru");
});
