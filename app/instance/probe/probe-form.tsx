import type { ReactElement } from "react";
import { CodeBlock } from "~/ui/copyable";
import { Disclosure } from "~/ui/disclosure";
import { TextField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Outcome } from "~/ui/outcome";
import { asText, type Finding } from "../diagnosis/finding";
import { FindingList } from "../diagnosis/finding-list";

/** The report lists every call; the page, only those that failed. */
function inBrief(finding: Finding): Finding {
  const details = finding.details?.filter((line) => !line.endsWith(": ok"));
  return { ...finding, details: details?.length ? details : undefined };
}

export function ProbeForm({ findings }: { findings: Finding[] | null }): ReactElement {
  return (
    <>
      <Form id="probe" intent="probe" preventScrollReset>
        <TextField
          name="url"
          type="url"
          label="Pull request's address"
          hint="An open one, in a repository that has an agreement. It is read in every way that the App can, and nothing is written on GitHub."
        />
        <div>
          <SubmitButton>Test it</SubmitButton>
        </div>
      </Form>
      {findings && (
        <Outcome of={findings}>
          <FindingList findings={findings.map(inBrief)} />
          <Disclosure summary="The whole report, to paste into a bug report">
            <p>It names no person, address, branch or repository, and holds no secret.</p>
            <CodeBlock label="Report" code={asText(findings)} />
          </Disclosure>
        </Outcome>
      )}
    </>
  );
}
