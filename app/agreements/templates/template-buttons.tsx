import type { ReactElement } from "react";
import { formIdOf, useActionResult } from "~/ui/forms/action-result";
import { SubmitButton } from "~/ui/forms/submit-button";
import type { TextKind } from "../agreement";
import { templates } from "./index";

/** The form's id, which `withTemplates` renews so that its text is loaded, and what it last sent. */
export function useDraft(firstId: string): { id: string; sent: Partial<Record<string, string>> } {
  const result = useActionResult();
  const sent = Object.entries(result?.initialValue ?? {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );
  return { id: formIdOf(result) ?? firstId, sent: Object.fromEntries(sent) };
}

/** Enter presses a form's first button. Put this first, so that Enter inserts no template. */
export function NoImplicitSubmit(): ReactElement {
  return <input type="submit" disabled hidden />;
}

/** Served by `withTemplates`; `field` names the editor that they fill. */
export function TemplateButtons({ kind, field }: { kind: TextKind; field: string }): ReactElement {
  const pressed = [useActionResult()?.initialValue?.template].flat();
  return (
    <div className="stack gap-2">
      <ul className="grid grid-cols-1 gap-3 sm:grid-cols-2">
        {templates
          .filter((template) => template.kind === kind)
          .map(({ id, title, description }) => (
            <li key={id} className="card flex flex-col items-start gap-2 p-4">
              <p className="font-semibold">{title}</p>
              <p className="text-muted grow text-sm">{description}</p>
              <SubmitButton
                name="template"
                value={`${field}:${id}`}
                variant="secondary"
                size="small"
                aria-label={`Use this template: ${title}`}
                formNoValidate
                // eslint-disable-next-line jsx-a11y/no-autofocus -- the filled form is a new one
                autoFocus={pressed.includes(`${field}:${id}`)}
              >
                Use this template
              </SubmitButton>
            </li>
          ))}
      </ul>
      <p className="text-muted text-sm">
        Templates are not legal advice, and not the originals that they follow. One is added below
        anything that you have written.
      </p>
    </div>
  );
}
