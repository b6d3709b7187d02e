import { screen, waitFor } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import * as v from "valibot";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { parseForm } from "~/platform/parse-form";
import { press, showRoute } from "~/ui/testing/show-route";
import { NewAgreementForm } from "./new-agreement-form";

const shown = [
  { name: "widget", group: null, hasOwnAgreement: false },
  { name: "gadget", group: "Others", hasOwnAgreement: false },
];
const load = () => ({
  destination: { owner: "acme", repo: "~", scope: "group", choices: { shown, more: 0 } },
});
const reply = (form, errors) => ({ result: parseForm(form, v.object({})).reply(errors) });
const editor = () => screen.getByRole("textbox", { name: "Agreement text" });

// The editor asks the server for its preview.
beforeEach(() => {
  vi.stubGlobal("fetch", async (_, { body }) =>
    Response.json({ html: `Shown: ${body.get("text")}` }),
  );
});
afterEach(() => vi.unstubAllGlobals());

test("a group's form previews its text, and keeps every answer when it is refused", async () => {
  const sent = showRoute(NewAgreementForm, {
    load,
    act: (form) => reply(form, { fieldErrors: { name: ["Enter a name."] } }),
  });
  expect(screen.getByLabelText("gadget").disabled).toBe(true);
  await userEvent.click(screen.getByLabelText("widget"));
  await userEvent.type(editor(), "Terms");
  await screen.findByText("Shown: Terms");
  await press("Publish the agreement");

  await screen.findByRole("link", { name: "Enter a name." });
  expect(sent).toMatchObject([{ owner: "acme", repositories: "widget", text: "Terms" }]);
  expect(sent[0]).not.toHaveProperty("repo");
  expect(editor().value).toBe("Terms");
  expect(screen.getByLabelText("widget").checked).toBe(true);
});

test("a template fills the editor, and leaves the other answers", async () => {
  const sent = showRoute(NewAgreementForm, {
    load,
    act(form) {
      form.set("text", "A template.");
      form.set("_form", "draft");
      return reply(form);
    },
  });
  await userEvent.type(screen.getByLabelText("Name of the group"), "Tools");
  await press(/Use this template: Developer Certificate/);

  await waitFor(() => expect(editor().value).toBe("A template."));
  expect(sent).toMatchObject([{ template: expect.stringMatching(/^text:/) }]);
  expect(screen.getByLabelText("Name of the group").value).toBe("Tools");
  expect(document.activeElement).toBe(screen.getByRole("button", { name: /Developer Cert/ }));
});
