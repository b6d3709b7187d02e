import { Form, Link } from "@remix-run/react";
import { useState, type ReactElement } from "react";
import { Muted } from "~/ui/account";
import { Actions } from "~/ui/button";
import { formIdField, useActionResult, usePendingData } from "~/ui/forms/action-result";
import { ErrorSummary } from "~/ui/forms/error-summary";
import type { WiredField } from "~/ui/forms/field";
import { HiddenValues, PendingData, SubmitButton } from "~/ui/forms/submit-button";
import { useGitHubSignInAddress } from "~/ui/shell/sign-in-address";
import { AnswerControl, type Question } from "./answer-control";
import { comparisonPath, type SigningView } from "./signing-view";

export type SigningProps = { view: SigningView; draft: Record<string, unknown> | null };

export const FORM_ID = "signature";

/** The server's answer to this form, if it was sent and refused. */
export function useSigningRefusal(): ReturnType<typeof useActionResult> {
  const result = useActionResult();
  return result?.initialValue?.intent === "sign" ? result : undefined;
}

function wire(name: string, question: Question, value: unknown, error?: string): WiredField {
  const id = `${FORM_ID}-${name}`;
  const notes = [question.description && `${id}-hint`, error && `${id}-error`].filter(Boolean);
  return {
    control: {
      id,
      name,
      "aria-invalid": error ? true : undefined,
      "aria-describedby": notes.join(" ") || undefined,
    },
    error,
    values: typeof value === "string" ? [value] : [],
  };
}

/** Key it by the text, so that a new text starts a new form. */
export function SigningForm({ view, draft }: SigningProps): ReactElement {
  const { path, fields, signer } = view;
  const { version, sha256 } = view.text;
  const refusal = useSigningRefusal();
  const pending = usePendingData(FORM_ID);
  const signInLink = useGitHubSignInAddress();
  const sent = refusal?.initialValue;
  const isSameText = sent?.version === version && (sent.sha256 ?? sha256) === sha256;
  const [start] = useState({
    answers: (sent ? sent.fields : (draft ?? signer?.prefill)) as
      Record<string, unknown> | undefined,
    // Consent to one text must never arrive already given for another.
    agree: isSameText && sent?.agree,
  });

  const consent: Question = {
    type: "checkbox",
    label: `I have read version ${version} of this agreement, and I agree to it.`,
    description: null,
    required: true,
    options: [],
  };
  const controls = [
    ...fields.map((field) => ({
      name: `fields.${field.key}`,
      question: field,
      value: start.answers?.[field.key],
    })),
    { name: "agree", question: consent, value: start.agree },
  ];
  // The summary lists errors in the form's order.
  const errors = {
    "": null,
    ...Object.fromEntries(controls.map(({ name }) => [name, null])),
    ...refusal?.error,
  } as Record<string, string[] | null>;

  return (
    <Form id={FORM_ID} method="post" noValidate className="stack gap-5">
      <HiddenValues values={{ [formIdField]: FORM_ID, intent: "sign", version, sha256 }} />
      <ErrorSummary formId={FORM_ID} errors={errors} refusals={refusal} />
      {typeof sent?.version === "string" && sent.version !== version && (
        <p>
          The new text is above, and your answers are kept.{" "}
          <Link to={comparisonPath(path, sent.version, version)} target="_blank">
            See what changed (in a new tab)
          </Link>
        </p>
      )}
      {!signer && (
        <p>
          <a href={signInLink} target="_blank" rel="noreferrer">
            Sign in again (in a new tab)
          </a>
        </p>
      )}
      {controls.map(({ name, question, value }) => (
        <AnswerControl
          key={name}
          question={question}
          wired={wire(name, question, value, errors[name]?.[0])}
        />
      ))}
      <Actions>
        <PendingData.Provider value={pending}>
          <SubmitButton size="large" icon="pen">
            Sign the agreement
          </SubmitButton>
        </PendingData.Provider>
      </Actions>
      <Muted>
        Your GitHub account, name and e-mail address are recorded with your answers, the time and
        your IP address. The maintainers can see them.{" "}
        <Link to="/privacy" target="_blank">
          Privacy
        </Link>
      </Muted>
    </Form>
  );
}
