import { useState, type ReactElement } from "react";
import * as v from "valibot";
import { plural } from "~/ui/format";
import { FieldGroup, useWiredField } from "~/ui/forms/field";
import { TextArea } from "~/ui/forms/fields";
import type { RepositoryChoices } from "./listed-repositories.server";
import { repositoryNames } from "./schemas";

const FILTER_FROM = 12;

/** Spread into the schema of a form that holds a `RepositoryChecklist`. */
export const checklistEntries = {
  repositories: v.optional(repositoryNames),
  moreRepositories: v.optional(
    v.pipe(
      v.string(),
      v.transform((text) => text.split(/[\s,]+/).filter(Boolean)),
      v.check(
        (names) => v.is(repositoryNames, names),
        "List at most 5,000 repositories, by their names on GitHub.",
      ),
    ),
  ),
};

export function namesChosen(form: {
  repositories?: string[];
  moreRepositories?: string[];
}): string[] {
  return [...(form.repositories ?? []), ...(form.moreRepositories ?? [])];
}

const wording = {
  group: {
    label: "Repositories in the group",
    hint: "One signature covers them all. A repository can be in one group only.",
  },
  account: {
    label: "Repositories to leave out",
    hint: "Every other repository is covered, and so is each new one.",
  },
};

export function RepositoryChecklist({
  scope,
  choices: { shown, more },
}: {
  scope: "group" | "account";
  choices: RepositoryChoices;
}): ReactElement {
  const { label, hint } = wording[scope];
  const field = useWiredField("repositories", hint);
  const ticked = new Set(field.values);
  const [filter, setFilter] = useState("");
  return (
    <>
      <FieldGroup field={field} label={label} hint={hint} optional={scope === "account"}>
        {shown.length > FILTER_FROM && (
          <input
            type="search"
            aria-label="Filter the repositories"
            placeholder="Filter by name"
            className="input scripted:block hidden max-w-xl"
            onChange={(event) => setFilter(event.currentTarget.value.trim().toLowerCase())}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
        )}
        <div className="card grid grid-cols-1 max-h-80 gap-x-6 gap-y-2 overflow-y-auto p-4 sm:grid-cols-2">
          {shown.length === 0 && (
            <p className="text-muted">
              The App is not installed on any of this account's repositories yet.
            </p>
          )}
          {shown.map(({ name, group, hasOwnAgreement }, index) => {
            const id = index === 0 ? field.control.id : `${field.control.id}-${index}`;
            const note = hasOwnAgreement
              ? "Uses its own agreement instead"
              : group && `In the group “${group}”`;
            const isTaken = scope === "group" && group !== null;
            return (
              <div
                key={name}
                className="choice content-start"
                hidden={!name.toLowerCase().includes(filter)}
              >
                <input
                  id={id}
                  type="checkbox"
                  name="repositories"
                  value={name}
                  defaultChecked={ticked.has(name)}
                  disabled={isTaken}
                  aria-describedby={note ? `${id}-note` : undefined}
                />
                <label htmlFor={id} className="wrap-anywhere">
                  {name}
                </label>
                {note && <p id={`${id}-note`}>{isTaken ? `In the group “${group}”` : note}</p>}
              </div>
            );
          })}
        </div>
      </FieldGroup>
      {more > 0 && (
        <TextArea
          name="moreRepositories"
          label="Others, by name"
          hint={`The list above omits ${plural(more, "repository", "repositories")}. Write one name a line.`}
          monospace
          optional
        />
      )}
    </>
  );
}
