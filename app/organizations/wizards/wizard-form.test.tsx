import { screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect, test } from "vitest";
import { TextField } from "~/ui/forms/fields";
import { showRoute } from "~/ui/testing/show-route";
import { WizardForm } from "./wizard-form";

const steps = [
  { name: "Choose", asks: ["chosen"] },
  { name: "Name", asks: ["name"] },
  { name: "Review" },
];
const answers = { chosen: ["1", "2"], name: "Tools" };

function show(step, children) {
  showRoute(WizardForm, {
    load: () => ({ steps, step, answers, confirmLabel: "Publish", cancelTo: "/", children }),
  });
  return document.querySelector("form");
}

const moves = (form) => [...form.querySelectorAll("[name=go]")].map(({ value }) => value);

test("a step carries the other steps' answers, and its own only as they are typed", async () => {
  const form = show(1, <TextField name="name" label="Group name" />);
  await userEvent.type(screen.getByLabelText("Group name"), " and more");
  const sent = new FormData(form);
  expect(sent.getAll("chosen")).toEqual(["1", "2"]);
  expect(sent.getAll("name")).toEqual(["Tools and more"]);
});

// Enter presses a form's first button.
test.each([
  [0, ["next"]],
  [1, ["next", "back"]],
  [2, ["confirm", "back"]],
])("step %i offers %j, in that order", (step, offered) => {
  expect(moves(show(step))).toEqual(offered);
});
