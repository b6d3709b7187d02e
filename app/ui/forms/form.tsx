import { FormProvider } from "@conform-to/react";
import {
  Form as RemixForm,
  useNavigation,
  type FormProps as RemixFormProps,
} from "@remix-run/react";
import { createContext, useContext, type ReactElement, type ReactNode } from "react";
import { Button, type ButtonProps } from "../button";
import { formIdField, usePendingData } from "./action-result";
import { ErrorSummary } from "./error-summary";
import { useValidatedForm, type FormOptions } from "./use-validated-form";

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

interface FormProps
  extends
    FormOptions,
    Pick<
      RemixFormProps,
      "action" | "encType" | "reloadDocument" | "preventScrollReset" | "aria-label"
    > {
  hidden?: Values;
  children: ReactNode;
}

/** A POST form. It finds its own `{result}` in the action's data; fields inside need only a name. */
export function Form({
  id,
  intent,
  schema,
  defaultValue,
  hidden,
  children,
  ...element
}: FormProps): ReactElement {
  const options = { id, intent, schema, defaultValue };
  const { form, onSubmit, errors, refusals } = useValidatedForm(options);
  const pending = usePendingData(id);
  return (
    <FormProvider context={form.context}>
      <RemixForm
        id={id}
        method="post"
        noValidate
        onSubmit={onSubmit}
        className="stack gap-5"
        {...element}
      >
        <HiddenValues values={{ [formIdField]: id, intent, ...hidden }} />
        <ErrorSummary formId={id} errors={errors} refusals={refusals} />
        <PendingData.Provider value={pending}>{children}</PendingData.Provider>
      </RemixForm>
    </FormProvider>
  );
}
