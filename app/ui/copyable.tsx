import { useEffect, useId, useState, type ReactElement, type ReactNode } from "react";
import { Button } from "./button";

const captions = { ready: "Copy", copied: "Copied", refused: "Select the text to copy it" };

/** Absent without JavaScript, where the text beside it can still be selected. */
function CopyButton({ text, label }: { text: string; label: string }): ReactElement {
  const [state, setState] = useState<keyof typeof captions>("ready");

  useEffect(() => {
    if (state !== "copied") return;
    const timer = setTimeout(() => setState("ready"), 2000);
    return () => clearTimeout(timer);
  }, [state]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setState("copied");
    } catch {
      // Browsers withhold the clipboard from pages served over plain HTTP.
      setState("refused");
    }
  }

  return (
    <span className="scripted:block hidden shrink-0">
      <Button size="small" icon={state === "copied" ? "check" : "copy"} onClick={copy}>
        <span aria-live="polite">{captions[state]}</span>
        <span className="sr-only">{label}</span>
      </Button>
    </span>
  );
}

/** One line to take away: a link, a key, a hash. */
export function CopyField({
  label,
  value,
  hint,
}: {
  label: string;
  value: string;
  hint?: ReactNode;
}): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className="font-semibold">
        {label}
      </label>
      {hint && (
        <p id={`${id}-hint`} className="text-muted -mt-1 text-sm">
          {hint}
        </p>
      )}
      <div className="flex flex-wrap items-center gap-2">
        <input
          id={id}
          readOnly
          value={value}
          aria-describedby={hint ? `${id}-hint` : undefined}
          onFocus={(event) => event.currentTarget.select()}
          className="input grow basis-40 font-mono text-sm"
        />
        <CopyButton text={value} label={label} />
      </div>
    </div>
  );
}

/** With a `label` it gains a title bar and a Copy button. */
export function CodeBlock({ code, label }: { code: string; label?: string }): ReactElement {
  return (
    <figure className="bg-sunken min-w-0 rounded-lg border">
      {label && (
        <figcaption className="text-muted flex min-h-10 items-center justify-between gap-3 border-b py-1 pr-1 pl-4 text-sm font-medium">
          {label}
          <CopyButton text={code} label={label} />
        </figcaption>
      )}
      <pre className="px-4 py-3 text-[0.8125rem] whitespace-pre-wrap">
        <code>{code}</code>
      </pre>
    </figure>
  );
}
