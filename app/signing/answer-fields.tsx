import type { ReactElement } from "react";
import type { Field } from "~/agreements/fields/schemas";
import { useWiredField } from "~/ui/forms/field";
import { AnswerControl } from "./answer-control";

// Apart from answer-control.tsx, or the signing page would load the form library too.

function AnswerField({ field }: { field: Field }): ReactElement {
  const wired = useWiredField(`fields.${field.key}`, field.description);
  return <AnswerControl question={field} wired={wired} />;
}

/** An agreement's enabled fields, named `fields.KEY`, for use inside a `Form`. */
export function AnswerFields({ fields }: { fields: Field[] }): ReactElement {
  return (
    <>{fields.map((field) => field.enabled && <AnswerField key={field.key} field={field} />)}</>
  );
}
