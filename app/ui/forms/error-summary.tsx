import { useEffect, useRef, type ReactElement } from "react";
import { Icon } from "../icon";
import { JumpLink } from "../jump-link";
import { flagErrorInTitle } from "../page";

interface ErrorSummaryProps {
  /** Without it the errors are listed but not linked. */
  formId?: string;
  /** Messages by field name; "" holds those about the whole form. */
  errors: Record<string, string[] | null>;
  /** The summary takes focus whenever this changes to something truthy. */
  refusals: unknown;
}

export function ErrorSummary({ formId, errors, refusals }: ErrorSummaryProps): ReactElement | null {
  const summary = useRef<HTMLDivElement>(null);
  const problems = Object.entries(errors).flatMap(([name, messages]) =>
    (name === "" ? (messages ?? []) : (messages ?? []).slice(0, 1)).map((message) => ({
      name,
      message,
    })),
  );

  useEffect(() => {
    if (refusals) summary.current?.focus();
  }, [refusals]);

  const failed = problems.length > 0;
  useEffect(() => {
    if (!failed) return;
    flagErrorInTitle(true);
    return () => flagErrorInTitle(false);
  }, [failed]);

  if (!failed) return null;
  return (
    <div
      ref={summary}
      tabIndex={-1}
      // eslint-disable-next-line jsx-a11y/no-autofocus -- moves focus where there is no JavaScript
      autoFocus
      role="alert"
      data-tone="error"
      className="notice border-danger outline-danger"
    >
      <Icon name="error" />
      <div className="min-w-0">
        <h2 className="font-semibold">There is a problem</h2>
        <ul className="mt-1 space-y-1">
          {problems.map(({ name, message }) => (
            <li key={name + message}>
              {formId && name ? (
                <JumpLink
                  to={`${formId}-${name}`}
                  className="text-danger font-medium underline underline-offset-2"
                >
                  {message}
                </JumpLink>
              ) : (
                message
              )}
            </li>
          ))}
        </ul>
      </div>
    </div>
  );
}
