import { redirect, useActionData } from "@remix-run/react";
import { createRemixStub } from "@remix-run/testing";
import { render, screen, waitFor, within } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import * as v from "valibot";
import { expect, test, vi } from "vitest";
import { parseForm } from "~/platform/parse-form";
import { PageHeader } from "../page";
import { ActionButton } from "./action-button";
import { Checkbox, RadioGroup, Select, TextArea, TextField } from "./fields";
import { Form } from "./form";
import { SubmitButton } from "./submit-button";

const schema = v.object({
  name: v.string("Enter your name."),
  agree: v.literal(true, "Tick the box to agree."),
});

const options = [
  { value: "a", label: "First" },
  { value: "b", label: "Second" },
];

function Signing(props) {
  return (
    <Form id="sign" intent="sign" aria-label="Sign" {...props}>
      <TextField name="name" label="Name" hint="As in your passport." />
      <TextArea name="note" label="Note" optional />
      <Select name="size" label="Size" options={options} />
      <RadioGroup name="kind" label="Kind" options={options} />
      <Checkbox name="agree" label="I agree" />
      <SubmitButton>Sign</SubmitButton>
      <SubmitButton name="preview" formNoValidate>
        Preview
      </SubmitButton>
    </Form>
  );
}

const answer = (formData, extra) => ({
  result: parseForm(formData, schema).reply(extra),
});

function show(page, act = answer, hydrationData) {
  const action = vi.fn(act);
  const Stub = createRemixStub([
    {
      id: "page",
      path: "/",
      Component: () => page,
      action: async ({ request }) => action(await request.formData()),
    },
  ]);
  render(<Stub hydrationData={hydrationData} />);
  return action;
}

const press = (name) => userEvent.click(screen.getByRole("button", { name }));

test("a refused form opens with a focused summary whose links lead to the fields", async () => {
  show(<Signing />);
  await userEvent.type(screen.getByLabelText(/Note/), "Keep me");
  await press("Sign");

  const summary = await screen.findByRole("alert");
  await waitFor(() => expect(document.activeElement).toBe(summary));
  expect(summary.textContent).toContain("Tick the box to agree.");
  expect(document.title).toMatch(/^Error:/);
  expect(screen.getByLabelText(/Note/).value).toBe("Keep me");

  await userEvent.click(within(summary).getByRole("link", { name: "Enter your name." }));
  const name = screen.getByRole("textbox", {
    name: "Name",
    description: /As in your passport.*Enter your name/,
  });
  expect(document.activeElement).toBe(name);
  expect(name.getAttribute("aria-invalid")).toBe("true");
});

test("a page rendered afresh after a refusal, as without JavaScript, keeps every answer", () => {
  const sent = new URLSearchParams({
    _form: "sign",
    name: "",
    note: "Keep me",
    size: "b",
    kind: "b",
    agree: "on",
  });
  show(<Signing defaultValue={{ name: "Emptied", kind: "a" }} />, answer, {
    actionData: { page: answer(sent) },
  });

  expect(screen.getByLabelText("Name").value).toBe("");
  expect(screen.getByLabelText(/Note/).value).toBe("Keep me");
  expect(screen.getByLabelText("Size").value).toBe("b");
  expect(screen.getByRole("radio", { name: "Second" }).checked).toBe(true);
  expect(screen.getByLabelText("I agree").checked).toBe(true);
  expect(screen.getByRole("alert").textContent).toContain("Enter your name.");
});

test("a schema stops a bad form in the browser, and an error goes once it is mended", async () => {
  const action = show(<Signing schema={schema} />);
  await vi.dynamicImportSettled();
  await press("Sign");
  expect(document.activeElement).toBe(await screen.findByRole("alert"));

  const name = screen.getByLabelText("Name");
  await userEvent.type(name, "Sample");
  await waitFor(() => expect(name.hasAttribute("aria-invalid")).toBe(false));
  expect(document.activeElement).toBe(name);
  expect(action).not.toHaveBeenCalled();

  await press("Preview");
  await waitFor(() => expect(action).toHaveBeenCalledOnce());
});

test("only the form that was sent shows the refusal", async () => {
  show(
    <>
      <Signing id="other" aria-label="Other" defaultValue={{ name: "Untouched" }} />
      <Signing defaultValue={{ name: "Sample", agree: true }} />
    </>,
    (formData) => answer(formData, { formErrors: ["The text has changed."] }),
  );
  const form = within(screen.getByRole("form", { name: "Sign" }));
  await userEvent.click(form.getByRole("button", { name: "Sign" }));

  expect((await form.findByRole("alert")).textContent).toContain("The text has changed.");
  expect(screen.getAllByRole("alert")).toHaveLength(1);
});

test("a second press sends nothing, and the form starts afresh after its redirect", async () => {
  let finish;
  const action = show(<Signing />, () => new Promise((resolve) => (finish = resolve)));
  await userEvent.type(screen.getByLabelText("Name"), "Sample");
  await press("Sign");
  await waitFor(() =>
    expect(screen.getByRole("button", { name: "Sign" }).getAttribute("aria-disabled")).toBe("true"),
  );
  await press("Sign");
  finish(redirect("/"));

  await waitFor(() => expect(screen.getByLabelText("Name").value).toBe(""));
  expect(action).toHaveBeenCalledOnce();
});

test("an action button sends its values, and the header reports a refusal", async () => {
  const action = show(
    <>
      <PageHeader title="Members" />
      <ActionButton intent="remove" hidden={{ memberId: 7 }}>
        Remove
      </ActionButton>
      <Signing />
    </>,
    (formData) => ({
      result: parseForm(formData, v.object({})).reply({
        formErrors: ["The last owner stays."],
      }),
    }),
  );
  await press("Remove");

  expect((await screen.findByRole("alert")).textContent).toContain("The last owner stays.");
  expect(Object.fromEntries(action.mock.calls[0][0])).toMatchObject({
    intent: "remove",
    memberId: "7",
  });
});

test("a button that an answer brings works while the page's data still reloads", async () => {
  function Steps() {
    const step = useActionData() ? "publish" : "review";
    return (
      <Form id="text">
        <SubmitButton name="intent" value={step}>
          {step}
        </SubmitButton>
      </Form>
    );
  }
  const sent = [];
  const Stub = createRemixStub([
    {
      id: "page",
      path: "/",
      Component: Steps,
      loader: () => new Promise(() => {}),
      action: async ({ request }) => sent.push((await request.formData()).get("intent")),
    },
  ]);
  render(<Stub hydrationData={{ loaderData: { page: null } }} />);
  await press("review");
  await userEvent.click(await screen.findByRole("button", { name: "publish" }));

  await waitFor(() => expect(sent).toEqual(["review", "publish"]));
});

test("the summary lists errors in the order of the fields, whatever the schema's", async () => {
  const backwards = v.object({
    agree: v.literal(true, "Agree."),
    kind: v.string("Kind."),
    note: v.string("Note."),
    name: v.string("Name."),
  });
  const refuse = (formData) => ({ result: parseForm(formData, backwards).reply() });
  show(<Signing />, refuse);
  await press("Sign");
  const summary = await screen.findByRole("alert");
  await waitFor(() => expect(summary.textContent).toContain("Name.Note.Kind.Agree."));
});
