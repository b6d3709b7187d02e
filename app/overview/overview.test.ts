import { expect, test } from "vitest";
import { refreshStatus } from "~/organizations/status/request.server";
import { startProject } from "../../test/project";

test("the overview counts what waits, and its steps fold away once they are taken", async () => {
  const app = await startProject();
  const { maintainer } = app;
  const overview = async () => (await maintainer.open(`${app.path}/admin`)).text;
  const signer = await app.signIn("signer");
  await app.sign(signer);
  await app.checkOf(await app.openPull(await app.signIn("stranger")));
  await signer.api("POST", `/api/account/agreements/${app.agreement.id}/erasure`, {});

  expect(await overview()).toMatch(/Erasure requests 1 waiting.*Blocked 1 Passing 0.*Next steps/);

  await app.github.requireCheck("acme/widget");
  await refreshStatus(maintainer.context, "acme");
  await app.drain();
  await maintainer.submit(`${app.path}/admin/erasures`, {
    intent: "decline",
    id: "1",
    reason: "A dispute.",
  });

  expect(await overview()).toContain("The CLA check is required");
  expect(await overview()).not.toMatch(/Next steps|\d waiting/);
});
