import type { ReactElement } from "react";
import type { Field } from "~/agreements/fields/schemas";
import type { WiredField } from "~/ui/forms/field";

/*
 * The kit's fields bring the form library with them, 10 KB that the signing page cannot afford.
 * These take their state as a prop instead.
 */

export type Question = Pick<Field, "label" | "type" | "description" | "required" | "options">;

type Props = { question: Question; wired: WiredField };

const MOST_RADIO_BUTTONS = 5;

function ErrorLine({ wired: { control, error } }: Pick<Props, "wired">): ReactElement | null {
  if (!error) return null;
  return (
    <p id={`${control.id}-error`} className="text-danger text-sm font-semibold">
      <span className="sr-only">Error: </span>
      {error}
    </p>
  );
}

function Label({ question: { label, required } }: Pick<Props, "question">): ReactElement {
  return (
    <>
      {label}
      {!required && <span className="text-muted font-normal"> (optional)</span>}
    </>
  );
}

function Notes({ question: { description }, wired }: Props): ReactElement {
  return (
    <>
      {description && (
        <p id={`${wired.control.id}-hint`} className="text-muted -mt-1 text-sm">
          {description}
        </p>
      )}
      <ErrorLine wired={wired} />
    </>
  );
}

function Tick({ question, wired }: Props): ReactElement {
  const { control, values } = wired;
  return (
    <>
      <ErrorLine wired={wired} />
      <div className="choice">
        <input type="checkbox" defaultChecked={values.includes("on")} {...control} />
        <label htmlFor={control.id} className="font-medium">
          <Label question={question} />
        </label>
        {question.description && <p id={`${control.id}-hint`}>{question.description}</p>}
      </div>
    </>
  );
}

function RadioButtons({ question, wired }: Props): ReactElement {
  const { control, values } = wired;
  return (
    <fieldset
      className="flex min-w-0 flex-col gap-1.5"
      aria-describedby={control["aria-describedby"]}
    >
      <legend className="mb-1.5 font-semibold">{question.label}</legend>
      <Notes question={question} wired={wired} />
      {question.options.map((option, index) => {
        // The error summary links to the field's id, so the first option carries it.
        const id = index === 0 ? control.id : `${control.id}-${index}`;
        return (
          <div key={option} className="choice choice-box max-w-xl">
            <input
              id={id}
              type="radio"
              name={control.name}
              value={option}
              defaultChecked={values.includes(option)}
            />
            <label htmlFor={id} className="font-medium">
              {option}
            </label>
          </div>
        );
      })}
    </fieldset>
  );
}

function Input({ question: { type, required, options }, wired }: Props): ReactElement {
  const common = { ...wired.control, defaultValue: wired.values[0], "aria-required": required };
  if (type === "paragraph") return <textarea rows={4} className="input" {...common} />;
  if (type !== "choice") {
    const className = type === "date" ? "input max-w-48" : "input max-w-xl";
    return <input type={type === "line" ? "text" : type} className={className} {...common} />;
  }
  return (
    <select className="input max-w-xl" {...common}>
      <option value="">{required ? "Choose…" : "No answer"}</option>
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
}

/** One question of any type, with its label, description and error. */
export function AnswerControl(props: Props): ReactElement {
  const { question, wired } = props;
  const { type, required, options } = question;
  // A radio button cannot be cleared again, so an optional choice is always a list.
  const isFewChoices = type === "choice" && required && options.length <= MOST_RADIO_BUTTONS;
  return (
    <div className="field" data-invalid={wired.control["aria-invalid"]}>
      {type === "checkbox" && <Tick {...props} />}
      {isFewChoices && <RadioButtons {...props} />}
      {type !== "checkbox" && !isFewChoices && (
        <>
          <label htmlFor={wired.control.id} className="font-semibold">
            <Label question={question} />
          </label>
          <Notes {...props} />
          <Input {...props} />
        </>
      )}
    </div>
  );
}
