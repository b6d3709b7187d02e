import type { ReactElement, ReactNode } from "react";
import { Actions } from "./button";

interface CardProps {
  title?: ReactNode;
  /** 3 inside a `Section`. */
  headingLevel?: 2 | 3;
  /** Buttons or badges beside the title. */
  actions?: ReactNode;
  /** Marks a card whose action destroys something. */
  danger?: boolean;
  children: ReactNode;
}

export function Card({
  title,
  headingLevel = 2,
  actions,
  danger,
  children,
}: CardProps): ReactElement {
  const Heading = `h${headingLevel}` as const;
  return (
    // A section, so that focus stays near when an action removes its button.
    <section className={danger ? "card stack border-danger/50" : "card stack"}>
      {(title || actions) && (
        <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
          {title && <Heading className="text-base font-semibold wrap-anywhere">{title}</Heading>}
          {actions && <Actions>{actions}</Actions>}
        </div>
      )}
      {children}
    </section>
  );
}

/** As many cards to a row as fit. */
export function CardGrid({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="grid grid-cols-[repeat(auto-fill,minmax(min(19rem,100%),1fr))] gap-4">
      {children}
    </div>
  );
}

interface SectionProps {
  title: ReactNode;
  lead?: ReactNode;
  actions?: ReactNode;
  /** For links to the section. */
  id?: string;
  children?: ReactNode;
}

export function Section({ title, lead, actions, id, children }: SectionProps): ReactElement {
  return (
    <section id={id} className="stack section">
      <div className="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 grow basis-64">
          <h2 className="title text-xl">{title}</h2>
          {lead && <p className="text-muted mt-1 max-w-2xl">{lead}</p>}
        </div>
        {actions && <Actions>{actions}</Actions>}
      </div>
      {children}
    </section>
  );
}
