import { expect, test } from "./support/test";

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with JavaScript ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("an agreement is published, edited, transferred, deleted and restored", async ({
      page,
      sandbox,
    }) => {
      const suffix = javaScriptEnabled ? "scripted" : "plain";
      const [login, from, to] = ["sample-keeper", "acme", "globex"].map(
        (name) => `${name}-${suffix}`,
      );
      for (const owner of [from, to]) {
        await sandbox.createOrg({ login: owner, owners: [login] });
        for (const name of ["widget", "gadget"]) await sandbox.createRepo({ owner, name });
      }
      const press = (name) => page.getByRole("button", { name, exact: true }).click();
      const follow = (name) => page.getByRole("link", { name, exact: true }).click();
      const see = (text) => expect(page.getByText(text).first()).toBeVisible();
      const admin = `/agreements/${from}/~tools/admin`;

      await page.goto(`/auth/github?login=${login}`);
      await expect(async () => {
        await page.goto("/agreements/new");
        await expect(page.getByRole("link", { name: `${from}/gadget` })).toBeVisible({
          timeout: 500,
        });
      }).toPass();
      await follow(`Named group in ${from}`);
      const text = page.getByRole("textbox", { name: "Agreement text" });
      await page.getByLabel("Name of the group").fill("Tools");
      await page.getByLabel("widget").check();
      await text.fill("Our own preamble.");
      await press("Use this template: Developer Certificate of Origin");
      await expect(text).toHaveValue(/^Our own preamble\.\n\n.*Tools/s);
      await press("Use this template: Individual CLA, Apache style");
      await expect(text).not.toHaveValue(/Certificate of Origin/);
      await expect(page.getByLabel("widget")).toBeChecked();
      await press("Publish the agreement");
      await see("Applies to 1 repository");

      await follow("Text");
      const draft = page.getByRole("textbox", { name: "Text", exact: true });
      await draft.fill((await draft.inputValue()).replace("own preamble", "revised preamble"));
      await page.getByLabel("Material").check();
      const colleague = await page.context().newPage();
      await colleague.goto(`${admin}/text`);
      const theirs = colleague.getByRole("textbox", { name: "Text", exact: true });
      await theirs.fill(`${await theirs.inputValue()}\nA closing note.`);
      await colleague.getByLabel("Editorial").check();
      await colleague.getByRole("button", { name: "Review before publishing" }).click();
      await colleague.getByRole("button", { name: "Publish version 1.1" }).click();
      await colleague.waitForURL(admin);
      await colleague.close();
      await press("Review before publishing");
      await see("Version 1.1 is newer than your draft");
      await press("Review before publishing");
      await press("Keep editing");
      await expect(draft).toHaveValue(/revised preamble/);
      await press("Review before publishing");
      await see("nobody has to sign again");
      await press("Publish version 2.0");
      await page.waitForURL(admin);
      await follow("History");
      await expect(page.locator("ins")).toContainText("revised");

      await page.goto(`${admin}/fields`);
      const addition = page.locator("#add-individual");
      await addition.getByLabel("Label").fill("Role");
      await expect(addition.getByLabel("Options")).toBeHidden();
      await addition.getByLabel("Type").selectOption("Choice");
      await addition.getByLabel("Options").fill("Staff\nVolunteer");
      await press("Add the field");
      await press("Move up: Role");
      await expect(page.getByRole("heading", { level: 2 }).nth(1)).toHaveText("Role");
      await page.locator("summary", { hasText: "Edit Role" }).click();
      await page.locator("details[open]").getByLabel("Label").fill("Position");
      await press("Save the field");
      await expect(page.getByRole("heading", { name: "Position" })).toBeVisible();

      await follow("Settings");
      await page.getByLabel("gadget").check();
      await press("Save the list");
      await see("Saved the list");
      await expect(page.getByLabel("gadget")).toBeChecked();
      await page.getByLabel("Receiving account").fill(to);
      await press("Offer the agreement");
      await see("Cancel the offer");
      await page.goto("/agreements");
      await follow("Review the offer");
      await follow("Whole account");
      await see("Repositories to leave out");
      await press("Accept the agreement");
      await see("Applies to 2 repositories");

      await follow("Settings");
      await press("Delete…");
      await press("Delete the agreement");
      await see("Remove the required check on GitHub");
      await page.goto("/agreements");
      await press(`Restore ${to}`);
      await expect(page).toHaveURL(`/agreements/${to}/~all/admin`);
    });
  });
}
