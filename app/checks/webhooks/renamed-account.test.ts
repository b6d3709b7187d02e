import { expect, test } from "vitest";
import { requiredEvents } from "~/github/manifest";
import { startProject } from "../../../test/project";

// GitHub never says whether an App has this subscription, so nothing may depend on it.
test.each([
  ["at once with installation_target", true],
  ["at the next sweep without it", false],
])("a user's agreement follows their new login %s", async (_, isSubscribed) => {
  const app = await startProject({ agreement: null });
  const events = requiredEvents.filter((name) => isSubscribed || name !== "installation_target");
  await app.github.updateApp({ events });
  await app.github.createRepo({ owner: "maintainer", name: "notes" });
  await app.drain();
  await app.publish({ owner: "maintainer", repo: "notes" });
  await app.drain();
  const visitor = await app.anonymous();
  const status = async () => (await visitor.open("/agreements/renamed/notes")).status;

  await app.github.updateUser("maintainer", { login: "renamed" });
  await app.drain();
  if (!isSubscribed) {
    expect(await status()).toBe(404);
    await app.sweep();
  }
  expect(await status()).toBe(200);
});
