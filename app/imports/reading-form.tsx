import type { ReactElement } from "react";
import { Actions } from "~/ui/button";
import { ActionButton } from "~/ui/forms/action-button";
import { RadioGroup, Select } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Card } from "~/ui/section";
import { COLUMN_TARGETS, DATE_ORDERS, ENCODINGS, type FileQuestion } from "./files/types";
import type { Reading, ReadingOptions } from "./status";

function toOptions(labels: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

const questions = {
  dateOrder: "Which comes first in this file's dates?",
  encoding: "Which of these is spelt correctly?",
};

export function QuestionForm({ question }: { question: FileQuestion }): ReactElement {
  return (
    <Card title="One question first">
      <Form id={`answer-${question.option}`} intent="reread">
        <RadioGroup
          name={question.option}
          label={questions[question.option]}
          hint={question.message}
          options={question.choices}
        />
        <SubmitButton>Show the preview</SubmitButton>
      </Form>
    </Card>
  );
}

/** What each column is read as, and the other choices that a file leaves open. */
export function ReadingForm({
  reading,
  options,
}: {
  reading: Reading;
  options: ReadingOptions;
}): ReactElement {
  const columns = reading.columns.map(({ mappedTo }) => mappedTo);
  const isHeaderless = reading.format === "headerless";
  const mayLackHeader = isHeaderless || reading.format === "spreadsheet" || reading.format === null;
  return (
    <>
      <Form
        id={`columns-${columns.join("-")}-${options.dateOrder}-${options.encoding}`}
        intent="reread"
        // Resetting a select that has no default leaves it blank.
        defaultValue={{ ...options, encoding: options.encoding ?? "", columns }}
      >
        <div className="grid grid-cols-1 gap-x-6 gap-y-5 wrap-anywhere sm:grid-cols-2">
          {reading.columns.map(({ index, header, samples }) => (
            <div key={index} className="grid min-w-0 items-end">
              <Select
                name={`columns[${index}]`}
                label={header}
                hint={samples.join(" · ") || "Empty"}
                options={toOptions(COLUMN_TARGETS)}
              />
            </div>
          ))}
        </div>
        {options.dateOrder && (
          <Select name="dateOrder" label="Order of dates" options={toOptions(DATE_ORDERS)} />
        )}
        <Select
          name="encoding"
          label="Encoding"
          hint="Choose one if names look garbled. A Unicode file ignores it."
          placeholder={options.encoding ? undefined : "Recognise it"}
          options={toOptions(ENCODINGS)}
        />
        <SubmitButton variant="secondary">Update the preview</SubmitButton>
      </Form>
      {mayLackHeader && (
        <Actions>
          <ActionButton
            intent="header"
            hidden={{ firstRow: isHeaderless ? "header" : "signature" }}
            variant="quiet"
            size="small"
          >
            {isHeaderless ? "Read the first row as a header" : "Read the first row as a signature"}
          </ActionButton>
        </Actions>
      )}
    </>
  );
}
