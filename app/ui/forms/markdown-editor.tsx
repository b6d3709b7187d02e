import { useField } from "@conform-to/react";
import { useActionData } from "@remix-run/react";
import { useEffect, useState, type ReactElement } from "react";
import { LegalText } from "../legal-text";
import { Field, useWiredField, type FieldProps } from "./field";
import { SubmitButton } from "./submit-button";
import type { PreviewReply } from "./with-preview.server";

const typingPauseMs = 300;

interface Preview {
  html?: string;
  problem?: string;
}

/** The preview follows the typing. Without JavaScript it has a button, served by `withPreview`. */
export function MarkdownEditor({
  name,
  label,
  hint = "Write in Markdown. HTML is shown as text.",
  optional,
}: FieldProps): ReactElement {
  const field = useWiredField(name, hint);
  const [{ value }] = useField<string>(name);
  const { preview } = (useActionData() ?? {}) as Partial<PreviewReply>;
  const previewHtml = preview?.name === name ? preview.html : undefined;
  const { html = previewHtml, problem } = useLivePreview(value ?? "");
  return (
    <Field field={field} label={label} hint={hint} optional={optional}>
      <div className="@container">
        <div className="grid grid-cols-1 gap-3 @3xl:grid-cols-2">
          <textarea
            defaultValue={field.values[0]}
            aria-required={!optional}
            className="input h-96 py-3 font-mono sm:text-sm @3xl:h-[32rem]"
            {...field.control}
          />
          <section
            aria-label={typeof label === "string" ? `Preview of ${label}` : "Preview"}
            // eslint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls
            tabIndex={0}
            // eslint-disable-next-line jsx-a11y/no-autofocus -- the Preview button loads the page anew
            autoFocus={previewHtml !== undefined}
            className="bg-surface max-h-[32rem] overflow-y-auto rounded-lg border px-5 py-4"
          >
            <p className="text-muted mb-3 text-xs font-medium tracking-wide uppercase">Preview</p>
            <p role="status" className="text-danger text-sm font-semibold not-empty:mb-3">
              {problem}
            </p>
            {html ? (
              <LegalText html={html} />
            ) : (
              <p className="text-muted">The text appears here as signers will see it.</p>
            )}
          </section>
        </div>
      </div>
      {/* Merely hidden, this would still be the button that Enter presses. */}
      <noscript>
        <SubmitButton variant="secondary" name="preview" value={name} formNoValidate>
          Preview
        </SubmitButton>
      </noscript>
    </Field>
  );
}

function useLivePreview(text: string): Preview {
  const [preview, setPreview] = useState<Preview>({});
  useEffect(() => {
    const request = new AbortController();
    const timer = setTimeout(async () => {
      const next = await fetchPreview(text, request.signal);
      if (!request.signal.aborted) setPreview(next);
    }, typingPauseMs);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  }, [text]);
  return preview;
}

/** Not a Remix fetcher: a failed preview must not replace the page and lose the draft. */
async function fetchPreview(text: string, signal: AbortSignal): Promise<Preview> {
  if (text.trim() === "") return { html: "" };
  try {
    const response = await fetch("/preview", {
      method: "POST",
      body: new URLSearchParams({ text }),
      signal,
    });
    const reply = (await response.json()) as Preview;
    if (reply.html !== undefined || reply.problem) return reply;
  } catch {
    // Reported below, like any other answer that is no preview.
  }
  return { problem: "The server sent no preview. Your text is safe; keep typing to try again." };
}
