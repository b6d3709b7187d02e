import type { ReactElement } from "react";
import { LegalText, Sheet } from "~/ui/legal-text";

type Text = { html: string; version: string; sha256: string };

/** It ends with its hash, so that a printed copy can be matched to a receipt. */
export function TextToSign({ text }: { text: Text }): ReactElement {
  return (
    <Sheet>
      <LegalText html={text.html} />
      <p className="text-muted border-t pt-4 text-xs wrap-anywhere">
        Version {text.version} · SHA-256 <span className="font-mono">{text.sha256}</span>
      </p>
    </Sheet>
  );
}
