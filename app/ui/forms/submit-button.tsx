import { useNavigation } from "@remix-run/react";
import { createContext, useContext, type ReactElement } from "react";
import { Button, type ButtonProps } from "../button";

/* Apart from `Form`, so that a page with a plain form does not load the validation library. */

/** What the surrounding form is sending. */
export const PendingData = createContext<FormData | undefined>(undefined);

/** Ignores a press while its form is on its way, says so, and stays focusable meanwhile. */
export function SubmitButton({
  variant = "primary",
  icon,
  ...button
}: Omit<ButtonProps, "onClick" | "type">): ReactElement {
  const sending = useContext(PendingData);
  const { state } = useNavigation();
  const pressed =
    sending !== undefined &&
    (!button.name || sending.getAll(button.name).includes(String(button.value ?? "")));
  // Remix shows an action's answer while the page's data still reloads. Its buttons must work.
  const waiting = pressed || (sending !== undefined && state === "submitting");
  return (
    <Button
      type="submit"
      variant={variant}
      icon={pressed ? undefined : icon}
      data-pressed={pressed || undefined}
      aria-disabled={waiting || undefined}
      onClick={(event) => waiting && event.preventDefault()}
      {...button}
    />
  );
}

export type Values = Record<string, string | number | null | undefined>;

/** Null and undefined values are left out. */
export function HiddenValues({ values = {} }: { values?: Values }): ReactElement {
  return (
    <>
      {Object.entries(values).map(
        ([name, value]) =>
          value != null && <input key={name} type="hidden" name={name} value={value} />,
      )}
    </>
  );
}
