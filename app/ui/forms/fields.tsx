import type { InputHTMLAttributes, ReactElement, ReactNode, TextareaHTMLAttributes } from "react";
import { Field, FieldError, FieldGroup, useWiredField, type FieldProps } from "./field";

/** The form gives a control these itself. */
type Passed<Attributes> = Omit<Attributes, "id" | "className" | "defaultValue" | "value">;

export function TextField({
  name,
  label,
  hint,
  optional,
  type = "text",
  ...input
}: FieldProps & Passed<InputHTMLAttributes<HTMLInputElement>>): ReactElement {
  const field = useWiredField(name, hint);
  const short = type === "date" || type === "number";
  return (
    <Field field={field} label={label} hint={hint} optional={optional}>
      <input
        type={type}
        defaultValue={field.values[0]}
        aria-required={!optional}
        className={short ? "input max-w-48" : "input max-w-xl"}
        {...field.control}
        {...input}
      />
    </Field>
  );
}

export function TextArea({
  name,
  label,
  hint,
  optional,
  monospace,
  ...area
}: FieldProps &
  Passed<TextareaHTMLAttributes<HTMLTextAreaElement>> & { monospace?: boolean }): ReactElement {
  const field = useWiredField(name, hint);
  return (
    <Field field={field} label={label} hint={hint} optional={optional}>
      <textarea
        rows={4}
        defaultValue={field.values[0]}
        aria-required={!optional}
        className={monospace ? "input font-mono sm:text-sm" : "input"}
        {...field.control}
        {...area}
      />
    </Field>
  );
}

interface CheckboxProps extends Omit<FieldProps, "optional"> {
  disabled?: boolean;
  /** Forgets the last answer, as when it was consent to another text. */
  startsEmpty?: boolean;
}

/** Sends "on" when ticked, which Conform reads as `true`, and nothing otherwise. */
export function Checkbox({
  name,
  label,
  hint,
  disabled,
  startsEmpty,
}: CheckboxProps): ReactElement {
  const field = useWiredField(name, hint);
  const { id } = field.control;
  return (
    <div className="field" data-invalid={field.control["aria-invalid"]}>
      <FieldError field={field} />
      <div className="choice">
        <input
          type="checkbox"
          defaultChecked={!startsEmpty && field.values.includes("on")}
          disabled={disabled}
          {...field.control}
        />
        <label htmlFor={id} className="font-medium">
          {label}
        </label>
        {hint && <p id={`${id}-hint`}>{hint}</p>}
      </div>
    </div>
  );
}

export interface Option {
  value: string;
  label: string;
}

interface SelectProps extends FieldProps {
  options: readonly Option[];
  /** An empty first option, so that nothing is chosen by accident. */
  placeholder?: string;
  disabled?: boolean;
}

export function Select({
  name,
  label,
  hint,
  optional,
  options,
  placeholder,
  disabled,
}: SelectProps): ReactElement {
  const field = useWiredField(name, hint);
  return (
    <Field field={field} label={label} hint={hint} optional={optional}>
      <select
        defaultValue={field.values[0]}
        disabled={disabled}
        aria-required={!optional}
        className="input max-w-xl"
        {...field.control}
      >
        {placeholder !== undefined && <option value="">{placeholder}</option>}
        {options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** Its `Form` needs `encType="multipart/form-data"`. */
export function FileField({
  name,
  label,
  hint,
  optional,
  accept,
}: FieldProps & { accept?: string }): ReactElement {
  const field = useWiredField(name, hint);
  return (
    <Field field={field} label={label} hint={hint} optional={optional}>
      <input type="file" accept={accept} className="input max-w-xl" {...field.control} />
    </Field>
  );
}

interface Choice {
  value: string;
  label: ReactNode;
  hint?: ReactNode;
  disabled?: boolean;
}

interface ChoiceGroupProps extends FieldProps {
  options: readonly Choice[];
}

export function RadioGroup(props: ChoiceGroupProps): ReactElement {
  return <ChoiceGroup type="radio" {...props} />;
}

/** Sends each ticked value under the one name; its schema is an array. */
export function CheckboxGroup(props: ChoiceGroupProps): ReactElement {
  return <ChoiceGroup type="checkbox" {...props} />;
}

function ChoiceGroup({
  type,
  name,
  label,
  hint,
  optional,
  options,
}: ChoiceGroupProps & { type: "radio" | "checkbox" }): ReactElement {
  const field = useWiredField(name, hint);
  const chosen = new Set(field.values);
  return (
    <FieldGroup field={field} label={label} hint={hint} optional={optional}>
      {options.map((option, index) => {
        // The error summary links to the field's id, so the first option carries it.
        const id = index === 0 ? field.control.id : `${field.control.id}-${index}`;
        const hintId = option.hint ? `${id}-note` : undefined;
        return (
          <div key={option.value} className="choice choice-box max-w-xl">
            <input
              id={id}
              type={type}
              name={name}
              value={option.value}
              defaultChecked={chosen.has(option.value)}
              disabled={option.disabled}
              aria-describedby={hintId}
            />
            <label htmlFor={id} className="font-medium">
              {option.label}
            </label>
            {hintId && <p id={hintId}>{option.hint}</p>}
          </div>
        );
      })}
    </FieldGroup>
  );
}
