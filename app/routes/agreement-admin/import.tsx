import { redirect, type MetaFunction } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import type { ReactElement } from "react";
import { adminTitle } from "~/agreements/admin-title";
import { addressOf, agreementPath } from "~/agreements/agreement";
import { importSignatures, listOpenImports } from "~/imports/import.server";
import { isRunning, uploadSchema } from "~/imports/status";
import { page, submit } from "~/platform/web.server";
import { CodeBlock } from "~/ui/copyable";
import { FileField } from "~/ui/forms/fields";
import { Form } from "~/ui/forms/form";
import { SubmitButton } from "~/ui/forms/submit-button";
import { Page, PageHeader } from "~/ui/page";
import { Card, Section } from "~/ui/section";
import { Table } from "~/ui/table";
import { Time } from "~/ui/time";

export { clientAction } from "~/ui/forms/keep-answers";

const SAMPLE = `login,name,email,date
sample-contributor,Sample Contributor,contributor@acme.example,2024-01-31`;

export const meta: MetaFunction = (args) => adminTitle(args, "Import signatures");

export const loader = page(async ({ context, params }) => ({
  imports: await listOpenImports(context, addressOf(params)),
}));

export const action = submit(uploadSchema, async ({ file }, { context, params }) => {
  const address = addressOf(params);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { id } = await importSignatures(context, address, bytes, {
    dryRun: true,
    keepAs: file.name,
  });
  return redirect(`${agreementPath(address)}/admin/import/${id}`, 303);
});

export default function Import(): ReactElement {
  const { imports } = useLoaderData<typeof loader>();
  return (
    <Page>
      <PageHeader
        title="Import signatures"
        lead="Bring signatures from another tool or a spreadsheet. You see a preview before anything is recorded."
      />
      <Card>
        <Form id="upload" encType="multipart/form-data">
          <FileField name="file" label="File" hint="CSV or JSON, up to 50 MB and 200,000 rows." />
          <SubmitButton icon="upload">Upload and preview</SubmitButton>
        </Form>
      </Card>
      {imports.length > 0 && (
        <Section
          title="Unfinished imports"
          lead="A file is kept for a day, unless you import or discard it sooner."
        >
          <Table
            caption="Unfinished imports"
            rows={imports}
            rowKey={({ id }) => id}
            columns={[
              {
                header: "File",
                cell: ({ id, fileName }) => (
                  <Link to={String(id)}>{fileName || "Sent through the API"}</Link>
                ),
              },
              { header: "Status", cell: (open) => (isRunning(open) ? "Running" : "Previewed") },
              {
                header: "Uploaded",
                cell: ({ createdAt }) => <Time value={createdAt} format="age" />,
              },
            ]}
          />
        </Section>
      )}
      <Section title="What can be imported">
        <p className="max-w-2xl">
          Exports from cla-assistant, CLA Assistant Lite, CLAHub, EasyCLA, cla-bot and this service
          are recognised as they are. In cla-assistant, open the repository's report of signers,
          choose “All versions”, and export JSON.
        </p>
        <p className="max-w-2xl">
          A spreadsheet saved as CSV needs a column of GitHub logins, account ids or e-mail
          addresses; further columns are kept as answers.
        </p>
        <CodeBlock label="A spreadsheet" code={SAMPLE} />
      </Section>
    </Page>
  );
}
