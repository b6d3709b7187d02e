import { randomUUID } from "node:crypto";
import { parse, type SubmissionResult } from "@conform-to/react";
import { requireActor } from "~/access/actor";
import { Refusal } from "~/platform/refusal";
import { page, readForm, type RouteArgs } from "~/platform/web.server";
import { formIdField } from "~/ui/forms/action-result";
import { templates } from "./index";

export type Draft = { result: SubmissionResult };

/** Sends a form back as it is, unchecked and unsaved. */
export function keepDraft(form: FormData): Draft {
  return { result: parse<object, string[]>(form, { resolve: (value) => ({ value }) }).reply() };
}

/** Wraps an action so that `TemplateButtons` fill an editor, lose nothing typed and save nothing. */
export function withTemplates<T>(
  nameProject: (args: RouteArgs, form: FormData) => Promise<string> | string,
  action: (args: RouteArgs) => Promise<T>,
): (args: RouteArgs) => Promise<T | Draft> {
  return page(async (args) => {
    const form = await readForm(args.request);
    if (!form.has("template")) return action(args);
    requireActor(args.context);
    const [field = "", id] = String(form.get("template")).split(":");
    const template = templates.find((candidate) => candidate.id === id);
    if (!template || !form.has(field)) {
      throw new Refusal("bad_request", "There is no such template. Reload the page and retry.");
    }
    const project = (await nameProject(args, form)).slice(0, 200);
    const typed = String(form.get(field)).replaceAll("\r\n", "\n").trimEnd();
    // A template that nobody has edited makes way for the next.
    const own = templates.reduce(
      (text, { fill }) => text.replace(fill(project).trimEnd(), ""),
      typed,
    );
    form.set(field, [own.trimEnd(), template.fill(project)].filter(Boolean).join("\n\n"));
    form.set(formIdField, `draft-${randomUUID()}`);
    return keepDraft(form);
  });
}
