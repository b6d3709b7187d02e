import { screen, waitFor, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect, test, vi } from "vitest";
import { signingForm } from "~/companies/forms";
import { parseForm } from "~/platform/parse-form";
import { press, showRoute } from "~/ui/testing/show-route";
import { SigningForm } from "./signing-form";

const props = (version) => ({
  text: { version, html: `<p>Terms ${version}</p>`, fields: [], needsApproval: false },
  defaults: { company: { name: "Globex", signatoryName: "Sample Counsel" }, fields: {} },
});

const refuse = (form, message) => ({
  result: parseForm(form, signingForm).reply({ formErrors: [message] }),
});

async function complete() {
  await userEvent.type(screen.getByLabelText("Your title"), "Counsel");
  await userEvent.click(screen.getByLabelText(/I have the authority/));
  await userEvent.click(screen.getByLabelText(/The company agrees/));
  await press("Sign for the company");
}

test("nothing is sent without a title, authority and consent; a refusal keeps them", async () => {
  const sent = showRoute(SigningForm, {
    load: () => props("1.0"),
    act: (form) => refuse(form, "Try again."),
  });
  await vi.dynamicImportSettled();
  await press("Sign for the company");

  const targets = () =>
    within(screen.getByRole("alert"))
      .getAllByRole("link")
      .map((link) => link.getAttribute("href"));
  await waitFor(() =>
    expect(targets()).toEqual(["#sign-company.title", "#sign-authority", "#sign-agree"]),
  );
  expect(sent).toEqual([]);

  await complete();
  await screen.findByText("Try again.");
  expect(sent).toMatchObject([{ version: "1.0", "company.name": "Globex", agree: "on" }]);
  expect(screen.getByLabelText(/The company agrees/).checked).toBe(true);
});

test("a text that changed meanwhile keeps the answers, but needs consent anew", async () => {
  let version = "1.0";
  showRoute(SigningForm, {
    load: () => props(version),
    act(form) {
      version = "2.0";
      return refuse(form, "The text has changed.");
    },
  });
  await complete();

  await screen.findByText("Terms 2.0");
  expect(screen.getByLabelText("Your title").value).toBe("Counsel");
  expect(screen.getByLabelText(/The company agrees/).checked).toBe(false);
});
