import { Form } from "@remix-run/react";
import { useId, type ReactElement, type ReactNode } from "react";
import type { ButtonLook } from "../button";
import { buttonFormPrefix, formIdField, usePendingData } from "./action-result";
import { HiddenValues, PendingData, SubmitButton, type Values } from "./submit-button";

export interface ActionButtonProps extends ButtonLook {
  intent?: string;
  hidden?: Values;
  /** Where to post, if not to this page. */
  action?: string;
  reloadDocument?: boolean;
  disabled?: boolean;
  /** Tells apart the like-named buttons of a table; start it with the visible words. */
  "aria-label"?: string;
  children: ReactNode;
}

/** A POST form of one button. If the action refuses, the `PageHeader` says why. */
export function ActionButton({
  intent,
  hidden,
  action,
  reloadDocument,
  variant = "secondary",
  ...button
}: ActionButtonProps): ReactElement {
  const id = buttonFormPrefix + useId();
  const pending = usePendingData(id);
  return (
    <Form
      method="post"
      action={action}
      reloadDocument={reloadDocument}
      preventScrollReset
      className="inline-block"
    >
      <HiddenValues values={{ [formIdField]: id, intent, ...hidden }} />
      <PendingData.Provider value={pending}>
        <SubmitButton variant={variant} {...button} />
      </PendingData.Provider>
    </Form>
  );
}
