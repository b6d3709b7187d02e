import { useId, type ReactElement, type ReactNode } from "react";
import { Button } from "../button";
import { ActionButton, type ActionButtonProps } from "./action-button";

interface ConfirmButtonProps extends ActionButtonProps {
  /** "Remove sample-contributor?" */
  question: string;
  /** What will happen, and whether it can be undone. */
  consequence?: ReactNode;
  /** The words on the confirming button, such as "Remove member". */
  confirmLabel: string;
}

/** React writes the attribute on the server, but not in the browser. */
function keepAutofocus(element: HTMLElement | null): void {
  element?.setAttribute("autofocus", "");
}

/** An `ActionButton` that asks first, in a native popover, which needs no JavaScript. */
export function ConfirmButton({
  question,
  consequence,
  confirmLabel,
  intent,
  hidden,
  action,
  reloadDocument,
  variant = "danger",
  ...opener
}: ConfirmButtonProps): ReactElement {
  const id = useId();
  // React 18 knows no popovers, but passes lower-case attributes through.
  const toggle = { popovertarget: id };
  const popover = { popover: "auto" };
  return (
    <div className="inline-block">
      <Button variant={variant} aria-haspopup="dialog" {...toggle} {...opener} />
      <div
        id={id}
        role="dialog"
        aria-labelledby={`${id}-question`}
        aria-describedby={consequence ? `${id}-consequence` : undefined}
        tabIndex={-1}
        // eslint-disable-next-line jsx-a11y/no-autofocus -- only once the popover opens
        autoFocus
        ref={keepAutofocus}
        className="confirm outline-none"
        {...popover}
      >
        <p id={`${id}-question`} className="title text-xl">
          {question}
        </p>
        {consequence && (
          <div id={`${id}-consequence`} className="text-muted mt-2">
            {consequence}
          </div>
        )}
        <div
          className="actions mt-5 justify-end"
          onSubmit={() => document.getElementById(id)?.hidePopover?.()}
        >
          <Button {...toggle}>Cancel</Button>
          <ActionButton
            intent={intent}
            hidden={hidden}
            action={action}
            reloadDocument={reloadDocument}
            variant={variant === "danger" ? "danger" : "primary"}
          >
            {confirmLabel}
          </ActionButton>
        </div>
      </div>
    </div>
  );
}
