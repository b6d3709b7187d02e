import { screen, waitFor } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect, test } from "vitest";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { press, showRoute } from "~/ui/testing/show-route";
import { RepositoryChecklist } from "./repository-checklist";

const shown = Array.from({ length: 20 }, (_, at) => ({
  name: `repo-${at}`,
  group: null,
  hasOwnAgreement: false,
}));

function Page() {
  return (
    <Form id="group" defaultValue={{ repositories: ["repo-3"] }}>
      <RepositoryChecklist scope="group" choices={{ shown, more: 0 }} />
      <SubmitButton>Save</SubmitButton>
    </Form>
  );
}

test("filtering hides repositories but keeps their ticks, and Enter in it sends nothing", async () => {
  const ticks = [];
  showRoute(Page, { load: () => ({}), act: (form) => ticks.push(form.getAll("repositories")) });
  await userEvent.type(screen.getByRole("searchbox"), "O-17{Enter}");
  await userEvent.click(screen.getByRole("checkbox"));
  await press("Save");
  await waitFor(() => expect(ticks).toEqual([["repo-3", "repo-17"]]));
});
