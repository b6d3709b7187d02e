import { Link, type MetaDescriptor } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { Actions } from "./button";
import { buttonFormPrefix, formIdOf, useActionResult } from "./forms/action-result";
import { ErrorSummary } from "./forms/error-summary";
import type { RootData } from "./shell/root-data";

interface MetaArguments {
  matches: { id: string; data: unknown }[];
}

/** Starts the title while a form shows errors, so that a screen reader says so first. */
export const errorTitlePrefix = "Error: ";

/** For a route's `meta`: `(args) => pageTitle(args, "Signers", "acme/widgets")`. */
export function pageTitle(
  { matches }: MetaArguments,
  ...parts: (string | null | undefined)[]
): MetaDescriptor[] {
  const root = matches.find(({ id }) => id === "root")?.data as RootData | undefined;
  return [{ title: [...parts, root?.branding.name].filter(Boolean).join(" · ") }];
}

/** Remix's `meta` cannot see a form's errors, so the browser's title is changed directly. */
export function flagErrorInTitle(failed: boolean): void {
  const { title } = document;
  if (title.startsWith(errorTitlePrefix) === failed) return;
  document.title = failed ? errorTitlePrefix + title : title.slice(errorTitlePrefix.length);
}

/** Why a one-button form was refused. The button itself may be gone from the page by then. */
function ActionFailure(): ReactElement | null {
  const result = useActionResult();
  if (!result?.error || !formIdOf(result)?.startsWith(buttonFormPrefix)) return null;
  return <ErrorSummary errors={result.error} refusals={result} />;
}

/** Narrow for a text or a form, wide for tables and dashboards. */
export function Page({
  width = "wide",
  children,
}: {
  width?: "narrow" | "wide";
  children: ReactNode;
}): ReactElement {
  return (
    <div className={width === "narrow" ? "stack page mx-auto max-w-3xl" : "stack page"}>
      {children}
    </div>
  );
}

export interface Crumb {
  label: string;
  to: string;
}

interface PageHeaderProps {
  title: ReactNode;
  lead?: ReactNode;
  /** The pages above this one, outermost first. */
  breadcrumbs?: Crumb[];
  /** Badges and short facts, shown under the title. */
  meta?: ReactNode;
  actions?: ReactNode;
}

/** Holds the page's one h1, and reports a refused `ActionButton` or `ConfirmButton`. */
export function PageHeader({
  title,
  lead,
  breadcrumbs,
  meta,
  actions,
}: PageHeaderProps): ReactElement {
  return (
    <>
      <header className="flex flex-col gap-2">
        {breadcrumbs && <Breadcrumbs crumbs={breadcrumbs} />}
        <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-4">
          <div className="flex min-w-0 grow basis-80 flex-col gap-2">
            <h1 className="title text-[1.625rem] leading-tight sm:text-[2rem]">{title}</h1>
            {lead && <p className="text-muted max-w-2xl text-base">{lead}</p>}
            {meta && (
              <div className="text-muted flex flex-wrap items-center gap-x-3 gap-y-1 text-sm wrap-anywhere">
                {meta}
              </div>
            )}
          </div>
          {actions && <Actions>{actions}</Actions>}
        </div>
      </header>
      <ActionFailure />
    </>
  );
}

function Breadcrumbs({ crumbs }: { crumbs: Crumb[] }): ReactElement {
  return (
    <nav aria-label="Breadcrumbs">
      <ol className="text-muted flex flex-wrap gap-x-2 text-sm">
        {crumbs.map(({ label, to }) => (
          <li key={to} className="wrap-anywhere">
            <Link to={to} className="hover:text-ink mr-2 hover:underline">
              {label}
            </Link>
            <span aria-hidden="true">/</span>
          </li>
        ))}
      </ol>
    </nav>
  );
}
