import { screen, waitFor, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import * as v from "valibot";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseForm } from "~/platform/parse-form";
import { Disclosure } from "../disclosure";
import { press, showRoute } from "../testing/show-route";
import { ConfirmButton } from "./confirm-button";
import { TextField } from "./fields";
import { Form } from "./form";
import { MarkdownEditor } from "./markdown-editor";
import { SubmitButton } from "./submit-button";

const show = (page, act = () => null) => showRoute(() => page, { load: () => ({}), act });

test("the editor keeps its text through a failed preview, and tries again", async () => {
  const fetch = vi.fn().mockRejectedValue(new TypeError("Failed to fetch"));
  vi.stubGlobal("fetch", fetch);
  onTestFinished(() => vi.unstubAllGlobals());
  show(
    <Form id="text">
      <MarkdownEditor name="text" label="Text" />
    </Form>,
  );
  const editor = screen.getByRole("textbox", { name: "Text" });
  await userEvent.type(editor, "Terms");
  await screen.findByText(/no preview/);

  fetch.mockImplementation(async (_, { body }) =>
    Response.json({ html: `Shown: ${body.get("text")}` }),
  );
  await userEvent.type(editor, "!");
  await screen.findByText("Shown: Terms!");
  expect(screen.queryByText(/no preview/)).toBeNull();
});

test("a confirming button sends nothing until its question is answered", async () => {
  const sent = show(
    <ConfirmButton intent="remove" hidden={{ id: 7 }} question="Sure?" confirmLabel="Yes, remove">
      Remove
    </ConfirmButton>,
  );
  const dialog = within(screen.getByRole("dialog", { name: "Sure?", hidden: true }));
  await press("Remove");
  await userEvent.click(dialog.getByText("Cancel"));
  await userEvent.click(dialog.getByText("Yes, remove"));
  await waitFor(() => expect(sent).toMatchObject([{ intent: "remove", id: "7" }]));
});

test("of several folded forms, only the one that was refused unfolds", async () => {
  const folded = (id) => (
    <Disclosure summary={id} formId={id}>
      <Form id={id} intent={id}>
        <TextField name="name" label={`Name for ${id}`} />
        <SubmitButton>{`Send ${id}`}</SubmitButton>
      </Form>
    </Disclosure>
  );
  show(
    <>
      {folded("first")}
      {folded("second")}
    </>,
    (form) => ({
      result: parseForm(form, v.object({ name: v.string("Enter a name.") })).reply(),
    }),
  );
  await userEvent.click(screen.getByText("Send second"));
  const open = () => [...document.querySelectorAll("details")].map((details) => details.open);
  await waitFor(() => expect(open()).toEqual([false, true]));
});
