import { FormProvider } from "@conform-to/react";
import { Form as RemixForm, type FormProps as RemixFormProps } from "@remix-run/react";
import type { ReactElement, ReactNode } from "react";
import { formIdField, usePendingData } from "./action-result";
import { ErrorSummary } from "./error-summary";
import { HiddenValues, PendingData, type Values } from "./submit-button";
import { useValidatedForm, type FormOptions } from "./use-validated-form";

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
