import { screen, waitFor, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import * as v from "valibot";
import { expect, test } from "vitest";
import { parseForm } from "~/platform/parse-form";
import { press, showRoute } from "~/ui/testing/show-route";
import { SigningStep } from "./signing-page";

const question = { description: null, required: true, options: [] };

function props(version, draft = null) {
  const view = {
    path: "/agreements/acme/widget",
    text: { kind: "individual", version, sha256: `hash of ${version}` },
    fields: [
      { ...question, key: "name", label: "Full name", type: "line" },
      { ...question, key: "role", label: "Role", type: "line" },
    ],
    signer: { login: "sample-signer", covered: false, prefill: { name: "Sample Signer" } },
    pull: null,
  };
  return { view, draft };
}

const refuse = (form, errors) => ({ result: parseForm(form, v.object({})).reply(errors) });

test("the form sends the version that it showed, and lists refusals in its own order", async () => {
  const fieldErrors = { agree: ["Tick the box."], "fields.role": ["Enter a role."] };
  const sent = showRoute(SigningStep, {
    load: () => props("1.0"),
    act: (form) => refuse(form, { fieldErrors }),
  });
  await press("Sign the agreement");

  const summary = await screen.findByRole("alert");
  await waitFor(() => expect(document.activeElement).toBe(summary));
  const links = within(summary).getAllByRole("link");
  expect(links.map((link) => link.textContent)).toEqual(["Enter a role.", "Tick the box."]);
  expect(sent).toMatchObject([
    { version: "1.0", sha256: "hash of 1.0", "fields.name": "Sample Signer" },
  ]);
  expect(sent[0]).not.toHaveProperty("agree");
});

test("a text that changed meanwhile keeps the answers, but needs consent anew", async () => {
  let version = "1.0";
  showRoute(SigningStep, {
    load: () => props(version),
    act(form) {
      version = "2.0";
      return refuse(form, { formErrors: ["The text has changed."] });
    },
  });
  await userEvent.type(screen.getByLabelText("Role"), "Volunteer");
  await userEvent.click(screen.getByLabelText(/I have read version 1.0/));
  await press("Sign the agreement");

  expect((await screen.findByLabelText(/I have read version 2.0/)).checked).toBe(false);
  expect(screen.getByLabelText("Role").value).toBe("Volunteer");
  expect(screen.getByRole("link", { name: /See what changed/ }).href).toContain("from=1.0&to=2.0");
});

test("answers kept through a sign-in come back, without consent", () => {
  showRoute(SigningStep, { load: () => props("1.0", { name: "A Typed Name" }), act: () => null });

  expect(screen.getByLabelText("Full name").value).toBe("A Typed Name");
  expect(screen.getByLabelText(/I have read/).checked).toBe(false);
});
