import { expect, test } from "vitest";
import { call, startApiProject, WIDGET } from "../../../test/api-project";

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
