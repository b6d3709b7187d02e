import type { ReactElement } from "react";
import type { TextKind } from "~/agreements/agreement";
import { Muted } from "~/ui/account";
import { Tabs } from "~/ui/tabs";

/** The choice between an agreement's two signing pages; each kind names its page's address. */
export function WhoSigns({
  individual,
  corporate,
  current,
}: Record<TextKind, string> & { current: TextKind }): ReactElement {
  return (
    <div className="flex flex-col gap-1 print:hidden">
      <p className="font-semibold">Who owns the work that you contribute?</p>
      <Muted>If you write it as part of your job, that is usually your employer.</Muted>
      <Tabs
        label="Who signs"
        tabs={[
          {
            label: "I do: sign as an individual",
            to: individual,
            current: current === "individual",
          },
          { label: "My company does", to: corporate, current: current === "corporate" },
        ]}
      />
    </div>
  );
}
