import { Form, useLocation, useSearchParams, useSubmit } from "@remix-run/react";
import { useEffect, useId, useRef, type FormEvent, type ReactElement, type ReactNode } from "react";
import { Button } from "./button";
import type { Option } from "./forms/fields";
import { HiddenValues, type Values } from "./forms/submit-button";

const typingPauseMs = 250;

interface SearchFormProps {
  /** Labels the search box. Leave it out for a form of filters alone. */
  label?: string;
  name?: string;
  placeholder?: string;
  /** Query parameters that a new search keeps. */
  hidden?: Values;
  /** `FilterSelect` and `FilterInput` elements. */
  children?: ReactNode;
}

export function SearchForm({
  label,
  name = "q",
  placeholder,
  hidden,
  children,
}: SearchFormProps): ReactElement {
  const submit = useSubmit();
  const { search } = useLocation();
  const form = useRef<HTMLFormElement>(null);
  const timer = useRef<number>();

  const cancel = (): void => window.clearTimeout(timer.current);
  useEffect(() => cancel, []);

  // Follows Back and "clear" links, but never overwrites what someone is typing.
  useEffect(() => {
    const parameters = new URLSearchParams(search);
    const controls = form.current?.querySelectorAll<HTMLInputElement | HTMLSelectElement>(".input");
    for (const control of controls ?? []) {
      if (control === document.activeElement) continue;
      control.value = parameters.get(control.name) ?? "";
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0)
        control.selectedIndex = 0;
    }
  }, [search]);

  function searchSoon({ currentTarget }: FormEvent<HTMLFormElement>): void {
    cancel();
    timer.current = window.setTimeout(
      () => submit(currentTarget, { replace: true, preventScrollReset: true }),
      typingPauseMs,
    );
  }

  return (
    <Form
      ref={form}
      role="search"
      aria-label={label ?? "Filters"}
      onChange={searchSoon}
      onSubmit={cancel}
      preventScrollReset
      className={`flex flex-wrap items-end gap-3 print:hidden ${label ? "" : "sm:*:max-w-56"}`}
    >
      <HiddenValues values={hidden} />
      {label && (
        <div className="min-w-0 grow-[4] basis-56">
          <FilterInput type="search" name={name} label={label} placeholder={placeholder} />
        </div>
      )}
      {children}
      <Button type="submit" icon="search">
        {label ? "Search" : "Filter"}
      </Button>
    </Form>
  );
}

interface FilterProps {
  name: string;
  label: string;
}

export function FilterInput({
  name,
  label,
  type = "text",
  placeholder,
}: FilterProps & { type?: "text" | "search" | "date"; placeholder?: string }): ReactElement {
  const id = useId();
  const [parameters] = useSearchParams();
  return (
    <Filter id={id} label={label}>
      <input
        id={id}
        name={name}
        type={type}
        placeholder={placeholder}
        defaultValue={parameters.get(name) ?? ""}
        autoComplete="off"
        maxLength={200}
        className="input"
      />
    </Filter>
  );
}

/** The first option is the default; give it the value "". */
export function FilterSelect({
  name,
  label,
  options,
}: FilterProps & { options: readonly Option[] }): ReactElement {
  const id = useId();
  const [parameters] = useSearchParams();
  return (
    <Filter id={id} label={label}>
      <select id={id} name={name} defaultValue={parameters.get(name) ?? ""} className="input">
        {options.map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </Filter>
  );
}

function Filter({
  id,
  label,
  children,
}: {
  id: string;
  label: string;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="field grow basis-36 gap-1">
      <label htmlFor={id} className="text-muted text-sm font-medium">
        {label}
      </label>
      {children}
    </div>
  );
}
