import { Link } from "@remix-run/react";
import type { ReactElement } from "react";
import { DiffView } from "~/agreements/diff-view";
import type { VersionReview } from "~/agreements/publish-version.server";
import { ApprovalBox } from "~/agreements/settings-fields";
import {
  NoImplicitSubmit,
  TemplateButtons,
  useDraft,
} from "~/agreements/templates/template-buttons";
import type { Editing } from "~/checks/resigning.server";
import { Actions } from "~/ui/button";
import { DescriptionList } from "~/ui/description-list";
import { plural } from "~/ui/format";
import { RadioGroup, TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { MarkdownEditor } from "~/ui/forms/markdown-editor";
import { HiddenValues, SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Outcome } from "~/ui/outcome";
import { Section } from "~/ui/section";

function describeImpact({ kind, impact: { signers, pullRequests } }: Editing): string {
  if (signers === 0) return "No signature is in force, so nobody has to sign again.";
  const who =
    kind === "individual"
      ? plural(signers, "person", "people")
      : plural(signers, "company", "companies");
  if (pullRequests === 0) return `${who} must sign again. No open pull request is affected.`;
  return `${who} must sign again, and ${plural(pullRequests, "open pull request")} will be blocked until they do.`;
}

export function TextEditor({ editing }: { editing: Editing }): ReactElement {
  const { kind, current, path } = editing;
  const { id, sent } = useDraft(`text-${kind}`);
  const basedOn = current?.version ?? "none";
  const since = sent.basedOn === "none" ? "" : `&from=${sent.basedOn}&to=${basedOn}`;
  return (
    <Form
      key={id}
      id={id}
      hidden={{ kind, basedOn }}
      defaultValue={{ text: current?.text, companiesNeedApproval: true }}
    >
      <NoImplicitSubmit />
      {sent.basedOn !== undefined && sent.basedOn !== basedOn && (
        <Notice tone="warning" title={`Version ${basedOn} is newer than your draft`}>
          <p>
            Your draft below is safe, but publishing it would undo that edit.{" "}
            <Link to={`${path}/history?kind=${kind}${since}`} target="_blank" rel="noreferrer">
              See what changed (opens a new tab).
            </Link>
          </p>
        </Notice>
      )}
      {!current && <TemplateButtons kind={kind} field="text" />}
      <MarkdownEditor name="text" label="Text" />
      {current ? (
        <>
          <RadioGroup
            name="change"
            label="What kind of change is it?"
            options={[
              {
                value: "editorial",
                label: "Editorial",
                hint: "Spelling, layout or a link. Nobody has to sign again.",
              },
              {
                value: "material",
                label: "Material",
                hint: `The terms change. ${describeImpact(editing)}`,
              },
            ]}
          />
          <TextArea
            name="changelog"
            label="What changed"
            hint="Shown in the history, and to people who must sign again."
            rows={2}
            optional
          />
        </>
      ) : (
        <>
          <HiddenValues values={{ change: "material" }} />
          {kind === "corporate" && <ApprovalBox />}
        </>
      )}
      <Actions>
        <SubmitButton name="intent" value="review">
          Review before publishing
        </SubmitButton>
      </Actions>
    </Form>
  );
}

export function TextReview({
  editing,
  review,
}: {
  editing: Editing;
  review: VersionReview;
}): ReactElement {
  const { kind, current } = editing;
  const { id, sent } = useDraft(`text-${kind}`);
  const { text, change, changelog, basedOn, companiesNeedApproval } = sent;
  return (
    <Form id={id} hidden={{ kind, text, change, changelog, basedOn, companiesNeedApproval }}>
      <Outcome of={review}>
        {!current ? (
          <Notice title={`This adds the ${kind} text`}>
            <p>Existing signatures still count.</p>
          </Notice>
        ) : change === "material" ? (
          <Notice tone="warning" title="A material change">
            <p>{describeImpact(editing)} This cannot be undone.</p>
          </Notice>
        ) : (
          <Notice title="An editorial change">
            <p>Nobody has to sign again, and no pull request is affected.</p>
          </Notice>
        )}
      </Outcome>
      <Section title={current ? `From version ${basedOn} to ${review.version}` : "Version 1.0"}>
        {changelog && <DescriptionList items={[["What changed", changelog]]} />}
        <DiffView diff={review.diff} />
      </Section>
      <Actions>
        <SubmitButton name="intent" value="publish">
          Publish version {review.version}
        </SubmitButton>
        <SubmitButton name="intent" value="edit" variant="secondary">
          Keep editing
        </SubmitButton>
      </Actions>
    </Form>
  );
}
