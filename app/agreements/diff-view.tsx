import type { ReactElement } from "react";
import { plural } from "~/ui/format";

export type DiffPart = { change: "kept" | "added" | "removed"; text: string };

/** Two texts as one. `lines` counts unchanged lines that are left out between two passages. */
export type TextDiff = ({ parts: DiffPart[] } | { lines: number })[];

const added = "bg-success/15 text-success rounded-xs underline underline-offset-2";
const removed = "bg-danger/10 text-danger mr-0.5 rounded-xs line-through";

/** Shows what `diffTexts` found, as a redline of the Markdown. */
export function DiffView({ diff }: { diff: TextDiff }): ReactElement {
  if (diff.length === 0) return <p className="card text-muted">The wording is the same.</p>;
  return (
    <div className="card overflow-hidden p-0">
      <p className="text-muted flex gap-4 border-b px-5 py-2 text-sm" aria-hidden="true">
        <span className={added}>Added</span>
        <span className={removed}>Removed</span>
      </p>
      {diff.map((passage, index) =>
        "lines" in passage ? (
          <p key={index} className="bg-sunken text-muted px-5 py-1 text-center text-sm">
            {plural(passage.lines, "unchanged line")}
          </p>
        ) : (
          <p
            key={index}
            className="px-5 py-4 font-serif text-base leading-relaxed wrap-anywhere whitespace-pre-wrap"
          >
            {passage.parts.map((part, position) => (
              <Part key={position} {...part} />
            ))}
          </p>
        ),
      )}
    </div>
  );
}

function Part({ change, text }: DiffPart): ReactElement {
  if (change === "kept") return <>{text}</>;
  const Mark = change === "added" ? "ins" : "del";
  // Most screen readers announce neither element.
  return (
    <Mark className={change === "added" ? added : removed}>
      <span className="sr-only select-none">[{change}: </span>
      {text}
      <span className="sr-only select-none">]</span>
    </Mark>
  );
}
