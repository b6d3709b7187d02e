import { redirect } from "@remix-run/react";
import { screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect, test } from "vitest";
import { press, showRoute } from "~/ui/testing/show-route";
import { ReadingForm } from "./reading-form";

test("the encoding still shows its choice after a column is read differently", async () => {
  let column = { index: 0, header: "Contact", samples: ["Before"], mappedTo: "login" };
  showRoute(ReadingForm, {
    load: () => ({ reading: { format: "spreadsheet", columns: [column] }, options: {} }),
    act(form) {
      column = { ...column, samples: ["After"], mappedTo: form.get("columns[0]") };
      return redirect("/");
    },
  });
  await userEvent.selectOptions(screen.getByLabelText("Contact"), "E-mail address");
  await press("Update the preview");
  await screen.findByText("After");

  expect(screen.getByLabelText("Contact").value).toBe("email");
  expect(screen.getByLabelText("Encoding").selectedIndex).toBe(0);
});
