import type { MetaFunction } from "@remix-run/node";
import { useActionData } from "@remix-run/react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { invalidField } from "~/platform/refusal";
import { submit } from "~/platform/web.server";
import { checkReceipts } from "~/signatures/receipts/check.server";
import type { Report } from "~/signatures/receipts/report";
import { Actions } from "~/ui/button";
import { CodeBlock } from "~/ui/copyable";
import { DescriptionList } from "~/ui/description-list";
import { Disclosure } from "~/ui/disclosure";
import { FileField, TextArea } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Notice } from "~/ui/notice";
import { Outcome } from "~/ui/outcome";
import { Page, PageHeader, pageTitle } from "~/ui/page";
import { Card, Section } from "~/ui/section";

export { clientAction } from "~/ui/forms/keep-answers";

const formSchema = v.object({
  receipt: v.optional(v.string()),
  file: v.optional(v.blob("Choose a file.")),
  text: v.optional(v.string()),
});

export const meta: MetaFunction = (args) => pageTitle(args, "Check a receipt");

export const action = submit(formSchema, async ({ receipt, file, text }, { context }) => {
  if (receipt && file) throw invalidField("receipt", "Paste a receipt or choose a file, not both.");
  const content = receipt ?? (await file?.text());
  if (!content) throw invalidField("receipt", "Paste a receipt, or choose a file.");
  return { report: await checkReceipts(context, content, text) };
});

function Verdict({ report }: { report: Report }): ReactElement {
  const { passed, headline, notes, facts } = report;
  return (
    <Outcome of={report}>
      <Notice tone={passed ? "success" : "error"} title={headline}>
        {notes.length > 0 && notes.map((note) => <p key={note}>{note}</p>)}
      </Notice>
      {facts.length > 0 && (
        <Card>
          <DescriptionList items={facts.map(({ label, value }) => [label, value])} />
        </Card>
      )}
    </Outcome>
  );
}

export default function Verify(): ReactElement {
  const outcome = useActionData<typeof action>();
  return (
    <Page width="narrow">
      <PageHeader
        title="Check a receipt"
        lead="A receipt says who signed which text, and when. This site signs it digitally, so that any change to it shows."
      />
      {outcome && "report" in outcome && <Verdict report={outcome.report} />}
      <Form id="verify" encType="multipart/form-data">
        <TextArea
          name="receipt"
          label="Receipt"
          hint="Paste it from the signature's PDF. Line breaks do no harm."
          monospace
          spellCheck={false}
          aria-required={false}
        />
        <FileField
          name="file"
          label="Or a file"
          hint="A .jws file or a JSON export, of up to 2 MB."
          accept=".jws,.json,.txt"
        />
        <Disclosure summary="Also check a text against it" formId="verify">
          <TextArea name="text" label="The agreement's Markdown" optional monospace />
        </Disclosure>
        <Actions>
          <SubmitButton icon="shield">Check</SubmitButton>
        </Actions>
      </Form>
      <Section title="Check without this site">
        <p>
          Save <a href="/.well-known/jwks.json">this site's public key</a> now. With it, a receipt
          or a large export can be checked offline, even when the site is gone.
        </p>
        <CodeBlock code="countersign verify signature-1.jws --key jwks.json" />
      </Section>
    </Page>
  );
}
