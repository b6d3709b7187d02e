import { expect, test } from "vitest";
import { REPO, startProject } from "../../test/project";

test("signing turns a blocked pull request green, and edits its one comment", async () => {
  const app = await startProject();
  const contributor = await app.signIn("contributor");
  const pull = await app.openPull(contributor);
  expect(await app.checkOf(pull)).toMatchObject({
    name: "CLA",
    conclusion: "failure",
    details_url: `${app.url}/agreements/acme/widget?pull=1`,
  });
  const [asked] = await app.github.comments(REPO, pull.number);
  expect(asked.body).toBe(
    `Thank you for your pull request, \`contributor\`! Before it can be merged, please **[sign the Contributor License Agreement](${app.url}/agreements/acme/widget?pull=1)**.`,
  );
  expect((await app.checkOf(pull)).summary).toBe(asked.body);

  await app.sign(contributor);

  expect((await app.checkOf(pull)).conclusion).toBe("success");
  const comments = await app.github.comments(REPO, pull.number);
  expect(comments).toMatchObject([{ id: asked.id, body: expect.stringContaining("now covered") }]);
});
