import type { ReactElement, ReactNode } from "react";
import { Muted } from "~/ui/account";
import { Actions, ButtonLink } from "~/ui/button";
import { formatNumber } from "~/ui/format";
import { CheckboxGroup, TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Steps } from "~/ui/steps";

/** "a, b, c and 12 more" */
export function nameList(names: string[], shown: number): string {
  const more = names.length - shown;
  return names.slice(0, shown).join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "");
}

type Answers = Record<string, string | string[] | undefined>;

interface WizardFormProps {
  /** Each step's name and the answers that it asks for. The last step is the review. */
  steps: readonly { name: string; asks?: string[] }[];
  step: number;
  answers: Answers;
  confirmLabel: string;
  destroys?: boolean;
  cancelTo: string;
  children: ReactNode;
}

/** One step. The other steps' answers ride along hidden, so Back and Next lose nothing. */
export function WizardForm({
  steps,
  step,
  answers,
  confirmLabel,
  destroys,
  cancelTo,
  children,
}: WizardFormProps): ReactElement {
  const carried = Object.entries(answers)
    .filter(([name]) => !steps[step]?.asks?.includes(name))
    .flatMap(([name, answer]) => [answer ?? []].flat().map((value) => ({ name, value })));
  return (
    <>
      <Steps steps={steps.map(({ name }) => name)} current={step} />
      <Form id="wizard" reloadDocument hidden={{ step }} defaultValue={answers}>
        {carried.map((field, index) => (
          <input key={index} type="hidden" {...field} />
        ))}
        {children}
        <Actions>
          {step < steps.length - 1 ? (
            <SubmitButton name="go" value="next">
              Next
            </SubmitButton>
          ) : (
            <SubmitButton name="go" value="confirm" variant={destroys ? "danger" : "primary"}>
              {confirmLabel}
            </SubmitButton>
          )}
          {step > 0 && (
            <SubmitButton name="go" value="back" variant="secondary">
              Back
            </SubmitButton>
          )}
          <ButtonLink to={cancelTo} variant="quiet">
            Cancel
          </ButtonLink>
        </Actions>
      </Form>
    </>
  );
}

export type Choices = {
  /** Those that are ticked come first, whatever the search. */
  options: { value: string; label: string; hint?: string }[];
  /** How many more match. */
  more: number;
};

/** Tick boxes named `chosen`, with a search named `q` once there are too many to show. */
export function Picker({
  label,
  hint,
  choices: { options, more },
  isSearching,
}: {
  label: string;
  hint?: string;
  choices: Choices;
  isSearching: boolean;
}): ReactElement {
  return (
    <>
      {(more > 0 || isSearching) && (
        <div className="flex flex-wrap items-end gap-3">
          <TextField name="q" type="search" label="Search by name" optional maxLength={200} />
          <SubmitButton name="go" value="stay" variant="secondary" icon="search">
            Search
          </SubmitButton>
        </div>
      )}
      <CheckboxGroup name="chosen" label={label} hint={hint} options={options} />
      {options.length === 0 && <Muted>Nothing matches.</Muted>}
      {more > 0 && (
        <Muted>Search to find the other {formatNumber(more)}. Your ticks are kept.</Muted>
      )}
    </>
  );
}
