import type { SubmissionResult } from "@conform-to/react";
import { data } from "@remix-run/node";
import * as v from "valibot";
import { parseForm } from "~/platform/parse-form";
import { plainMessage } from "~/platform/plain-message";
import { invalidField, Refusal } from "~/platform/refusal";
import { readForm } from "~/platform/web.server";
import type { Choices } from "./wizard-form";

const OPTIONS_SHOWN = 20;

/** Spread into the answers' schema of a wizard that shows a `Picker`. */
export const pickerEntries = {
  q: v.optional(v.pipe(v.string(), v.maxLength(200, "Search for at most 200 characters."))),
  chosen: v.optional(
    v.pipe(v.array(v.string()), v.maxLength(1_000, "Choose at most 1,000 at a time.")),
    [],
  ),
};

export function offer(
  all: Choices["options"],
  { q = "", chosen }: { q?: string; chosen: string[] },
): Choices {
  const ticked = new Set(chosen);
  const wanted = q.trim().toLowerCase();
  const matching = all.filter(
    ({ value, label }) => !ticked.has(value) && label.toLowerCase().includes(wanted),
  );
  return {
    options: [...all.filter(({ value }) => ticked.has(value)), ...matching.slice(0, OPTIONS_SHOWN)],
    more: Math.max(0, matching.length - OPTIONS_SHOWN),
  };
}

/** A wizard keeps nothing on the server: every answer so far travels in each step's form. */
type Wizard<Screen, Outcome> = {
  /** One for each step before the review. It refuses if that step's answers will not do. */
  checks: (() => unknown)[];
  show(step: number): Promise<Screen>;
  confirm(): Promise<Outcome>;
};

type Shown<Screen> = ReturnType<typeof data<Screen & { result?: SubmissionResult }>>;

const moves = { back: -1, stay: 0, next: 1, confirm: 1 };

const moveSchema = v.object({
  step: v.pipe(v.number(), v.integer(), v.minValue(0)),
  go: v.picklist(["back", "stay", "next", "confirm"]),
});

/** For a schema that takes whatever a person can type: steps are checked only on the way forward. */
export async function readAnswers<Schema extends v.GenericSchema>(
  request: Request,
  schema: Schema,
): Promise<v.InferOutput<Schema>> {
  const submission = parseForm(await readForm(request), schema);
  if (submission.status === "success") return submission.value;
  const [name, messages] = Object.entries(submission.error ?? {})[0] ?? [];
  throw new Refusal("bad_request", `The form has a bad “${name}”. ${messages?.[0] ?? ""}`);
}

export function checkAnswer<Schema extends v.GenericSchema>(
  field: string,
  schema: Schema,
  answer: unknown,
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, answer ?? "", { message: plainMessage });
  if (parsed.success) return parsed.output;
  throw invalidField(field, parsed.issues[0].message);
}

/** Moves to the step that was asked for, or stops at the first one before it that is refused. */
export async function runWizard<Screen extends object, Outcome>(
  request: Request,
  { checks, show, confirm }: Wizard<Screen, Outcome>,
): Promise<Shown<Screen> | Outcome> {
  const { step, go } = await readAnswers(request, moveSchema);
  const review = checks.length;
  const target = Math.max(0, Math.min(review, step + moves[go]));
  let reached = 0;
  try {
    for (; reached < target; reached++) await checks[reached]?.();
    if (go === "confirm" && step === review) return await confirm();
  } catch (error) {
    if (!(error instanceof Refusal) || error.code === "forbidden") throw error;
    const result = parseForm(await readForm(request), moveSchema).reply(
      error.fields && reached < review
        ? { fieldErrors: error.fields }
        : { formErrors: [error.message] },
    );
    return data({ ...(await show(reached)), result }, error.status);
  }
  return data(await show(target));
}
